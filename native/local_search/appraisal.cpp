#include "local_search/appraisal.hpp"

namespace fairconn::search {

Appraisal::Appraisal(Context& context, const Partition& partition, Ledger& ledger)
    : rule(context.question),
      context_(context),
      partition_(partition),
      ledger_(ledger),
      agents_(context.question.agents()) {
  const Question& question = context.question;
  weights_.reserve(static_cast<std::size_t>(question.goods()) * agents_);
  for (int good = 0; good < question.goods(); ++good) {
    for (int agent = 0; agent < agents_; ++agent) weights_.push_back(question.row(agent)[good]);
    context.spend(5 * agents_);
  }
}

void Appraisal::appraise(int piece) {
  const Column column = ledger_.edit(piece);
  std::fill_n(column.worth, agents_, 0.0);
  std::fill_n(column.need, agents_, 0.0);
  // An infinite pivot keeps `gain` from reading the piece again and again.
  const bool several = rule.relief == Relief::kSeveralLargest;
  std::fill_n(column.pivot, agents_, rule.drops_smallest() || several ? kInfinity : 0);
  for (const int good : partition_.members(piece)) {
    gain(piece, weights(good));
    context_.spend(2 * agents_);
  }
  for (int agent = 0; several && agent < agents_; ++agent) reread(piece, agent, column, 0);
}

void Appraisal::note_move(int good, int from, int to) {
  lose(from, weights(good));
  gain(to, weights(good));
  context_.spend(20 + 3 * agents_);
}

// No good of the piece goes beyond `limit`, so one that ties with it ends the reading.
void Appraisal::reread(int piece, int agent, const Column& column, Amount limit) {
  const Amounts& row = context_.question.row(agent);
  const Goods& members = partition_.members(piece);
  Amount& pivot = column.pivot[agent];
  if (rule.relief == Relief::kSeveralLargest) {
    scratch_.clear();
    for (const int good : members) scratch_.push_back(row[good]);
    column.need[agent] = rule.without_several(scratch_, pivot);
    context_.spend(8 * members.size());
    return;
  }
  const bool largest = rule.relief == Relief::kLargest;
  Amount found = largest ? 0 : kInfinity;
  std::size_t read = 0;
  while (read < members.size() && found != limit) {
    const Amount weight = row[members[read++]];
    found = largest ? std::max(found, weight) : std::min(found, rule.as_smallest(weight));
  }
  pivot = found;
  context_.spend(read);
}

void Appraisal::gain(int piece, const Amount* weight) {
  const Column column = ledger_.edit(piece);
  const auto [worth, need, pivot] = column;
  for (int agent = 0; agent < agents_; ++agent) worth[agent] += weight[agent];
  if (rule.relief == Relief::kNothing) {
    std::copy_n(worth, agents_, need);
  } else if (rule.relief == Relief::kLargest) {
    for (int agent = 0; agent < agents_; ++agent) {
      pivot[agent] = std::max(pivot[agent], weight[agent]);
      need[agent] = worth[agent] - pivot[agent];
    }
  } else if (rule.drops_smallest()) {
    for (int agent = 0; agent < agents_; ++agent) {
      pivot[agent] = std::min(pivot[agent], rule.as_smallest(weight[agent]));
      need[agent] = positive_part(worth[agent] - pivot[agent]);
    }
  } else if (rule.relief == Relief::kSeveralLargest) {
    for (int agent = 0; agent < agents_; ++agent) {
      need[agent] += weight[agent];
      if (weight[agent] > pivot[agent]) reread(piece, agent, column, 0);
    }
  }
}

void Appraisal::lose(int piece, const Amount* weight) {
  const Column column = ledger_.edit(piece);
  const auto [worth, need, pivot] = column;
  for (int agent = 0; agent < agents_; ++agent) worth[agent] -= weight[agent];
  if (rule.relief == Relief::kNothing) {
    std::copy_n(worth, agents_, need);
  } else if (rule.relief == Relief::kSeveralLargest) {
    for (int agent = 0; agent < agents_; ++agent) {
      need[agent] -= weight[agent];
      if (weight[agent] >= pivot[agent] && weight[agent] > 0) reread(piece, agent, column, 0);
    }
  } else if (rule.relief != Relief::kAll) {
    for (int agent = 0; agent < agents_; ++agent) {
      if (weight[agent] == pivot[agent]) reread(piece, agent, column, pivot[agent]);
      need[agent] = positive_part(worth[agent] - pivot[agent]);
    }
  }
}

void Appraisal::note_outer_goods(int piece, const Goods& outer) {
  const auto [worth, need, pivot] = ledger_.edit(piece);
  scratch_.assign(agents_, 0.0);
  for (const int good : outer) {
    const Amount* weight = weights(good);
    for (int agent = 0; agent < agents_; ++agent) {
      scratch_[agent] = std::max(scratch_[agent], weight[agent]);
    }
    context_.spend(agents_);
  }
  for (int agent = 0; agent < agents_; ++agent) {
    const Amount other_rule = rule.drops_smallest() ? pivot[agent] : kInfinity;
    need[agent] = worth[agent] - std::min(scratch_[agent], other_rule);
  }
}

}  // namespace fairconn::search
