// Paths and cycles: branch and bound on the ranges in which the cuts lie.
//
// Piece k runs from cut k to cut k + 1. Its core, which it holds wherever in their ranges the two
// cuts fall, raises needs; its hull, which holds it, caps values. The judge turns those into who
// may take which piece, and that in turn narrows the ranges.

#include <deque>
#include <utility>

#include "exact/searches.hpp"

namespace fairconn {
namespace {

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

struct Box {
  std::vector<int> low, high;  // each cut's range
  std::vector<Value> need;
  std::vector<Mask> takers;
};

class CutSearch {
 public:
  CutSearch(Judge& judge, const std::vector<int>& line, bool is_cycle)
      : judge_(judge),
        line_(line),
        runs_(judge.problem, line, is_cycle),
        size_(judge.problem.agents),
        goods_(judge.problem.goods),
        most_(size_ * size_) {}

  // Tries the partitions whose first cut is before place `start`.
  void run(int start) {
    end_ = start + goods_;
    Box root{std::vector<int>(size_ + 1, start), std::vector<int>(size_ + 1, end_),
             judge_.needs.always(), std::vector<Mask>(size_, first_bits(size_))};
    root.high.front() = start;
    root.low.back() = end_;
    boxes_.assign(1, root);
    branch(0);
  }

 private:
  void branch(std::size_t depth) {
    if (boxes_.size() == depth + 1) boxes_.emplace_back();
    Box& box = boxes_[depth];
    while (narrow(box)) {
      const int cut = cut_to_split(box);
      if (cut == 0) return examine(box);
      const int middle = (box.low[cut] + box.high[cut]) / 2;
      Box& half = boxes_[depth + 1] = box;
      // The half nearer to an even split of the goods comes first.
      if ((middle - box.low[0]) * Value{size_} >= Value{cut} * goods_) {
        half.high[cut] = middle;
        box.low[cut] = middle + 1;
      } else {
        half.low[cut] = middle + 1;
        box.high[cut] = middle;
      }
      branch(depth + 1);
    }
  }

  int cut_to_split(const Box& box) const {
    int best = 0;
    for (int cut = 1; cut < size_; ++cut) {
      if (box.high[cut] - box.low[cut] > box.high[best] - box.low[best]) best = cut;
    }
    return best;
  }

  void examine(const Box& box) {
    Owners pieces(goods_);
    for (int piece = 0; piece < size_; ++piece) {
      for (int place = box.low[piece]; place < box.low[piece + 1]; ++place) {
        pieces[line_[place % goods_]] = piece;
      }
    }
    judge_.examine(pieces);
  }

  bool narrow(Box& box) {
    do {
      judge_.tick(size_ * (size_ + goods_) + runs_.take_work());
      if (!put_in_order(box)) return false;
      for (int piece = 0; piece < size_; ++piece) {
        const Value* core = runs_.needs(box.high[piece], box.low[piece + 1]);
        for (int agent = 0; agent < size_; ++agent) {
          box.need[agent] = std::max(box.need[agent], core[agent]);
          most_[piece * size_ + agent] = runs_.value(agent, box.low[piece], box.high[piece + 1]);
        }
      }
      if (!judge_.narrow(most_.data(), box.need.data(), box.takers.data())) return false;
      changed_ = false;
      if (!lengthen_cores(box) || !shorten_hulls(box)) return false;
    } while (changed_);
    return true;
  }

  // Cuts rise strictly until they reach the end, so empty pieces come last. On a cycle the first
  // cut is the lowest, so no other lies between the seam and the end.
  bool put_in_order(Box& box) const {
    for (int cut = 1; cut < size_; ++cut) {
      int& low = box.low[cut] = std::max(box.low[cut], box.low[cut - 1] + 1);
      if (low >= goods_) low = end_;
    }
    for (int cut = size_ - 1; cut > 0; --cut) {
      int& high = box.high[cut];
      if (box.high[cut + 1] < end_) high = std::min(high, box.high[cut + 1] - 1);
      if (high < end_) high = std::min(high, goods_ - 1);
      if (box.low[cut] > high) return false;
    }
    return true;
  }

  bool has_taker(const Box& box, int piece, int from, int to) const {
    for (const int agent : Members{box.takers[piece]}) {
      if (judge_.would_take(piece, agent, runs_.value(agent, from, std::max(from, to)))) return true;
    }
    return false;
  }

  bool provokes_envy(int from, int to) {
    const Value* needs = runs_.needs(from, to);
    const Value* best = judge_.best_utilities().data();
    bool envied = false;
    for (int agent = 0; agent < size_; ++agent) envied |= needs[agent] > best[agent];
    return envied;
  }

  // Each piece must be long enough for somebody to take it.
  bool lengthen_cores(Box& box) {
    for (int piece = 0; piece < size_; ++piece) {
      while (!has_taker(box, piece, box.low[piece], box.low[piece + 1])) {
        if (!raise(box, piece + 1)) return false;
      }
    }
    for (int piece = size_ - 1; piece >= 0; --piece) {
      while (!has_taker(box, piece, box.high[piece], box.high[piece + 1])) {
        if (!lower(box, piece)) return false;
      }
    }
    return true;
  }

  // Each piece must be short enough that nobody envies it too much.
  bool shorten_hulls(Box& box) {
    for (int piece = 0; piece < size_; ++piece) {
      while (provokes_envy(box.high[piece], box.high[piece + 1])) {
        if (!lower(box, piece + 1)) return false;
      }
    }
    for (int piece = size_ - 1; piece >= 0; --piece) {
      while (provokes_envy(box.low[piece], box.low[piece + 1])) {
        judge_.tick(runs_.take_work());
        if (!raise(box, piece)) return false;
      }
    }
    return true;
  }

  bool raise(Box& box, int cut) {
    changed_ = true;
    return ++box.low[cut] <= box.high[cut];
  }

  bool lower(Box& box, int cut) {
    changed_ = true;
    return --box.high[cut] >= box.low[cut];
  }

  Judge& judge_;
  const std::vector<int>& line_;
  Runs runs_;
  int size_, goods_, end_ = 0;
  std::vector<Value> most_;
  std::deque<Box> boxes_;  // one for each depth; a deque keeps references valid as it grows
  bool changed_ = false;
};

}  // namespace

void search_cuts(Judge& judge, const std::vector<int>& line, bool is_cycle) {
  // Every good of a whole cycle is outer, so it is not judged as a run.
  if (is_cycle) judge.examine(Owners(line.size(), 0));
  CutSearch search(judge, line, is_cycle);
  for (int start = 0; start < (is_cycle ? judge.problem.goods : 1); ++start) search.run(start);
}

}  // namespace fairconn
