#include "exact/judge.hpp"

#include <numeric>

namespace fairconn {

struct Judge::Partition {
  const Owners& pieces;
  int used;                   // the pieces from this one on are empty
  std::vector<Value> values;  // [piece * n + agent]
  std::vector<Value> needs;
  std::vector<Mask> takers;
};

Judge::Judge(const Problem& problem, const Clock& clock, Report report)
    : problem(problem),
      needs(problem),
      clock_(clock),
      report_(std::move(report)),
      size_(problem.agents),
      earlier_twins_(size_),
      matching_(size_),
      best_matching_(size_),
      least_(size_),
      best_(size_),
      gains_(size_ * size_) {
  for (const std::vector<int>& group : problem.twins) {
    Mask earlier = 0;
    for (const int agent : group) {
      earlier_twins_[agent] = earlier;
      earlier |= bit(agent);
    }
  }
  send(nullptr);
}

void Judge::send(const Owners* owners) {
  demand_ = report_(owners);
  has_gains_ = demand_.total > 0 || !demand_.product.empty();
  least_gain_ = demand_.product.empty() ? demand_.total : log_below(demand_.product);
  if (clock_.expired()) throw Stopped{};
}

void Judge::look_up() {
  work_ = 0;
  if (clock_.expired()) throw Stopped{};
  const double before = clock_.elapsed();
  if (before < next_look_) return;
  send(nullptr);
  // Asking takes the GIL, which a SAT solver on another thread may keep for long.
  next_look_ = before + 0.02 + 20 * (clock_.elapsed() - before);
}

bool Judge::narrow(const Value* most, const Value* need, Mask* takers) {
  for (int agent = 0; agent < size_; ++agent) {
    least_[agent] = std::max(need[agent], demand_.floors[agent]);
  }
  for (int piece = 0; piece < size_; ++piece) {
    for (const int agent : Members{takers[piece]}) {
      takers[piece] ^= Mask{most[piece * size_ + agent] < least_[agent]} << agent;
    }
    if (!takers[piece]) return false;
  }
  if (!matching_.narrow(takers)) return false;
  if (has_gains_ && !narrow_by_gains(most, takers)) return false;
  std::fill(best_.begin(), best_.end(), 0);
  for (int piece = 0; piece < size_; ++piece) {
    for (const int agent : Members{takers[piece]}) {
      best_[agent] = std::max(best_[agent], most[piece * size_ + agent]);
    }
  }
  for (const Quota& quota : demand_.quotas) {
    int reaching = 0;
    for (int agent = 0; agent < size_; ++agent) reaching += best_[agent] >= quota.levels[agent];
    if (reaching < quota.count) return false;
  }
  return true;
}

// A matching's gain is the optimum less what each of its pairs falls short of its price.
bool Judge::narrow_by_gains(const Value* most, Mask* takers) {
  for (int piece = 0; piece < size_; ++piece) {
    for (const int agent : Members{takers[piece]}) {
      gains_[piece * size_ + agent] = gain(most[piece * size_ + agent]);
    }
  }
  slack_ = best_matching_.solve(gains_.data(), takers) - least_gain_;
  if (slack_ < 0) return false;
  for (int piece = 0; piece < size_; ++piece) {
    for (const int agent : Members{takers[piece]}) {
      if (gains_[piece * size_ + agent] + slack_ < best_matching_.price(piece, agent)) {
        takers[piece] &= ~bit(agent);
      }
    }
  }
  return true;
}

// What `narrow` leaves open once every piece has one taker.
bool Judge::is_met_by(const std::vector<Value>& utilities) const {
  return std::accumulate(utilities.begin(), utilities.end(), Value{0}) >= demand_.total &&
         product_reaches(utilities, demand_.product);
}

Judge::Partition Judge::evaluate(const Owners& pieces) const {
  Partition partition{pieces, 0, std::vector<Value>(size_ * size_), needs.exact(pieces),
                      std::vector<Mask>(size_, first_bits(size_))};
  for (int good = 0; good < problem.goods; ++good) {
    partition.used = std::max(partition.used, pieces[good] + 1);
    for (int agent = 0; agent < size_; ++agent) {
      partition.values[pieces[good] * size_ + agent] += problem.weights[agent][good];
    }
  }
  for (int piece = 0; problem.ips_divisor && piece < size_; ++piece) {
    for (int agent = 0; agent < size_; ++agent) {
      if (!needs.is_ips(agent, pieces, piece, partition.values[piece * size_ + agent])) {
        partition.takers[piece] &= ~bit(agent);
      }
    }
  }
  return partition;
}

void Judge::examine(const Owners& pieces) {
  tick(size_ * problem.goods);
  const Partition partition = evaluate(pieces);
  hand_out(partition, 0, partition.takers, 0);
}

void Judge::examine_allocation(const Owners& owners) {
  tick(size_ * problem.goods);
  Partition partition = evaluate(owners);
  for (int agent = 0; agent < size_; ++agent) partition.takers[agent] &= bit(agent);
  hand_out(partition, size_, partition.takers, 0);
}

void Judge::hand_out(const Partition& partition, int piece, std::vector<Mask> takers, Mask served) {
  tick(size_ * size_);
  if (!narrow(partition.values.data(), partition.needs.data(), takers.data())) return;
  if (piece >= partition.used) {
    if (!is_met_by(best_)) return;
    Owners owners;
    for (const int holding : partition.pieces) owners.push_back(lowest(takers[holding]));
    send(&owners);
    return;
  }
  std::vector<int> candidates;
  for (const int agent : Members{takers[piece]}) {
    if (earlier_twins_[agent] & ~served) continue;
    const bool is_best = has_gains_ && best_matching_.piece_of(agent) == piece;
    candidates.insert(is_best ? candidates.begin() : candidates.end(), agent);
  }
  for (const int agent : candidates) {
    takers[piece] = bit(agent);
    hand_out(partition, piece + 1, takers, served | bit(agent));
  }
}

}  // namespace fairconn
