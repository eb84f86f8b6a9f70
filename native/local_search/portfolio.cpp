#include "local_search/portfolio.hpp"

#include <functional>
#include <optional>

#include "local_search/annealer.hpp"
#include "local_search/balancer.hpp"
#include "local_search/growth.hpp"

namespace fairconn::search {
namespace {

constexpr std::size_t kPoolSize = 8;

// 1, 1, 2, 1, 1, 2, 4, ...: restarts within a logarithmic factor of the best fixed length.
std::int64_t luby(std::int64_t round) {
  std::int64_t span = 1;
  while (span < round) span = 2 * span + 1;
  return span == round ? (span + 1) / 2 : luby(round - span / 2);
}

class Portfolio {
 public:
  Portfolio(Context& context, const std::vector<Owners>& starts)
      : context_(context), question_(context.question), random_(context.random), starts_(starts) {}

  void run() {
    const Owners fresh = grown_allocation(context_);
    if (fresh.empty()) return;
    if (balance_helps()) {
      balancer_.emplace(context_);
      for (const Owners& start : starts_) balancer_->load(start);
      balancer_->load(fresh);
    }
    const double agents = question_.agents();
    const bool can_anneal = agents * (question_.goods() + 6 * agents) <= kMostCells;
    for (std::int64_t round = 1;; ++round) {
      if (balancer_ && !balancer_->is_done()) balance(round);
      if (can_anneal) {
        anneal(round);
      } else if (!balancer_ || balancer_->is_done()) {
        return;
      }
    }
  }

 private:
  bool balance_helps() const {
    return question_.rows.size() == 1 && question_.aim != Aim::kTotal && question_.rank == 0;
  }

  // In moves.
  std::int64_t shortest_run() const {
    const std::int64_t agents = question_.agents();
    return 20 * (question_.goods() + agents * std::min<std::int64_t>(agents, 30));
  }

  void balance(std::int64_t round) {
    if (round > 1 && random_.one_in(4)) {
      const bool afresh = context_.best().empty() || random_.one_in(2);
      balancer_->load(afresh ? grown_allocation(context_) : context_.best());
    }
    // Where there is envy to settle, balance is only a start.
    const int work_per_move = question_.envy.any() ? 300 : 15000;
    balancer_->run(luby(round) * shortest_run() * work_per_move);
    if (balancer_->is_done()) context_.hand_over();
  }

  void anneal(std::int64_t round) {
    if (!annealer_) {
      walk_ = walk_for(context_);
      annealer_.emplace(context_, *walk_);
      for (const Owners& start : starts_) admit(annealer_->start_from(start));
    }
    if (balancer_) admit(annealer_->start_from(balancer_->best()));
    const bool is_opening = round <= 2;
    const double hot = is_opening ? 0.2 : random_.log_uniform(0.04, 2);
    const int care = is_opening || question_.aim == Aim::kNone ? 1 : 3;
    const Schedule schedule{hot, std::min(hot / 5, 0.06), care * luby(round) * shortest_run()};

    const Owners leader = context_.best().empty() ? context_.near_miss() : context_.best();
    const double draw = random_.fraction();
    if (is_opening || draw < 0.35) {
      annealer_->start_from(walk_->fresh_start());
      admit(annealer_->run(schedule));
    } else if (draw < 0.6 && !leader.empty()) {
      annealer_->start_from(leader);
      annealer_->run(schedule);
    } else {
      // A member gives way only to its own descendant, so that the pool stays varied.
      Attempt& member = pool_[random_.below(pool_.size())];
      annealer_->start_from(member.owners);
      member = annealer_->run(schedule);
    }
  }

  void admit(const Attempt& attempt) {
    const auto ties = [&](const Attempt& other) {
      return !attempt.beats(other) && !other.beats(attempt);
    };
    if (std::any_of(pool_.begin(), pool_.end(), ties)) return;
    if (pool_.size() < kPoolSize) return pool_.push_back(attempt);
    Attempt& worst = *std::max_element(pool_.begin(), pool_.end(), std::mem_fn(&Attempt::beats));
    if (attempt.beats(worst)) worst = attempt;
  }

  Context& context_;
  const Question& question_;
  Random& random_;
  const std::vector<Owners>& starts_;
  std::optional<Balancer> balancer_;
  std::unique_ptr<Walk> walk_;
  std::optional<Annealer> annealer_;
  std::vector<Attempt> pool_;
};

}  // namespace

void run_portfolio(Context& context, const std::vector<Owners>& starts) {
  Portfolio(context, starts).run();
}

}  // namespace fairconn::search
