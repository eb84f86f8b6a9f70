// The searches choose partitions only. Given one, each agent's need is fixed, so who gets which
// piece is a matching problem, and the n! orders are never tried one by one.
#pragma once

#include <functional>

#include "exact/matching.hpp"
#include "exact/needs.hpp"
#include "exact/products.hpp"

namespace fairconn {

// Takes an allocation, or none just to ask, and returns the demand from then on. It only tightens.
using Report = std::function<Demand(const Owners*)>;

// Thrown out of a search when the clock ends it.
struct Stopped {};

class Judge {
 public:
  Judge(const Problem& problem, const Clock& clock, Report report);

  const Problem& problem;
  const Needs needs;

  const Demand& demand() const { return demand_; }

  // A demanded product, or else a demanded total, is a least sum of the agents' gains.
  bool has_gains() const { return has_gains_; }
  Value least_gain() const { return least_gain_; }
  Value gain(Value value) const { return demand_.product.empty() ? value : log_above(value); }

  // Call once for each step of about `work` operations.
  void tick(int work) {
    work_ += work;
    if (work_ > 200000) look_up();
  }

  // `most[piece * n + agent]` bounds the piece's value from above, and `need` each need from
  // below. Drops agents from `takers`, and says whether the demand might still be met.
  bool narrow(const Value* most, const Value* need, Mask* takers);

  // After `narrow`: no agent gets more than this.
  const std::vector<Value>& best_utilities() const { return best_; }

  // After `narrow`: whether the value meets her floor and her need.
  bool clears_floor(int agent, Value value) const { return value >= least_[agent]; }

  // After `narrow`: whether the agent could take the piece if it were worth only `value`.
  bool would_take(int piece, int agent, Value value) const {
    return clears_floor(agent, value) &&
           (!has_gains_ || gain(value) + slack_ >= best_matching_.price(piece, agent));
  }

  // Reports each way to hand out the pieces that meets the demand as it then stands. Pieces are
  // numbered from 0 without gaps.
  void examine(const Owners& pieces);

  // Reports an allocation if it meets the demand.
  void examine_allocation(const Owners& owners);

 private:
  struct Partition;

  bool narrow_by_gains(const Value* most, Mask* takers);
  bool is_met_by(const std::vector<Value>& utilities) const;
  Partition evaluate(const Owners& pieces) const;
  void hand_out(const Partition& partition, int piece, std::vector<Mask> takers, Mask served);
  void look_up();
  void send(const Owners* owners);

  const Clock& clock_;
  Report report_;
  Demand demand_;
  int size_;
  std::vector<Mask> earlier_twins_;
  PerfectMatching matching_;
  BestMatching best_matching_;
  std::vector<Value> least_, best_, gains_;
  bool has_gains_ = false;
  Value least_gain_ = 0, slack_ = 0;
  long long work_ = 0;
  double next_look_ = 0;
};

}  // namespace fairconn
