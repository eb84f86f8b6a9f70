// The largest sum of utilities on a narrow graph. A table over the diagram gives the best
// connected completion of every partial allocation, fairness aside; a search then follows only
// the choices that can still reach the demanded sum.
#pragma once

#include <memory>

#include "exact/diagram.hpp"

namespace fairconn {

class FrontierTable {
 public:
  // Null if the graph is too wide. Needs at most kMostSlots agents, and a connected allocation.
  static std::unique_ptr<FrontierTable> build(const Problem& problem, const Clock& clock);

  // No connected allocation has a larger sum.
  Value bound() const { return best_[0][0] * unit_; }

  void search(Judge& judge) const;

 private:
  class Search;

  explicit FrontierTable(int agents) : permutations_(agents) {}
  void fill(const Problem& problem, const Clock& clock);

  Permutations permutations_;  // from slots to agents
  Diagram diagram_;
  Value unit_ = 1;  // weights are rounded up to this, so that the table fits in 32 bits
  std::vector<std::vector<std::int32_t>> best_;  // [layer][state * n! + permutation]
};

}  // namespace fairconn
