// The envy rules that are set, reduced to those that no other one implies.
#pragma once

#include <functional>
#include <numeric>

#include "local_search/question.hpp"

namespace fairconn::search {

// Which goods an envious agent disregards in a piece.
enum class Relief { kAll, kNothing, kSmallest, kSmallestValued, kLargest, kSeveralLargest };

struct EnvyRule {
  explicit EnvyRule(const Question& question) : several(question.envy.up_to) {
    const Envy& envy = question.envy;
    if (envy.up_to == 0) {
      relief = Relief::kNothing;
    } else if (envy.any_good) {
      relief = Relief::kSmallest;
    } else if (envy.any_valued_good) {
      relief = Relief::kSmallestValued;
      outer = envy.outer;
    } else if (envy.outer) {
      outer = true;
    } else if (envy.up_to > 0) {
      relief = envy.up_to == 1 ? Relief::kLargest : Relief::kSeveralLargest;
    }
    if (outer && question.graph.complete) {
      outer = false;
      if (relief == Relief::kAll) relief = Relief::kLargest;
    }
  }

  bool applies() const { return outer || relief != Relief::kAll; }
  bool drops_smallest() const {
    return relief == Relief::kSmallest || relief == Relief::kSmallestValued;
  }

  // A weight as it competes for being the smallest.
  Amount as_smallest(Amount weight) const {
    return relief == Relief::kSmallestValued && weight == 0 ? kInfinity : weight;
  }

  // The sum of `weights` without the largest few. Leaves the last of those in `pivot`.
  Amount without_several(Amounts& weights, Amount& pivot) const {
    pivot = 0;
    if (static_cast<int>(weights.size()) < several) return 0;
    const auto last = weights.begin() + (several - 1);
    std::nth_element(weights.begin(), last, weights.end(), std::greater<>());
    pivot = *last;
    return std::accumulate(last + 1, weights.end(), 0.0);
  }

  Relief relief = Relief::kAll;
  int several;
  bool outer = false;  // outer-EF1 must hold as well
};

}  // namespace fairconn::search
