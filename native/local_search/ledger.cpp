#include "local_search/ledger.hpp"

#include <cmath>
#include <numeric>

namespace fairconn::search {

Ledger::Ledger(Context& context, const Layout& layout)
    : context_(context),
      layout_(layout),
      agents_(context.question.agents()),
      has_envy_(context.question.envy.any()),
      cells_(offset(agents_)),
      utilities_(agents_),
      envy_(agents_),
      ips_due_(agents_),
      holder_(agents_),
      is_edited_(agents_),
      is_affected_(agents_),
      old_envy_(agents_) {
  std::iota(holder_.begin(), holder_.end(), 0);
  piece_of_ = holder_;
  context.spend(cells_.size());
  old_cells_.resize(cells_.size());
  if (context.question.ips_divisor == 0) return;
  for (const Amounts& row : context.question.rows) {
    context.spend(100 * row.size());
    Goods order(row.size());
    std::iota(order.begin(), order.end(), 0);
    std::sort(order.begin(), order.end(), [&](int a, int b) { return row[a] > row[b]; });
    dearest_first_.push_back(std::move(order));
    row_totals_.push_back(std::accumulate(row.begin(), row.end(), 0.0));
  }
}

void Ledger::affect(int agent) {
  if (is_affected_[agent]) return;
  is_affected_[agent] = true;
  affected_.push_back({agent, piece_of_[agent], utilities_[agent], ips_due_[agent]});
}

Column Ledger::edit(int piece) {
  Amount* cells = &cells_[offset(piece)];
  if (!is_edited_[piece]) {
    is_edited_[piece] = true;
    std::copy_n(cells, 3 * agents_, &old_cells_[offset(edited_.size())]);
    edited_.push_back(piece);
    affect(holder_[piece]);
  }
  return {cells, cells + agents_, cells + 2 * agents_};
}

void Ledger::give(int piece, int agent) {
  affect(agent);
  holder_[piece] = agent;
  piece_of_[agent] = piece;
}

void Ledger::swap_holders(int piece, int other) {
  const int first = holder_[piece], second = holder_[other];
  give(piece, second);
  give(other, first);
}

Amount Ledger::envy_of(int agent) const {
  const Amount own = utilities_[agent];
  Amount envy = 0;
  for (int piece = 0; piece < agents_; ++piece) envy += std::max(need(piece)[agent], own) - own;
  return envy;
}

Amount Ledger::ips_due_of(int agent) const {
  const Question& question = context_.question;
  const int row = question.row_of[agent];
  Amount rest = row_totals_[row];
  int removable = agents_ - 1, seen = 0;
  for (const int good : dearest_first_[row]) {
    if (removable == 0) break;
    ++seen;
    if (layout_.contains(piece_of_[agent], good)) continue;
    rest -= question.rows[row][good];
    --removable;
  }
  context_.spend(4 * seen);
  return std::ceil(rest / question.ips_divisor);
}

void Ledger::settle() {
  if (has_envy_) {
    for (std::size_t place = 0; place < edited_.size(); ++place) {
      const Amount* before = &old_cells_[offset(place)] + agents_;
      const Amount* after = need(edited_[place]);
      for (int agent = 0; agent < agents_; ++agent) {
        const Amount own = utilities_[agent];
        envy_[agent] += std::max(after[agent], own) - std::max(before[agent], own);
      }
    }
  }
  for (const Standing& standing : affected_) {
    const int agent = standing.agent;
    utilities_[agent] = worth(piece_of_[agent])[agent];
    if (has_envy_) envy_[agent] = envy_of(agent);
    if (!row_totals_.empty()) ips_due_[agent] = ips_due_of(agent);
  }
  context_.spend(50 + 3 * agents_ * (1 + affected_.size()));
}

void Ledger::keep() {
  for (const int piece : edited_) is_edited_[piece] = false;
  for (const Standing& standing : affected_) is_affected_[standing.agent] = false;
  edited_.clear();
  affected_.clear();
  old_envy_ = envy_;
}

void Ledger::undo() {
  for (std::size_t place = 0; place < edited_.size(); ++place) {
    std::copy_n(&old_cells_[offset(place)], 3 * agents_, &cells_[offset(edited_[place])]);
    is_edited_[edited_[place]] = false;
  }
  for (const auto& [agent, piece, utility, ips_due] : affected_) {
    holder_[piece] = agent;
    piece_of_[agent] = piece;
    utilities_[agent] = utility;
    ips_due_[agent] = ips_due;
    is_affected_[agent] = false;
  }
  edited_.clear();
  affected_.clear();
  envy_ = old_envy_;
}

}  // namespace fairconn::search
