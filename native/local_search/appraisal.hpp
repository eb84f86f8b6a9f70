// Keeps the ledger's columns true while goods move between the pieces of a partition.
#pragma once

#include "local_search/envy_rule.hpp"
#include "local_search/ledger.hpp"
#include "local_search/partition.hpp"

namespace fairconn::search {

class Appraisal {
 public:
  Appraisal(Context& context, const Partition& partition, Ledger& ledger);

  const EnvyRule rule;

  // From scratch.
  void appraise(int piece);

  // After the good has moved. O(agents) on average: a piece is read again only when it loses a
  // good that the rule disregards.
  void note_move(int good, int from, int to);

  // Completes the column for outer-EF1.
  void note_outer_goods(int piece, const Goods& outer);

 private:
  const Amount* weights(std::size_t good) const { return &weights_[good * agents_]; }
  void gain(int piece, const Amount* weight);
  void lose(int piece, const Amount* weight);
  void reread(int piece, int agent, const Column& column, Amount limit);

  Context& context_;
  const Partition& partition_;
  Ledger& ledger_;
  const int agents_;
  Amounts weights_;  // good by good
  Amounts scratch_;
};

}  // namespace fairconn::search
