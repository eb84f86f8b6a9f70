#include "local_search/portfolio.hpp"

#include <optional>

#include "local_search/annealer.hpp"
#include "local_search/balancer.hpp"
#include "local_search/growth.hpp"
#include "local_search/tune.hpp"

namespace fairconn::search {
namespace {

// 1, 1, 2, 1, 1, 2, 4, ...: restarts within a logarithmic factor of the best fixed length.
std::int64_t luby(std::int64_t round) {
  std::int64_t span = 1;
  while (span < round) span = 2 * span + 1;
  return span == round ? (span + 1) / 2 : luby(round - span / 2);
}

class Portfolio {
 public:
  Portfolio(Session& session, const std::vector<Owners>& starts)
      : session_(session), question_(session.question), random_(session.random), starts_(starts) {}

  void run() {
    const Owners fresh = grown_allocation(session_);
    if (fresh.empty()) return;
    if (balance_helps()) {
      balancer_.emplace(session_);
      for (const Owners& start : starts_) balancer_->load(start);
      balancer_->load(fresh);
    }
    const double agents = question_.agents();
    const bool can_anneal = agents * (question_.goods() + 6 * agents) <= kMostCells;
    for (std::int64_t round = 1;; ++round) {
      const bool balances = balancer_ && !balancer_->is_done();
      if (!balances && !can_anneal) return;
      if (balances) balance(luby(round));
      if (can_anneal) anneal(round);
    }
  }

 private:
  bool balance_helps() const {
    return question_.rows.size() == 1 && question_.aim != Aim::kTotal && question_.rank == 0;
  }

  std::int64_t shortest_run() const {
    return static_cast<std::int64_t>(TUNE(LEN, 20) * (question_.goods() + question_.agents() * question_.agents()));
  }

  void balance(std::int64_t length) {
    if (random_.one_in(4) && annealer_) {
      const bool afresh = session_.best().empty() || random_.one_in(2);
      balancer_->load(afresh ? grown_allocation(session_) : session_.best());
    }
    balancer_->run(length * shortest_run() * TUNE(BAL, 1000));
    if (balancer_->is_done()) session_.hand_over();
  }

  void anneal(std::int64_t round) {
    if (!annealer_) {
      walk_ = walk_for(session_);
      annealer_.emplace(session_, *walk_);
      for (const Owners& start : starts_) annealer_->start_from(start);
    }
    if (balancer_) annealer_->start_from(balancer_->best());
    const Owners& known = session_.best().empty() ? session_.near_miss() : session_.best();
    const bool continues = round > 1 && !known.empty() && random_.fraction() < TUNE(CONT, 0.5);
    annealer_->start_from(continues ? Owners(known) : walk_->fresh_start());
    const double hot = random_.log_uniform(TUNE(HOT0, 0.1), TUNE(HOT1, 1));
    annealer_->run({hot, hot * TUNE(COLD, 0.2), luby(round) * shortest_run()});
  }

  Session& session_;
  const Question& question_;
  Random& random_;
  const std::vector<Owners>& starts_;
  std::optional<Balancer> balancer_;
  std::unique_ptr<Walk> walk_;
  std::optional<Annealer> annealer_;
};

}  // namespace

void run_portfolio(Session& session, const std::vector<Owners>& starts) {
  Portfolio(session, starts).run();
}

}  // namespace fairconn::search
