#include "exact/frontier_search.hpp"

namespace fairconn {
namespace {

constexpr std::size_t kMostStates = 8'000'000;
constexpr std::size_t kMostEntries = 300'000'000;

Value richest(const Problem& problem, int good) {
  Value most = 0;
  for (const auto& row : problem.weights) most = std::max(most, row[good]);
  return most;
}

}  // namespace

std::unique_ptr<FrontierTable> FrontierTable::build(const Problem& problem, const Clock& clock) {
  std::unique_ptr<FrontierTable> table(new FrontierTable(problem.agents));
  auto diagram = build_diagram(problem, table->permutations_, kMostStates, clock);
  if (!diagram || diagram->layers[0].empty()) return nullptr;
  std::size_t states = 0;
  for (const auto& arcs : diagram->layers) states += arcs.size() / problem.agents;
  if (states * table->permutations_.count() > kMostEntries) return nullptr;
  table->diagram_ = std::move(*diagram);
  table->fill(problem, clock);
  return table;
}

void FrontierTable::fill(const Problem& problem, const Clock& clock) {
  const int size = problem.agents;
  const std::size_t count = permutations_.count();
  Value supply = 0;
  for (int good = 0; good < problem.goods; ++good) supply += richest(problem, good);
  unit_ = 1 + (supply >> 30);
  best_.resize(problem.goods + 1);
  best_.back().assign(count, 0);
  std::vector<std::int32_t> gains(size * count);
  for (int layer = problem.goods - 1; layer >= 0; --layer) {
    for (std::size_t entry = 0; entry < gains.size(); ++entry) {
      const int agent = permutations_.image(entry % count, static_cast<int>(entry / count));
      const Value weight = problem.weights[agent][diagram_.order[layer]];
      gains[entry] = static_cast<std::int32_t>((weight + unit_ - 1) / unit_);
    }
    const std::vector<Diagram::Arc>& arcs = diagram_.layers[layer];
    best_[layer].assign(arcs.size() / size * count, 0);
    for (std::size_t arc = 0; arc < arcs.size(); ++arc) {
      if (arc % 4096 == 0 && clock.expired()) throw Stopped{};
      if (arcs[arc].target < 0) continue;
      std::int32_t* best = &best_[layer][arc / size * count];
      const std::int32_t* gain = &gains[arc % size * count];
      const std::int32_t* onward = &best_[layer + 1][arcs[arc].target * count];
      const std::uint16_t* moved = permutations_.after(arcs[arc].slots);
      for (std::size_t p = 0; p < count; ++p) best[p] = std::max(best[p], gain[p] + onward[moved[p]]);
    }
  }
}

class FrontierTable::Search {
 public:
  Search(const FrontierTable& table, Judge& judge)
      : table_(table),
        judge_(judge),
        problem_(judge.problem),
        size_(problem_.agents),
        owners_(problem_.goods),
        left_(problem_.goods + 1),
        supply_(problem_.goods + 1),
        earlier_twin_(size_, -1) {
    for (int layer = problem_.goods - 1; layer >= 0; --layer) {
      const int good = table.diagram_.order[layer];
      supply_[layer] = supply_[layer + 1] + richest(problem_, good);
      for (int agent = 0; agent < size_; ++agent) {
        left_[layer][agent] = left_[layer + 1][agent] + problem_.weights[agent][good];
      }
    }
    for (const std::vector<int>& group : problem_.twins) {
      for (std::size_t k = 1; k < group.size(); ++k) earlier_twin_[group[k]] = group[k - 1];
    }
  }

  void run() {
    Node root{};
    std::copy_n(judge_.needs.always().begin(), size_, root.need.begin());
    extend(0, root);
  }

 private:
  using PerAgent = std::array<Value, kMostSlots>;

  struct Node {
    int state, permutation;
    Value sum;
    Mask started;
    PerAgent need;
  };

  // The agents must make up their needs from the goods that are left.
  bool needs_can_be_met(int layer, const PerAgent& need) const {
    Value shortfall = 0;
    for (int agent = 0; agent < size_; ++agent) {
      const Value due = std::max(need[agent], judge_.demand().floors[agent]);
      const Value missing = due - tallies_[agent][agent].sum;
      if (missing > left_[layer][agent]) return false;
      shortfall += std::max<Value>(missing, 0);
    }
    return shortfall <= supply_[layer];
  }

  void extend(int layer, const Node& node) {
    judge_.tick(8 * size_);
    if (!needs_can_be_met(layer, node.need)) return;
    if (layer == problem_.goods) return judge_.examine_allocation(owners_);
    const Permutations& permutations = table_.permutations_;
    const int good = table_.diagram_.order[layer];
    for (int slot = 0; slot < size_; ++slot) {
      const Diagram::Arc arc = table_.diagram_.layers[layer][node.state * size_ + slot];
      const int owner = permutations.image(node.permutation, slot);
      const int twin = earlier_twin_[owner];
      if (arc.target < 0 || (twin >= 0 && !(node.started & bit(twin)))) continue;
      Node next{arc.target, permutations.after(arc.slots)[node.permutation],
                node.sum + problem_.weights[owner][good], node.started | bit(owner), node.need};
      const std::size_t entry = std::size_t(next.state) * permutations.count() + next.permutation;
      if (next.sum + table_.best_[layer + 1][entry] * table_.unit_ < judge_.demand().total) continue;
      const auto saved = tallies_[owner];
      for (int agent = 0; agent < size_; ++agent) {
        Tally& tally = tallies_[owner][agent];
        tally.add(problem_.weights[agent][good]);
        next.need[agent] = std::max(next.need[agent], tally.least_need(problem_.envy));
      }
      owners_[good] = owner;
      extend(layer + 1, next);
      tallies_[owner] = saved;
    }
  }

  const FrontierTable& table_;
  Judge& judge_;
  const Problem& problem_;
  int size_;
  Owners owners_;
  std::vector<PerAgent> left_;  // each agent's value for the goods from a layer on
  std::vector<Value> supply_;   // the same, with each good at its highest value
  std::vector<int> earlier_twin_;
  std::array<std::array<Tally, kMostSlots>, kMostSlots> tallies_;  // [owner][agent]
};

void FrontierTable::search(Judge& judge) const { Search(*this, judge).run(); }

}  // namespace fairconn
