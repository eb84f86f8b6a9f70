// Trees: visit children before parents, and at each good either cut off what is left of its
// subtree as a piece, or leave that to join its parent's piece.

#include "exact/searches.hpp"

namespace fairconn {
namespace {

class TreeSearch {
 public:
  explicit TreeSearch(Judge& judge)
      : judge_(judge),
        problem_(judge.problem),
        size_(problem_.agents),
        parent_(problem_.goods, -1),
        piece_at_(problem_.goods, -1),
        tallies_(static_cast<std::size_t>(problem_.goods) * size_),
        most_(size_ * size_) {
    order_children_first();
  }

  void run() {
    std::vector<Value> rest(size_);
    for (int agent = 0; agent < size_; ++agent) {
      for (const Value weight : problem_.weights[agent]) rest[agent] += weight;
    }
    extend(0, 0, rest, judge_.needs.always(), std::vector<Mask>(size_, first_bits(size_)));
  }

 private:
  void order_children_first() {
    std::vector<int> stack{0};
    while (!stack.empty()) {
      const int good = stack.back();
      stack.pop_back();
      order_.push_back(good);
      for (const int near : problem_.adjacency[good]) {
        if (near == parent_[good]) continue;
        parent_[near] = good;
        stack.push_back(near);
      }
    }
    std::reverse(order_.begin(), order_.end());
  }

  // What is left of the good's subtree, as each agent sees it.
  const Tally* gather(int good) {
    Tally* tally = &tallies_[static_cast<std::size_t>(good) * size_];
    for (int agent = 0; agent < size_; ++agent) {
      tally[agent] = Tally();
      tally[agent].add(problem_.weights[agent][good]);
    }
    for (const int near : problem_.adjacency[good]) {
      if (near == parent_[good] || piece_at_[near] >= 0) continue;
      const Tally* below = &tallies_[static_cast<std::size_t>(near) * size_];
      for (int agent = 0; agent < size_; ++agent) tally[agent].add(below[agent]);
    }
    return tally;
  }

  // `pieces` are cut off among the goods before `place`, and the others are worth `rest`.
  void extend(int place, int pieces, const std::vector<Value>& rest, std::vector<Value> need,
              std::vector<Mask> takers) {
    for (int agent = 0; agent < size_; ++agent) {
      const Value shared = judge_.needs.after_splitting(agent, rest[agent], size_ - pieces);
      need[agent] = std::max(need[agent], shared);
    }
    if (!is_promising(pieces, rest, need, takers)) return;
    std::vector<Value> left(size_);
    for (; pieces + 1 < size_ && place + 1 < problem_.goods; ++place) {
      const int good = order_[place];
      judge_.tick(size_ * static_cast<int>(4 + problem_.adjacency[good].size()));
      const Tally* tally = gather(good);
      bool raised = false, wanted = false;
      for (int agent = 0; agent < size_; ++agent) {
        const Value least = tally[agent].least_need(problem_.envy);
        raised |= least > need[agent];
        need[agent] = std::max(need[agent], least);
        wanted |= tally[agent].sum >= std::max(need[agent], judge_.demand().floors[agent]);
      }
      if (raised && !is_promising(pieces, rest, need, takers)) return;
      if (!wanted) continue;
      for (int agent = 0; agent < size_; ++agent) {
        most_[pieces * size_ + agent] = tally[agent].sum;
        left[agent] = rest[agent] - tally[agent].sum;
      }
      piece_at_[good] = pieces;
      extend(place + 1, pieces + 1, left, need, takers);
      piece_at_[good] = -1;
    }
    // No further cut: the root's piece takes the rest, and any others are empty.
    std::fill(most_.begin() + pieces * size_, most_.end(), 0);
    std::copy(rest.begin(), rest.end(), most_.begin() + pieces * size_);
    if (judge_.narrow(most_.data(), need.data(), takers.data())) examine(pieces);
  }

  bool is_promising(int pieces, const std::vector<Value>& rest, const std::vector<Value>& need,
                    std::vector<Mask>& takers) {
    judge_.tick(size_ * size_);
    for (int piece = pieces; piece < size_; ++piece) {
      std::copy(rest.begin(), rest.end(), most_.begin() + piece * size_);
    }
    return judge_.narrow(most_.data(), need.data(), takers.data());
  }

  void examine(int root_piece) {
    Owners pieces(problem_.goods, root_piece);
    for (auto good = order_.rbegin() + 1; good != order_.rend(); ++good) {
      pieces[*good] = piece_at_[*good] >= 0 ? piece_at_[*good] : pieces[parent_[*good]];
    }
    judge_.examine(pieces);
  }

  Judge& judge_;
  const Problem& problem_;
  int size_;
  std::vector<int> order_, parent_;
  std::vector<int> piece_at_;  // the piece whose top a good is, or -1
  std::vector<Tally> tallies_;
  std::vector<Value> most_;
};

}  // namespace

void search_tree(Judge& judge) { TreeSearch(judge).run(); }

}  // namespace fairconn
