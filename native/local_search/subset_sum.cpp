#include "local_search/subset_sum.hpp"

#include <cmath>

namespace fairconn::search {

void SubsetSum::list_ascending(const Amounts& numbers, std::size_t begin, std::size_t end,
                               std::vector<Subset>& subsets) {
  subsets.assign(1, {0, 0});
  for (std::size_t index = begin; index < end; ++index) {
    const std::size_t count = subsets.size();
    subsets.push_back({kInfinity, 0});
    merged_.resize(2 * count);
    std::size_t without = 0, with = 0;
    for (Subset& next : merged_) {
      const Amount sum = subsets[with].sum + numbers[index];
      if (sum < subsets[without].sum) {
        next = {sum, subsets[with++].members | std::uint64_t{1} << index};
      } else {
        next = subsets[without++];
      }
    }
    subsets.swap(merged_);
    context_.spend(20 + 8 * count);
  }
}

std::uint64_t SubsetSum::nearest(const Amounts& numbers, Amount low, Amount high, Amount ideal) {
  list_ascending(numbers, 0, numbers.size() / 2, left_);
  list_ascending(numbers, numbers.size() / 2, numbers.size(), right_);
  std::pair<Amount, Amount> least{kInfinity, kInfinity};
  std::uint64_t members = 0;
  auto left = left_.begin();
  for (auto right = right_.rbegin(); left != left_.end() && right != right_.rend();) {
    const Amount sum = left->sum + right->sum;
    const std::pair miss{positive_part(std::max(low - sum, sum - high)), std::abs(sum - ideal)};
    if (miss < least) {
      least = miss;
      members = left->members | right->members;
    }
    if (sum < ideal) {
      ++left;
    } else {
      ++right;
    }
  }
  context_.spend(4 * (left_.size() + right_.size()));
  return members;
}

const std::vector<std::uint64_t>& SubsetSum::within(const Amounts& numbers, Amount low, Amount high,
                                                    std::size_t most) {
  list_ascending(numbers, 0, numbers.size() / 2, left_);
  list_ascending(numbers, numbers.size() / 2, numbers.size(), right_);
  found_.clear();
  auto highest = right_.rbegin();
  for (const Subset& left : left_) {
    while (highest != right_.rend() && left.sum + highest->sum > high) ++highest;
    for (auto right = highest; right != right_.rend() && found_.size() < most; ++right) {
      if (left.sum + right->sum < low) break;
      found_.push_back(left.members | right->members);
    }
  }
  context_.spend(4 * (left_.size() + right_.size()));
  return found_;
}

}  // namespace fairconn::search
