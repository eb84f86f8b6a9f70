// Raises the smallest piece when all agents value the goods alike.
#pragma once

#include "local_search/resplitter.hpp"

namespace fairconn::search {

// A piece below the level takes what it lacks from a neighbour. The deficit so travels towards a
// piece with value to spare, and where the border offers enough choice it does not grow on the way.
class Balancer {
 public:
  explicit Balancer(Context& context);

  void load(const Owners& owners);
  void run(std::int64_t work);

  // The partition with the largest smallest piece so far.
  const Owners& best() const { return best_; }

  // No partition has a larger smallest piece than `best`.
  bool is_done() const { return best_least_ >= ceiling(); }

 private:
  Amount ceiling() const;
  void strive_for(Amount level, std::int64_t until);
  int donor_for(int piece, Amount level);
  void resplit(int piece, int donor, Amount level, double temperature);
  void note_record();

  Context& context_;
  const Question& question_;
  Random& random_;
  Partition partition_;
  Resplitter resplitter_;
  Amounts values_;  // by piece
  Amount even_share_ = 0, best_least_ = -1;
  int enough_loose_ = 0;
  double ambition_ = 1;  // where the level lies between the best so far and the ceiling
  Owners best_;
  Marks reached_;
  std::vector<int> queue_, first_step_, poor_;
};

}  // namespace fairconn::search
