// A bound on the sum of gains over a box, by Lagrangian relaxation.
//
// Drop the rule that each agent takes exactly one piece. Instead she pays a fee for each piece she
// takes, and is paid the same fee once. The best chain of cuts is then a longest path, and for any
// fees it bounds every allocation in the box. Floats only move the fees; they are rounded for use.
#pragma once

#include "exact/runs.hpp"

namespace fairconn {

class ChainBound {
 public:
  ChainBound(Judge& judge, Runs& runs) : judge_(judge), runs_(runs), size_(judge.problem.agents) {}

  // Call after the judge has narrowed the box. Drops the places at which a cut cannot lead to the
  // demanded gain, and says whether any partition is left.
  bool narrow(Box& box);

  // The bound that the last call proved for its box.
  Value last_bound() const { return bound_; }

 private:
  // Somebody may take this piece at these places.
  struct Link {
    int from, to;  // indices of (cut, place) pairs
    int first_offer, end_offer;
  };
  struct Offer {
    int agent;
    Value gain;
  };

  bool list_links(const Box& box);
  const Offer& best_offer(const Link& link) const;
  Value longest_path();
  bool move_fees(std::vector<double>& fees, double excess) const;
  void trim(Box& box, Value least);

  Judge& judge_;
  Runs& runs_;
  int size_;
  std::vector<int> first_index_;  // of each cut's places
  std::vector<Link> links_;
  std::vector<Offer> offers_;
  std::vector<Value> fees_, before_, after_;
  std::vector<const Link*> arrival_;
  Value bound_ = 0;
};

}  // namespace fairconn
