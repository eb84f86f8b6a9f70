#include "local_search/growth.hpp"

#include <functional>
#include <numeric>
#include <queue>

namespace fairconn::search {
namespace {

std::vector<int> shuffled(int count, Random& random) {
  std::vector<int> items(count);
  std::iota(items.begin(), items.end(), 0);
  random.shuffle(items);
  return items;
}

// Pieces of equal size in the eyes of a few agents, dealt out at random.
Owners cut_line(Context& context) {
  const Question& question = context.question;
  const int goods = question.goods();
  const int origin = question.graph.is_cycle ? context.random.below(goods) : 0;
  const auto good_at = [&](int place) { return question.graph.line[(origin + place) % goods]; };
  const auto size_of = [&](int agent, int place) {
    return question.row(agent)[good_at(place)] * context.standard.per_good(agent) + 0.01;
  };
  const std::vector<int> order = shuffled(question.agents(), context.random);
  std::vector<double> sizes(goods);
  const int judges = std::min(question.agents(), 16);
  for (int judge = 0; judge < judges; ++judge) {
    for (int place = 0; place < goods; ++place) sizes[place] += size_of(order[judge], place);
    context.spend(5 * goods);
  }
  const double share = std::accumulate(sizes.begin(), sizes.end(), 0.0) / question.agents();
  Owners owners(goods);
  double passed = 0;
  for (int place = 0; place < goods; ++place) {
    const int slot = static_cast<int>((passed + sizes[place] / 2) / share);
    owners[good_at(place)] = order[std::min(slot, question.agents() - 1)];
    passed += sizes[place];
  }
  return owners;
}

// Moves one good of each component to the front, and counts the components.
int put_components_first(Goods& goods, Context& context) {
  const Graph& graph = context.question.graph;
  if (graph.complete) return 1;
  std::vector<char> reached(graph.goods);
  int components = 0;
  Goods stack;
  for (int& root : goods) {
    if (reached[root]) continue;
    reached[root] = true;
    for (stack.push_back(root); !stack.empty();) {
      const Goods& around = graph.neighbours[stack.back()];
      stack.pop_back();
      for (const int near : around) {
        if (!reached[near]) stack.push_back(near);
        reached[near] = true;
      }
      context.spend(10 + 3 * around.size());
    }
    std::swap(root, goods[components++]);
  }
  return components;
}

// Bundles spread from random seeds, and the poorest agent who can takes the next good.
Owners spread(Context& context) {
  const Question& question = context.question;
  const Graph& graph = question.graph;
  Goods seeds = shuffled(graph.goods, context.random);
  if (put_components_first(seeds, context) > question.agents()) return {};

  Owners owners(graph.goods, -1);
  std::vector<std::queue<int>> within_reach(graph.complete ? 1 : question.agents());
  using Turn = std::pair<double, int>;
  std::priority_queue<Turn, std::vector<Turn>, std::greater<>> turns;
  const auto take = [&](int agent, int good, double wealth) {
    owners[good] = agent;
    const double size = question.row(agent)[good] * context.standard.per_good(agent);
    turns.emplace(wealth + size + 0.01, agent);
    context.spend(50);
    if (graph.complete) return;
    for (const int near : graph.neighbours[good]) {
      if (owners[near] < 0) within_reach[agent].push(near);
    }
    context.spend(5 * graph.neighbours[good].size());
  };

  const std::vector<int> agents = shuffled(question.agents(), context.random);
  for (int place = 0; place < graph.goods; ++place) {
    if (place < question.agents()) {
      take(agents[place], seeds[place], 0);
    } else if (graph.complete) {
      within_reach[0].push(seeds[place]);
    }
  }
  while (!turns.empty()) {
    const auto [wealth, agent] = turns.top();
    turns.pop();
    std::queue<int>& reach = within_reach[graph.complete ? 0 : agent];
    while (!reach.empty() && owners[reach.front()] >= 0) reach.pop();
    if (!reach.empty()) take(agent, reach.front(), wealth);
  }
  return owners;
}

}  // namespace

Owners grown_allocation(Context& context) {
  return context.question.graph.line.empty() ? spread(context) : cut_line(context);
}

}  // namespace fairconn::search
