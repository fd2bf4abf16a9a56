#include "locations/search/groups/exchanger.hpp"

#include "locations/search/anneal/self_check.hpp"

namespace dflpb {

namespace {

// From 0 to 1: how well two groups suit an exchange.
double group_fit(const Grouping::Group& one, const Grouping::Group& other) {
  const auto [small, large] = std::minmax(one.size, other.size);
  if (one.overlaps(other) || large > kLargestGroup) return 0;
  const double likeness = double(small) / large, clarity = one.clarity * other.clarity;
  return clarity * clarity * portable_power(likeness, kLikeSizePower);
}

}  // namespace

Exchanger::Exchanger(const ScaledModel<float>& slots, Annealer& annealer, Random& random)
    : slots_(slots),
      table_(slots),
      grouping_(table_, random),
      annealer_(annealer),
      random_(random) {
  const double n = table_.size();
  annealer.add_work(n * (kGroupingWork * n + kSwapWork.at(n * n)));
  const auto& groups = grouping_.groups;
  double sum = 0;
  for (size_t a = 0; a < groups.size(); ++a) {
    for (size_t b = 0; b < a; ++b) {
      const double fit = group_fit(groups[a], groups[b]);
      if (fit < kLeastFit) continue;
      pairs_.push_back({groups[a], groups[b]});
      odds_.push_back(sum += fit);
    }
  }
}

Exchanger::Trial Exchanger::step(double threshold) {
  const double draw = random_.uniform() * odds_.back();
  const Pair& pair = pairs_[std::upper_bound(odds_.begin(), odds_.end() - 1, draw) - odds_.begin()];
  members_.clear();
  for (const Group& group : {pair.one, pair.other}) {
    members_.insert(members_.end(), grouping_.order.begin() + group.first,
                    grouping_.order.begin() + group.end());
  }
  part_.cut(table_, members_);
  annealer_.add_work(kPartWork.at(part_.size() * part_.size()));

  Trial trial = cross_over(pair.one.size);
  trial.change += descend(0, pair.one.size);
  trial.change += descend(pair.one.size, part_.size());
  if (trial.change < threshold) {
    const Plan before = kChecked ? places() : Plan();
    table_.paste(part_, members_);
    annealer_.add_work(trial.swaps * kSwapWork.at(table_.size() * table_.size()));
    DFLPB_ASSERT(changes_by(slots_, before, places(), trial.change, swaps_));
  }
  return trial;
}

// Swaps members below `split` with the others, each once, cheapest first. So those that are bound
// to one that has gone follow it, and to the places beside it.
Exchanger::Trial Exchanger::cross_over(int split) {
  Trial trial;
  ones_.clear(), others_.clear();
  for (int u = 0; u < part_.size(); ++u) (u < split ? ones_ : others_).push_back(u);
  while (!ones_.empty() && !others_.empty()) {
    float least = SwapTable::kBarred;
    int *one = nullptr, *other = nullptr;
    for (int& u : ones_) {
      for (int& v : others_) {
        const float mine = part_.change(u, v);
        if (mine < least) least = mine, one = &u, other = &v;
      }
    }
    annealer_.add_work(kChangeWork * double(ones_.size() * others_.size()));
    if (!one) break;
    trial.change += swap(*one, *other);
    trial.barrier = std::max(trial.barrier, trial.change);
    ++trial.swaps;
    *one = ones_.back(), *other = others_.back();
    ones_.pop_back(), others_.pop_back();
  }
  return trial;
}

double Exchanger::descend(int first, int end) {
  double change = 0;
  for (int sweep = 0; sweep < kSettlingSweeps; ++sweep) {
    const double before = change;
    for (int u = first; u < end; ++u) {
      for (int v = first; v < u; ++v) {
        if (part_.change(u, v) < 0) change += swap(u, v);
      }
    }
    annealer_.add_work(kChangeWork * (end - first) * (end - first) / 2);
    if (change == before) break;
  }
  return change;
}

double Exchanger::swap(int u, int v) {
  const float change = part_.change(u, v);
  part_.swap(u, v);
  ++swaps_;
  annealer_.add_work(kSwapWork.at(part_.size() * part_.size()));
  return change;
}

}  // namespace dflpb
