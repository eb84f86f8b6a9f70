// An agent's need is the least utility with which the envy rules let her accept the other bundles.
#pragma once

#include <array>
#include <limits>

#include "common/problem.hpp"

namespace fairconn {

// One agent's view of a set of goods that may still grow.
class Tally {
 public:
  Value sum = 0;

  void add(Value weight) {
    sum += weight;
    cheapest_ = std::min(cheapest_, weight);
    if (weight > 0) cheapest_valued_ = std::min(cheapest_valued_, weight);
    note_rich(weight);
  }

  void add(const Tally& other) {
    sum += other.sum;
    cheapest_ = std::min(cheapest_, other.cheapest_);
    cheapest_valued_ = std::min(cheapest_valued_, other.cheapest_valued_);
    for (const Value weight : other.richest_) note_rich(weight);
  }

  // No bundle that holds these goods needs less.
  Value least_need(const Envy& envy) const {
    Value removed = sum;
    if (envy.up_to >= 0) removed = std::min(removed, richest_sum(envy.up_to));
    if (envy.outer) removed = std::min(removed, richest_[0]);
    if (envy.any_good) removed = std::min(removed, cheapest_);
    if (envy.any_valued_good) removed = std::min(removed, cheapest_valued_);
    return sum - removed;
  }

 private:
  static constexpr int kKept = 3;

  void note_rich(Value weight) {
    for (Value& kept : richest_) {
      const Value smaller = std::min(kept, weight);
      kept = std::max(kept, weight);
      weight = smaller;
    }
  }

  // At least the sum of the `count` richest goods.
  Value richest_sum(int count) const {
    Value total = 0;
    for (int rank = 0; rank < count && total < sum; ++rank) {
      if (rank == kKept + 64) return sum;
      total += richest_[std::min(rank, kKept - 1)];
    }
    return total;
  }

  Value cheapest_ = std::numeric_limits<Value>::max();
  Value cheapest_valued_ = std::numeric_limits<Value>::max();
  std::array<Value, kKept> richest_{};
};

class Needs {
 public:
  explicit Needs(const Problem& problem);

  // What she needs in every allocation.
  const std::vector<Value>& always() const { return always_; }

  // What she needs if goods worth `value` to her make up at most `pieces` bundles.
  Value after_splitting(int agent, Value value, int pieces) const;

  // Each agent's exact need under a partition, given as a piece for each good.
  std::vector<Value> exact(const Owners& pieces) const;

  bool is_ips(int agent, const Owners& pieces, int piece, Value value) const;

 private:
  Value richest_sum(int agent, Value count) const;

  const Problem& problem_;
  std::vector<std::vector<int>> richest_first_;
  std::vector<std::vector<Value>> richest_sums_;
  std::vector<Value> always_;
  Value removals_;  // the most goods that the strictest rule removes from a bundle
};

}  // namespace fairconn
