// Simulated annealing over a walk, with a penalty per agent that adapts to how she fares.
#pragma once

#include "local_search/walk.hpp"

namespace fairconn::search {

struct Schedule {
  double hot, cold;  // temperatures, in typical goods
  std::int64_t moves;
};

class Annealer {
 public:
  Annealer(Session& session, Walk& walk);

  // Record the allocation if it is good enough, and return its violation.
  double start_from(const Owners& owners);

  void run(const Schedule& schedule);

 private:
  struct Price {
    double violation;  // 0 only if the terms are met
    double energy;
  };

  Price price() const;
  void decide(double temperature);
  void note_record();
  void rematch(double temperature);
  void adapt_penalties();
  void aspire();

  Session& session_;
  Walk& walk_;
  Ledger& ledger_;
  const Standard& standard_;
  const int agents_;
  const bool has_aim_;
  std::vector<double> penalty_;  // by agent
  double joint_penalty_ = 1;
  double aspiration_ = 0, ambition_ = 0;
  Price now_{};
  std::vector<double> costs_;
};

}  // namespace fairconn::search
