// Redraws the border between two pieces so that one of them has a given value, often exactly.
#pragma once

#include "local_search/connectivity.hpp"
#include "local_search/recombination.hpp"
#include "local_search/subset_sum.hpp"

namespace fairconn::search {

// All agents value goods by the question's one row.
class Resplitter {
 public:
  Resplitter(Session& session, Partition& partition);

  struct Wish {
    Amount low, high, ideal;  // for the value that the first piece gains
  };

  // These return the value that `first` has gained. The two pieces touch, or one is empty.
  Amount recombine(int first, int second, double share);
  Amount shift_border(int first, int second, Amount gain);
  Amount fine_tune(int first, int second, const Wish& wish, int most_loose);

 private:
  void list_border(int first, int second);
  bool loosen(int good, int other_piece);

  Session& session_;
  const Graph& graph_;
  const Amounts& row_;
  Partition& partition_;
  Connectivity connectivity_;
  Recombination recombination_;
  SubsetSum subset_sum_;
  Goods border_, loose_;
  Amounts gains_;
  Marks anchors_;
};

}  // namespace fairconn::search
