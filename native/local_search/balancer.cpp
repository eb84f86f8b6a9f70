#include "local_search/balancer.hpp"

#include <numeric>

namespace fairconn::search {
namespace {

constexpr int kMostLoose = 34;  // two lists of 2^17 sums take a few milliseconds
constexpr int kPatiencePerPiece = 30;

// A good that is worth more than an even share fills a piece by itself.
Amount even_share(Amounts row, int pieces) {
  Amount total = std::accumulate(row.begin(), row.end(), 0.0);
  std::make_heap(row.begin(), row.end());
  for (; pieces > 1 && !row.empty() && row.front() * pieces > total; --pieces) {
    total -= row.front();
    std::pop_heap(row.begin(), row.end());
    row.pop_back();
  }
  return static_cast<Amount>(static_cast<std::int64_t>(total) / pieces);
}

}  // namespace

Balancer::Balancer(Context& context)
    : context_(context),
      question_(context.question),
      random_(context.random),
      partition_(context),
      resplitter_(context, partition_),
      even_share_(even_share(question_.rows[0], question_.agents())),
      reached_(question_.agents()),
      first_step_(question_.agents()) {
  // With this many numbers, most sums of a typical good's size can be met exactly.
  const int bits = static_cast<int>(-std::log2(context.standard.per_good(0)));
  enough_loose_ = std::clamp(bits + 6, 12, kMostLoose);
}

Amount Balancer::ceiling() const {
  if (question_.aim != Aim::kLeastRatio) return even_share_;
  const double factor = *std::min_element(question_.aim_factor.begin(), question_.aim_factor.end());
  return std::min(even_share_, std::ceil(context_.standard.terms.bound / factor));
}

void Balancer::load(const Owners& owners) {
  partition_.load(owners);
  values_.assign(question_.agents(), 0.0);
  for (int good = 0; good < question_.goods(); ++good) {
    values_[owners[good]] += question_.rows[0][good];
  }
  note_record();
}

void Balancer::note_record() {
  const Amount least = *std::min_element(values_.begin(), values_.end());
  if (least <= best_least_) return;
  best_least_ = least;
  best_ = partition_.pieces();
  context_.spend(best_.size());
  if (question_.envy.any() || question_.ips_divisor > 0) return;
  const double score = context_.standard.score(values_);
  if (context_.is_record(score) && context_.standard.met_by(values_)) context_.record(best_, score);
}

// A neighbouring piece on a short way to one above the level, or now and then any neighbour.
int Balancer::donor_for(int piece, Amount level) {
  const int pieces = question_.agents();
  if (question_.graph.complete || partition_.members(piece).empty()) {
    int donor = random_.below(pieces);
    int tries = random_.one_in(2) ? pieces : 0;
    while (tries-- > 0 && values_[donor] <= level) donor = random_.below(pieces);
    return donor;
  }
  const bool any_will_do = random_.one_in(4);
  reached_.clear();
  reached_.add(piece);
  queue_.assign(1, piece);
  first_step_[piece] = piece;
  for (std::size_t head = 0; head < queue_.size(); ++head) {
    const std::size_t known = queue_.size();
    for (const int good : partition_.members(queue_[head])) {
      for (const int near : question_.graph.neighbours[good]) {
        const int next = partition_.piece_of(near);
        if (reached_.has(next)) continue;
        reached_.add(next);
        first_step_[next] = head == 0 ? next : first_step_[queue_[head]];
        queue_.push_back(next);
        std::swap(queue_.back(), queue_[known + random_.below(queue_.size() - known)]);
      }
      context_.spend(2 * question_.graph.neighbours[good].size());
    }
    for (std::size_t place = known; place < queue_.size(); ++place) {
      if (any_will_do || values_[queue_[place]] > level) return first_step_[queue_[place]];
    }
  }
  return first_step_[random_.pick(queue_)];
}

void Balancer::resplit(int piece, int donor, Amount level, double temperature) {
  const Amount own = values_[piece], both = own + values_[donor];
  // Between these, the two together lack as little as they can.
  const Amount low = std::min(level, both - level), high = std::max(level, both - level);
  const Amount ideal = both >= 2 * level ? both / 2 : std::min(level, both);
  Amount value = own;
  if (partition_.members(piece).empty() || random_.one_in(2)) {
    value += resplitter_.recombine(piece, donor, ideal / std::max(both, 1.0));
  }
  value += resplitter_.shift_border(piece, donor, ideal - value);
  // A deficit is worth passing on only if nearly all of it goes.
  const Amount least = both >= 2 * level ? low : std::max(low, (own + ideal) / 2);
  value += resplitter_.fine_tune(piece, donor, {least - value, high - value, ideal - value},
                                 enough_loose_);

  // So far outside that range may the piece end up: as far as it was, and a little farther.
  const Amount leeway =
      positive_part(std::max(low - own, own - high)) + random_.exponential(temperature);
  const auto is_fine = [&] { return low - leeway <= value && value <= high + leeway; };
  if (!question_.graph.complete && (value == own || !is_fine())) {
    const Amount lowest = low - leeway - value, highest = high + leeway - value;
    value += resplitter_.gamble(piece, donor, lowest, highest, enough_loose_);
  }
  if (!is_fine()) return partition_.undo();
  partition_.keep();
  values_[piece] = value;
  values_[donor] = both - value;
  note_record();
}

// Until every piece has reached the level, or their total lack has long ceased to fall.
void Balancer::strive_for(Amount level, std::int64_t until) {
  const int pieces = question_.agents();
  const double warmth = random_.log_uniform(0.03, 1);
  Amount least_lack = kInfinity;
  for (int idle = 0; idle < kPatiencePerPiece * pieces; ++idle) {
    Amount lack = 0;
    poor_.clear();
    for (int piece = 0; piece < pieces; ++piece) {
      if (values_[piece] < level) poor_.push_back(piece);
      lack += positive_part(level - values_[piece]);
    }
    context_.spend(50 + 3 * pieces);
    if (poor_.empty() || context_.work() > until) return;
    if (lack < least_lack) idle = 0;
    least_lack = std::min(least_lack, lack);
    // Redrawing other borders too gives the poor new neighbours.
    const int piece = random_.one_in(4) ? random_.below(pieces) : random_.pick(poor_);
    const int donor = donor_for(piece, level);
    if (donor != piece) resplit(piece, donor, level, warmth * least_lack / poor_.size());
  }
  // Lower the level step by step, and from the lowest go back to the ceiling.
  ambition_ = ambition_ * (ceiling() - best_least_) <= 1 || ambition_ < 0.01 ? 1 : ambition_ / 4;
}

void Balancer::run(std::int64_t work) {
  const std::int64_t until = context_.work() + work;
  while (context_.work() < until && !is_done()) {
    strive_for(best_least_ + std::ceil(ambition_ * (ceiling() - best_least_)), until);
  }
}

}  // namespace fairconn::search
