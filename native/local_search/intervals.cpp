#include "local_search/intervals.hpp"

namespace fairconn::search {
namespace {

constexpr std::size_t kMostExtremes = 20'000'000;

}  // namespace

Intervals::Intervals(Context& context)
    : context_(context),
      rule_(context.question),
      agents_(context.question.agents()),
      places_(context.question.goods() * (context.question.graph.is_cycle ? 2 : 1)),
      sums_(agents_) {
  const Question& question = context.question;
  sums_.reserve(static_cast<std::size_t>(places_ + 1) * agents_);
  for (int place = 0; place < places_; ++place) {
    const int good = question.graph.line[place % question.goods()];
    for (int agent = 0; agent < agents_; ++agent) {
      sums_.push_back(before(place)[agent] + question.row(agent)[good]);
    }
    context.spend(5 * agents_);
  }
  if (rule_.relief == Relief::kLargest || rule_.drops_smallest()) tabulate_extremes();
}

void Intervals::tabulate_extremes() {
  const std::size_t cells = static_cast<std::size_t>(places_) * agents_;
  Amounts keys;
  keys.reserve(cells);
  for (std::size_t cell = 0; cell < cells; ++cell) {
    const Amount weight = sums_[cell + agents_] - sums_[cell];
    keys.push_back(rule_.drops_smallest() ? -rule_.as_smallest(weight) : weight);
    context_.spend(3);
  }
  extremes_.push_back(std::move(keys));
  const int usual_length = context_.question.goods() / agents_;
  for (std::size_t half = 1; static_cast<int>(half) <= usual_length; half *= 2) {
    if (cells * (extremes_.size() + 1) > kMostExtremes) break;
    const Amounts& halves = extremes_.back();
    Amounts level;
    level.reserve(halves.size());
    for (std::size_t cell = half * agents_; cell < halves.size(); ++cell) {
      level.push_back(std::max(halves[cell - half * agents_], halves[cell]));
      context_.spend(3);
    }
    extremes_.push_back(std::move(level));
  }
}

void Intervals::appraise(int start, int end, Amount* worth, Amount* need) {
  const Amount *low = before(start), *high = before(end);
  for (int agent = 0; agent < agents_; ++agent) worth[agent] = high[agent] - low[agent];
  context_.spend(10 + agents_);
  if (start == end || rule_.relief == Relief::kAll) {
    std::fill_n(need, agents_, 0.0);
  } else if (rule_.relief == Relief::kNothing) {
    std::copy_n(worth, agents_, need);
  } else if (rule_.relief == Relief::kSeveralLargest) {
    disregard_several(start, end, need);
  } else {
    disregard_extreme(start, end, worth, need);
  }
  if (rule_.outer && start < end) disregard_outer(start, end, worth, need);
}

void Intervals::disregard_extreme(int start, int end, const Amount* worth, Amount* need) {
  std::size_t level = 0;
  while (level + 1 < extremes_.size() && (2 << level) <= end - start) ++level;
  const int span = 1 << level;
  const auto keys = [&](std::size_t place) { return &extremes_[level][place * agents_]; };
  const Amount* found = keys(end - span);
  for (int place = start; place < end - span; place += span) {
    const Amount* more = keys(place);
    for (int agent = 0; agent < agents_; ++agent) need[agent] = std::max(found[agent], more[agent]);
    found = need;
    context_.spend(agents_);
  }
  const double sign = rule_.drops_smallest() ? -1 : 1;
  for (int agent = 0; agent < agents_; ++agent) {
    need[agent] = positive_part(worth[agent] - sign * found[agent]);
  }
}

void Intervals::disregard_several(int start, int end, Amount* need) {
  for (int agent = 0; agent < agents_; ++agent) {
    scratch_.clear();
    for (int place = start; place < end; ++place) {
      scratch_.push_back(before(place + 1)[agent] - before(place)[agent]);
    }
    Amount pivot = 0;
    need[agent] = rule_.without_several(scratch_, pivot);
    context_.spend(8 * scratch_.size());
  }
}

void Intervals::disregard_outer(int start, int end, const Amount* worth, Amount* need) const {
  if (places_ == 2 * (end - start) && context_.question.graph.is_cycle) {
    // Every good of a whole cycle is outer.
    for (int agent = 0; agent < agents_; ++agent) {
      const Amounts& row = context_.question.row(agent);
      need[agent] = std::max(need[agent], worth[agent] - *std::max_element(row.begin(), row.end()));
      context_.spend(row.size());
    }
    return;
  }
  const Amount *low = before(start), *second = before(start + 1);
  const Amount *last = before(end - 1), *high = before(end);
  for (int agent = 0; agent < agents_; ++agent) {
    const Amount rest = std::min(high[agent] - second[agent], last[agent] - low[agent]);
    need[agent] = std::max(need[agent], rest);
  }
}

}  // namespace fairconn::search
