#include "local_search/standard.hpp"

#include <cmath>
#include <numeric>

namespace fairconn::search {
namespace {

double log_product(const Amounts& utilities) {
  double logarithm = 0, product = 1;
  for (const Amount utility : utilities) {
    if (utility > 0) product *= utility;
    if (product > 1e280) {
      logarithm += std::log(product);
      product = 1;
    }
  }
  return logarithm + std::log(product);
}

double weighted_sum(const Amounts& utilities, const std::vector<double>& factors) {
  return std::inner_product(utilities.begin(), utilities.end(), factors.begin(), 0.0);
}

}  // namespace

Standard::Standard(const Question& question, std::vector<double> typical_by_row)
    : question_(question), scratch_(question.agents()) {
  double largest = 0;
  for (int agent = 0; agent < question.agents(); ++agent) {
    const double typical = typical_by_row[question.row_of[agent]];
    per_good_.push_back(1 / typical);
    largest = std::max(largest, typical * question.scale[agent]);
  }
  per_common_good_ = 1 / largest;
  goods_per_agent_ = std::max(1.0, static_cast<double>(question.goods()) / question.agents());
}

double Standard::sum_of_smallest(int count) const {
  const auto end = scratch_.begin() + std::clamp(count, 0, question_.agents());
  std::nth_element(scratch_.begin(), end, scratch_.end());
  return std::accumulate(scratch_.begin(), end, 0.0);
}

double Standard::joint_shortfall(const Amounts& utilities) const {
  double shortfall = 0;
  for (const LevelQuota& quota : terms.quotas) {
    int reaching = 0;
    for (int agent = 0; agent < question_.agents(); ++agent) {
      const Amount lack = quota.levels[agent] - utilities[agent];
      scratch_[agent] = lack > 0 ? lack * per_good_[agent] + (utilities[agent] > 0 ? kMiss : 1) : 0;
      reaching += lack <= 0;
    }
    if (reaching < quota.count) shortfall += kMiss + sum_of_smallest(quota.count);
  }
  if (terms.total > 0) {
    const double lack = terms.total - weighted_sum(utilities, question_.scale);
    if (lack > 0) shortfall += kMiss + lack * per_common_good_;
  }
  if (terms.log_product > 0) {
    const double lack = terms.log_product * (1 - 1e-14) - log_product(utilities);
    if (lack > 0) shortfall += kMiss + lack * goods_per_agent_;
  }
  return shortfall;
}

bool Standard::met_by(const Amounts& utilities) const {
  for (int agent = 0; agent < question_.agents(); ++agent) {
    if (utilities[agent] < terms.floors[agent]) return false;
  }
  return joint_shortfall(utilities) == 0;
}

double Standard::score(const Amounts& utilities) const {
  const std::vector<double>& factor = question_.aim_factor;
  switch (question_.aim) {
    case Aim::kNone:
      return 0;
    case Aim::kTotal:
      return weighted_sum(utilities, factor);
    case Aim::kProduct:
      return log_product(utilities);
    case Aim::kPositiveCount:
      return static_cast<double>(
          std::count_if(utilities.begin(), utilities.end(), [](Amount own) { return own > 0; }));
    default:
      for (int agent = 0; agent < question_.agents(); ++agent) {
        scratch_[agent] = factor[agent] > 0 ? utilities[agent] * factor[agent] : kInfinity;
      }
      std::nth_element(scratch_.begin(), scratch_.begin() + question_.rank, scratch_.end());
      return scratch_[question_.rank];
  }
}

double Standard::own_gain(int agent, Amount utility, double aspiration) const {
  const double factor = question_.aim_factor[agent];
  switch (question_.aim) {
    case Aim::kNone:
      return 0;
    case Aim::kTotal:
      return utility * factor * per_common_good_;
    case Aim::kProduct:
      return utility > 0 ? std::log(utility) * goods_per_agent_ : 0;
    case Aim::kPositiveCount:
      return utility > 0;
    default:
      if (utility * factor >= aspiration || factor == 0) return 0;
      const double everything = question_.goods();
      const double level = std::min(aspiration / factor * per_good_[agent], everything);
      const double lack = level - utility * per_good_[agent];
      // Convex, so that goods flow from the poor to the poorer.
      return -kMiss - lack * (1 + lack / goods_per_agent_);
  }
}

double Standard::gain(const Amounts& utilities, double aspiration) const {
  switch (question_.aim) {
    case Aim::kNone:
      return 0;
    case Aim::kTotal:
      return score(utilities) * per_common_good_;
    case Aim::kProduct:
      return score(utilities) * goods_per_agent_;
    default:
      for (int agent = 0; agent < question_.agents(); ++agent) {
        scratch_[agent] = -own_gain(agent, utilities[agent], aspiration);
      }
      return -sum_of_smallest(question_.agents() - question_.rank);
  }
}

}  // namespace fairconn::search
