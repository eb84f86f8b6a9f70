#include "exact/products.hpp"

#include "exact/bits.hpp"

namespace fairconn {
namespace {

constexpr int kFractionBits = 24;
constexpr int kTableBits = 15;

// Less than two units short of the logarithm. Each squaring of the mantissa yields one bit.
Value log_floor(std::uint64_t number) {
  Value result = highest(number);
  std::uint64_t mantissa = result > 31 ? number >> (result - 31) : number << (31 - result);
  for (int step = 0; step < kFractionBits; ++step) {
    mantissa = mantissa * mantissa >> 31;
    const int carry = static_cast<int>(mantissa >> 32);
    result = 2 * result + carry;
    mantissa >>= carry;
  }
  return result;
}

BigNumber times(const BigNumber& number, std::uint64_t factor) {
  BigNumber result(number.size() + 2);
  for (std::size_t half = 0; half < 2; ++half) {
    const std::uint64_t limb = half ? factor >> 32 : factor & 0xFFFFFFFFu;
    std::uint64_t carry = 0;
    for (std::size_t place = 0; place < number.size(); ++place) {
      carry += number[place] * limb + result[place + half];
      result[place + half] = static_cast<std::uint32_t>(carry);
      carry >>= 32;
    }
    result[number.size() + half] = static_cast<std::uint32_t>(carry);
  }
  while (result.back() == 0) result.pop_back();
  return result;
}

}  // namespace

Value log_above(Value number) {
  static const std::vector<std::int32_t> table = [] {
    std::vector<std::int32_t> logs((1 << kTableBits) + 1);
    for (std::size_t n = 2; n < logs.size(); ++n) logs[n] = static_cast<int>(log_floor(n)) + 2;
    return logs;
  }();
  if (number <= 1 << kTableBits) return table[number];
  const int shift = highest(number) + 1 - kTableBits;
  return table[(number >> shift) + 1] + (Value{shift} << kFractionBits);
}

Value log_below(const BigNumber& number) {
  const std::size_t limbs = number.size();
  if (limbs == 1) return log_floor(number[0]);
  const std::uint64_t top = std::uint64_t{number[limbs - 1]} << 32 | number[limbs - 2];
  return log_floor(top) + (static_cast<Value>(32 * (limbs - 2)) << kFractionBits);
}

bool product_reaches(const std::vector<Value>& factors, const BigNumber& least) {
  BigNumber product{1};
  for (const Value factor : factors) {
    if (factor > 0) product = times(product, factor);
  }
  if (product.size() != least.size()) return product.size() > least.size();
  return !std::lexicographical_compare(product.rbegin(), product.rend(), least.rbegin(),
                                       least.rend());
}

}  // namespace fairconn
