// Judges utilities: how far they fall short of the terms, and how good they are for the aim.
#pragma once

#include "local_search/question.hpp"

namespace fairconn::search {

// Shortfalls and gains are counted in typical goods, so that one temperature suits all agents.
class Standard {
 public:
  Standard(const Question& question, std::vector<double> typical_by_row);

  Terms terms;

  // The reciprocal of what a typical good is worth to the agent.
  double per_good(int agent) const { return per_good_[agent]; }

  // The shortfall on quotas, total and product. It is 0 only if they are all met.
  double joint_shortfall(const Amounts& utilities) const;
  bool met_by(const Amounts& utilities) const;

  // The aim's value; for a product, its logarithm.
  double score(const Amounts& utilities) const;

  // A smooth stand-in for the score. Aims that look only at the poor strive for `aspiration`.
  double gain(const Amounts& utilities, double aspiration) const;

  // One agent's part in the gain, if she counts.
  double own_gain(int agent, Amount utility, double aspiration) const;

  // The least cost of a miss. Without it, near misses would pass for hits.
  static constexpr double kMiss = 0.02;

 private:
  double sum_of_smallest(int count) const;

  const Question& question_;
  std::vector<double> per_good_;
  double per_common_good_ = 1;
  double goods_per_agent_ = 1;
  mutable std::vector<double> scratch_;
};

}  // namespace fairconn::search
