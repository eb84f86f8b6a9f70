// What every piece is worth to every agent, who holds it, and what each agent then lacks.
#pragma once

#include "local_search/context.hpp"

namespace fairconn::search {

// Where the goods are. IPS needs to know.
class Layout {
 public:
  virtual ~Layout() = default;
  virtual bool contains(int piece, int good) const = 0;
};

// A piece as each agent sees it.
struct Column {
  Amount* worth;
  Amount* need;   // the utility that the envy rules ask for her
  Amount* pivot;  // the last good that she disregards; for the walk's own use
};

// There are as many pieces as agents, and some may be empty. A change is made with `edit` and
// `give`, priced with `settle`, and ended with `keep` or `undo`. It costs O(agents) per piece.
class Ledger {
 public:
  Ledger(Context& context, const Layout& layout);

  int holder(int piece) const { return holder_[piece]; }
  int piece_of(int agent) const { return piece_of_[agent]; }
  const Amount* worth(int piece) const { return &cells_[offset(piece)]; }
  const Amount* need(int piece) const { return worth(piece) + agents_; }
  const Amounts& utilities() const { return utilities_; }
  const std::vector<int>& edited() const { return edited_; }

  // Her envy of all pieces, plus her distance from her floor and her IPS.
  Amount lack(int agent) const {
    const Amount due = std::max(context_.standard.terms.floors[agent], ips_due_[agent]);
    return envy_[agent] + positive_part(due - utilities_[agent]);
  }

  Column edit(int piece);
  void give(int piece, int agent);
  void swap_holders(int piece, int other);
  void settle();
  void keep();
  void undo();

 private:
  std::size_t offset(std::size_t piece) const { return piece * 3 * agents_; }
  Amount envy_of(int agent) const;
  Amount ips_due_of(int agent) const;

  Context& context_;
  const Layout& layout_;
  const int agents_;
  const bool has_envy_;
  std::vector<Goods> dearest_first_;  // by row, for IPS
  Amounts row_totals_;
  Amounts cells_, utilities_, envy_, ips_due_;
  std::vector<int> holder_, piece_of_;

  struct Standing {
    int agent, piece;
    Amount utility, ips_due;
  };
  std::vector<int> edited_;
  std::vector<char> is_edited_, is_affected_;
  std::vector<Standing> affected_;  // as they stood before the change
  Amounts old_cells_, old_envy_;
  void affect(int agent);
};

}  // namespace fairconn::search
