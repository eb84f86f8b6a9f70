// Simulated annealing over a walk, with a penalty per agent that adapts to how she fares.
#pragma once

#include "local_search/walk.hpp"

namespace fairconn::search {

struct Schedule {
  double hot, cold;  // temperatures, in typical goods
  std::int64_t moves;
};

struct Attempt {
  double violation = kInfinity;
  double score = -kInfinity;  // only where there is no violation
  Owners owners;

  bool beats(const Attempt& other) const {
    return violation != other.violation ? violation < other.violation : score > other.score;
  }
};

class Annealer {
 public:
  Annealer(Context& context, Walk& walk);

  // Both tell the context of records and near misses, and return the best that they have seen.
  const Attempt& start_from(const Owners& owners);
  const Attempt& run(const Schedule& schedule);

 private:
  struct Price {
    double violation;  // 0 only if the terms are met
    double energy;
  };

  Price price() const;
  void decide(double temperature);
  void note_success();
  void note_miss();
  void rematch(double temperature);
  void adapt_penalties();
  void aspire();

  Context& context_;
  Walk& walk_;
  Ledger& ledger_;
  const Standard& standard_;
  const int agents_;
  const bool has_aim_;
  std::vector<double> penalty_;  // by agent
  double joint_penalty_ = 1;
  double impatience_ = 0;  // how fast a penalty rises, if there is no aim
  double aspiration_ = 0;  // the score that the poor strive for
  double ambition_ = 0;    // how far that lies towards the bound
  Price now_{};
  Attempt best_;
  std::vector<double> costs_;
};

}  // namespace fairconn::search
