#include "exact/subsets.hpp"

#include <utility>

namespace fairconn {
namespace {

constexpr int kNever = std::numeric_limits<int>::max();

class SubsetTable {
 public:
  SubsetTable(const Problem& problem, const std::vector<int>& line, bool is_cycle,
              const std::vector<Value>& floors, const std::vector<std::vector<int>>& kinds)
      : line_(line), kinds_(kinds), count_(static_cast<int>(kinds.size())), goods_(problem.goods) {
    const int places = goods_ * (is_cycle ? 2 : 1);
    reach_.assign(static_cast<std::size_t>(places + 1) * count_, kNever);
    std::size_t states = 1;
    for (int kind = 0; kind < count_; ++kind) {
      const std::vector<Value>& weights = problem.weights[kinds[kind][0]];
      const Value floor = floors[kinds[kind][0]];
      Value held = 0;
      int shortest = goods_ + 1;
      for (int from = 0, to = 0; from < places; held -= weights[line[from++ % goods_]]) {
        while (held < floor && to < places) held += weights[line[to++ % goods_]];
        if (held < floor) break;
        reach_[static_cast<std::size_t>(from) * count_ + kind] = to;
        shortest = std::min(shortest, to - from);
      }
      shortest_.push_back(shortest);
      strides_.push_back(states);
      states *= kinds[kind].size() + 1;
    }
    ends_.resize(states);
  }

  // The bundle that covers the seam of a cycle can end by this place.
  int last_start() const {
    return std::min(goods_ - 1, *std::max_element(reach_.begin(), reach_.begin() + count_));
  }

  bool fill(int start, const Clock& clock) {
    std::fill(ends_.begin(), ends_.end(), kNever);
    ends_[0] = start;
    std::vector<std::size_t> served(count_);
    Mask waiting = first_bits(count_);
    Value reserved = 0;  // the fewest goods that the waiting agents need
    for (int kind = 0; kind < count_; ++kind) reserved += shortest_[kind] * kinds_[kind].size();
    for (std::size_t state = 0; state + 1 < ends_.size(); ++state) {
      if (state % 16384 == 0 && clock.expired()) throw Stopped{};
      if (ends_[state] + reserved <= start + goods_) {
        const int* reach = &reach_[static_cast<std::size_t>(ends_[state]) * count_];
        for (const int kind : Members{waiting}) {
          int& end = ends_[state + strides_[kind]];
          end = std::min(end, reach[kind]);
        }
      }
      // Count on to the next state, as an odometer does.
      const int kind = lowest(waiting);
      for (int full = 0; full < kind; ++full) {
        reserved += shortest_[full] * std::exchange(served[full], 0);
      }
      waiting |= first_bits(kind);
      if (++served[kind] == kinds_[kind].size()) waiting &= ~bit(kind);
      reserved -= shortest_[kind];
    }
    return ends_.back() <= start + goods_;
  }

  // After a successful `fill`. The last agent takes what is left over too.
  Owners trace(int start) const {
    Owners owners(goods_);
    int to = start + goods_;
    for (std::size_t state = ends_.size() - 1; state > 0;) {
      for (int kind = 0; kind < count_; ++kind) {
        const std::size_t served = state / strides_[kind] % (kinds_[kind].size() + 1);
        const int from = served ? ends_[state - strides_[kind]] : kNever;
        if (from == kNever) continue;
        if (reach_[static_cast<std::size_t>(from) * count_ + kind] > ends_[state]) continue;
        while (to > from) owners[line_[--to % goods_]] = kinds_[kind][served - 1];
        state -= strides_[kind];
        break;
      }
    }
    return owners;
  }

 private:
  const std::vector<int>& line_;
  const std::vector<std::vector<int>>& kinds_;
  int count_, goods_;
  std::vector<int> reach_;  // [place * kinds + kind]: where her bundle ends if it starts here
  std::vector<Value> shortest_;
  std::vector<std::size_t> strides_;
  std::vector<int> ends_;
};

}  // namespace

std::optional<Owners> serve_in_some_order(const Problem& problem, const std::vector<int>& line,
                                          bool is_cycle, const std::vector<Value>& floors,
                                          const std::vector<std::vector<int>>& kinds,
                                          const Clock& clock) {
  if (kinds.empty()) return Owners(problem.goods, 0);
  SubsetTable table(problem, line, is_cycle, floors, kinds);
  for (int start = 0; start <= (is_cycle ? table.last_start() : 0); ++start) {
    if (table.fill(start, clock)) return table.trace(start);
  }
  return std::nullopt;
}

}  // namespace fairconn
