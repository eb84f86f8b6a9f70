// What is searched for: the fixed question, and the terms that tighten while the search runs.
#pragma once

#include <limits>
#include <vector>

#include "common/problem.hpp"

namespace fairconn::search {

// Weights are whole numbers and a row sums to less than 2^52, so that sums of them are exact.
using Amount = double;
using Amounts = std::vector<Amount>;
using Goods = std::vector<int>;

constexpr double kInfinity = std::numeric_limits<double>::infinity();

inline double positive_part(double number) { return number > 0 ? number : 0; }

struct Graph {
  int goods = 0;
  bool complete = false;          // if so, `neighbours` is left empty
  std::vector<Goods> neighbours;  // by good
  Goods line;                     // the goods in order, if this is a path or a cycle
  bool is_cycle = false;
};

enum class Aim { kNone, kTotal, kProduct, kLeastRatio, kRanked, kPositiveCount };

struct Question {
  Graph graph;
  std::vector<Amounts> rows;  // the distinct valuations
  std::vector<int> row_of;    // by agent
  Envy envy;
  int ips_divisor = 0;
  Aim aim = Aim::kNone;
  int rank = 0;                    // of Aim::kRanked
  std::vector<double> scale;       // by agent: brings utilities to a common scale
  std::vector<double> aim_factor;  // by agent: the aim is a function of utility * aim_factor

  int agents() const { return static_cast<int>(row_of.size()); }
  int goods() const { return graph.goods; }
  const Amounts& row(int agent) const { return rows[row_of[agent]]; }
};

struct LevelQuota {
  int count = 0;
  Amounts levels;
};

struct Terms {
  Amounts floors;
  std::vector<LevelQuota> quotas;
  double total = 0;                 // of utility * scale
  double log_product = -kInfinity;  // of the positive utilities
  double bound = kInfinity;         // no score is higher
  Amounts best_utilities;           // empty while nothing is found
};

}  // namespace fairconn::search
