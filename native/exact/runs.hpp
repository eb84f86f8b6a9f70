// What the search over cuts knows of a path or cycle.
#pragma once

#include <utility>

#include "exact/judge.hpp"

namespace fairconn {

// Values and needs of runs of places. A cycle is laid out twice over.
class Runs {
 public:
  Runs(const Problem& problem, const std::vector<int>& line, bool is_cycle)
      : envy_(problem.envy), agents_(problem.agents), sums_(agents_), nothing_(agents_) {
    const int places = problem.goods * (is_cycle ? 2 : 1);
    for (int place = 0; place < places; ++place) {
      for (int agent = 0; agent < agents_; ++agent) {
        weights_.push_back(problem.weights[agent][line[place % problem.goods]]);
        sums_.push_back(sums_[place * agents_ + agent] + weights_.back());
      }
    }
    rows_.resize(places);
  }

  Value value(int agent, int from, int to) const {
    return sums_[to * agents_ + agent] - sums_[from * agents_ + agent];
  }

  // Every agent's need. The pointer lasts until the next call.
  const Value* needs(int from, int to) {
    if (to <= from || !envy_.any()) return nothing_.data();
    const std::size_t end = static_cast<std::size_t>(to - from) * agents_;
    if (rows_[from].size() < end) fill_row(from, to - from);
    return &rows_[from][end - agents_];
  }

  // Whether the run leaves some agent needing more than she can get.
  bool provokes_envy(int from, int to, const Value* best_utilities) {
    const Value* need = needs(from, to);
    bool envied = false;
    for (int agent = 0; agent < agents_; ++agent) envied |= need[agent] > best_utilities[agent];
    return envied;
  }

  int take_work() { return std::exchange(work_, 0); }

 private:
  static constexpr std::size_t kMostStored = 1 << 24;

  void fill_row(int from, int length) {
    length = std::min<int>(2 * length, static_cast<int>(rows_.size()) - from);
    if (stored_ > kMostStored) {
      for (std::vector<Value>& row : rows_) row = std::vector<Value>();
      stored_ = 0;
    }
    std::vector<Value>& row = rows_[from];
    row.resize(static_cast<std::size_t>(length) * agents_);
    stored_ += row.size();
    work_ += static_cast<int>(row.size());
    for (int agent = 0; agent < agents_; ++agent) {
      Tally tally;
      const Value first = weights_[from * agents_ + agent];
      for (int offset = 0; offset < length; ++offset) {
        const Value last = weights_[(from + offset) * agents_ + agent];
        tally.add(last);
        const Value outer = envy_.outer ? tally.sum - std::max(first, last) : 0;
        row[offset * agents_ + agent] = std::max(outer, tally.least_need(envy_));
      }
    }
  }

  Envy envy_;
  int agents_;
  std::vector<Value> weights_, sums_, nothing_;  // [place * n + agent]
  std::vector<std::vector<Value>> rows_;         // [from][(length - 1) * n + agent], on demand
  std::size_t stored_ = 0;
  int work_ = 0;
};

// A set of partitions of the line. Piece k runs from cut k to cut k + 1.
struct Box {
  std::vector<int> low, high;  // each cut's range
  std::vector<Value> need;
  std::vector<Mask> takers;
  std::vector<double> fees;  // see ChainBound; empty until it has run
};

}  // namespace fairconn
