#include "locations/search/lists/list_walker.hpp"

#include <utility>

#include "locations/search/anneal/self_check.hpp"

namespace dflpb {

namespace {

constexpr double kRoundedTerms = 30;  // that a prediction is off by, at most, in each stage

// In [0, count), from 16 of a draw's bits.
size_t pick(uint64_t draw, int shift, size_t count) {
  return (draw >> shift & 0xffff) * count >> 16;
}

}  // namespace

template <bool kStaged>
ListWalker<kStaged>::ListWalker(const FlowLists& lists, const Nearest& nearest, const Plan& plan)
    : lists_(lists),
      scaled_(lists.scaled),
      nearest_(nearest),
      n_(scaled_.departments),
      budget_(lists.weight, lists.limit, scaled_.model.carry_over),
      spend_(stages()),
      place_(size_t(n_ + 1) * stages()),
      initial_(scaled_.initial),
      occupant_(size_t(scaled_.locations) * stages(), n_),
      handling_(place_.size()),
      mutual_(place_.size()),
      is_partner_(n_ + 1),
      fixed_(place_.size()),
      rate_(place_.size()),
      opening_(stages()),
      within_(stages()),
      closing_(stages()),
      added_spend_(stages()),
      reach_(double(nearest[0].size())) {
  initial_.resize(n_ + 1);
  for (int t = 0; t < stages(); ++t) {
    for (int i = 0; i < n_; ++i) {
      const int here = places(i)[t] = plan[size_t(t) * n_ + i];
      occupant_[size_t(here) * stages() + t] = i;
      spend_[t] += lists_.charge(t, i, t ? places(i)[t - 1] : initial_[i], here);
    }
  }
  for (int i = 0; i < n_; ++i) cost_handling(i);
}

template <bool kStaged>
Plan ListWalker<kStaged>::plan() const {
  Plan plan;
  for (int t = 0; t < stages(); ++t) {
    for (int i = 0; i < n_; ++i) plan.push_back(place_[size_t(i) * stages() + t]);
  }
  return plan;
}

template <bool kStaged>
double ListWalker<kStaged>::cost() const {
  double total = 0;
  for (int i = 0, row = 0; i < n_; ++i) {
    for (int t = 0; t < stages(); ++t, ++row) {
      const int before = t ? place_[row - 1] : initial_[i];
      total += handling_[row] / 2 + lists_.weight[t] * lists_.charge(t, i, before, place_[row]);
    }
  }
  return total;
}

// Going by locations, one visit finds in the cache the distances that the last one read.
template <bool kStaged>
void ListWalker<kStaged>::sweep(const ListConditions& conditions, Annealer& annealer,
                                Random& random) {
  set_prices(conditions);
  to_partners_ = annealer.uses("lists.partners"), to_own_ = annealer.uses("lists.returns");
  annealer.add_work(kRowWork * double(place_.size()));
  tried_ = taken_ = 0;
  const int stage = random.below(stages());
  for (int location = 0; location < scaled_.locations && !annealer.stopped(); ++location) {
    const int i = occupant_[size_t(location) * stages() + stage];
    if (i == n_ || scaled_.pinned[i]) continue;
    visit(i, float(conditions.temperature), random);
    annealer.add_work(std::exchange(work_, 0));
  }
  reach_ *= taken_ > kTakenShare * tried_ ? kReachStep : 1 / kReachStep;
  reach_ = std::min(std::max(reach_, kLeastReach), double(nearest_[0].size()));
}

template <bool kStaged>
void ListWalker<kStaged>::set_prices(const ListConditions& conditions) {
  prices_ = budget_.steer(spend_, conditions.budget_share, conditions.stiffening);
  const bool by_distance = scaled_.moves_depend_on_location;
  for (int t = 0; t < stages(); ++t) {
    const size_t first = size_t(lists_.first_stages[t]) * scaled_.width;
    for (size_t i = 0; i < size_t(n_); ++i) {
      fixed_[i * stages() + t] =
          float(prices_[t] * (by_distance ? scaled_.fixed : scaled_.shift)[first + i]);
      if (by_distance) rate_[i * stages() + t] = float(prices_[t] * scaled_.rate[first + i]);
    }
  }
}

// A department is offered locations near its own, near those that it has flows with, and those
// that it has at other times.
template <bool kStaged>
void ListWalker<kStaged>::visit(int i, float temperature, Random& random) {
  const auto& ties = lists_.ties[i];
  cost_handling(i);  // afresh, so that rounding does not add up
  for (const auto& tie : ties) mutual_[tie.row] = tie.flow, is_partner_[tie.partner] = true;
  const bool has_initial = !scaled_.initial.empty();
  const int32_t* mine = places(i);
  for (int trial = 0; trial < kVisitProposals; ++trial) {
    const uint64_t draw = random.next();
    size_t stage = pick(draw, 0, stages());
    const bool to_partner = to_partners_ && trial < kPartnerProposals && !ties.empty();
    const bool to_own = to_own_ && trial == kPartnerProposals;
    int location = mine[stage];
    if (to_partner) {
      const auto& tie = ties[pick(draw, 0, ties.size())];
      stage = tie.stage;
      location = nearest_[place_[tie.row]][pick(draw, 16, size_t(kLeastReach))];
    } else if (to_own && stage + 1 < size_t(stages()) && draw >> 63) {
      location = mine[stage + 1];
    } else if (to_own && (stage > 0 || has_initial)) {
      location = stage > 0 ? mine[stage - 1] : initial_[i];
    }
    const bool nearby = location == mine[stage];
    if (nearby) location = nearest_[location][pick(draw, 16, size_t(reach_))];
    const int k = occupant_[size_t(location) * stages() + stage];
    const bool taken =
        propose(i, k, location, temperature * draws_[pick(draw, 32, kExponentialDraws)]);
    tried_ += nearby, taken_ += nearby && taken;
  }
  for (const auto& tie : ties) mutual_[tie.row] = 0, is_partner_[tie.partner] = false;
}

// Adds what i would pay in each stage at these places, if all others stayed. Of a distance's two
// ends, the one that the next proposal shares gives the table's row.
template <bool kStaged>
DFLPB_INLINE void ListWalker<kStaged>::add_handling(int i, const int32_t* at, bool is_visited,
                                                    float* sums) const {
  const size_t width = scaled_.width;
  const int32_t* place = place_.data();
  const float* distance = scaled_.distance.data();
  float sum = 0;
  for (const auto& tie : lists_.ties[i]) {
    const size_t here = at[kStaged ? tie.stage : 0], there = place[tie.row];
    (kStaged ? sums[tie.stage] : sum) +=
        tie.flow * distance[is_visited ? there * width + here : here * width + there];
  }
  if (!kStaged) *sums += sum;
  if (scaled_.skew_flow.empty()) return;
  for (const auto& tie : lists_.skew_ties[i]) {
    sums[tie.stage] += tie.flow * scaled_.skew_distance[at[tie.stage] * width + place[tie.row]];
  }
}

template <bool kStaged>
void ListWalker<kStaged>::cost_handling(int i) {
  float* sums = &handling_[size_t(i) * stages()];
  std::fill_n(sums, stages(), 0);
  add_handling(i, places(i), false, sums);
}

template <bool kStaged>
DFLPB_INLINE bool ListWalker<kStaged>::propose(int i, int k, int location, float threshold) {
  work_ += kListProposalWork.at(stages());
  if (k == n_) {
    std::fill_n(places(k), stages(), location);
  } else if (scaled_.pinned[k]) {
    return false;
  }
  const int32_t *a = places(i), *b = places(k);
  const size_t width = scaled_.width, mine = size_t(i) * stages(), theirs = size_t(k) * stages();

  // Short spans run colder than long ones, or the stages would drift into unrelated layouts.
  const float by_stage = threshold / float(stages());
  float* change = within_.data();
  for (int t = 0; t < stages(); ++t) {
    change[t] = -(handling_[mine + t] + handling_[theirs + t] + by_stage);
  }
  for (int t = 0; is_partner_[k] && t < stages(); ++t) {
    change[t] += 2 * mutual_[theirs + t] * scaled_.distance[a[t] * width + b[t]];
  }
  add_handling(i, b, true, change);
  add_handling(k, a, false, change);
  const double ties = double(lists_.ties[i].size() + lists_.ties[k].size() +
                             lists_.skew_ties[i].size() + lists_.skew_ties[k].size());
  work_ += kListTieWork * ties;
  for (int t = 0; k == n_ && t < stages(); ++t) {
    if (occupant_[size_t(location) * stages() + t] != n_) change[t] = scaled_.kForbidden;
  }
  for (int t = 0; !scaled_.barred.empty() && t < stages(); ++t) {
    change[t] += scaled_.barred[i * width + b[t]] + scaled_.barred[k * width + a[t]];
  }
  if (!kStaged && scaled_.initial.empty()) {
    opening_[0] = change[0];
  } else {
    scaled_.moves_depend_on_location ? add_moves<true>(i, k) : add_moves<false>(i, k);
  }

  const auto choice = best_span();
  if (!choice || !pay_for(i, k, choice->span)) return false;
  const Plan before = kChecked ? plan() : Plan();
  take(i, k, choice->span);
  work_ += kListTakingWork.at(ties);
  DFLPB_ASSERT(changed_by(before, choice->change + double(by_stage) * choice->span.length()));
  return true;
}

template <bool kStaged>
template <bool kByDistance>
DFLPB_INLINE void ListWalker<kStaged>::add_moves(int i, int k) {
  const int32_t *a = places(i), *b = places(k);
  const auto charge = [&](int department, int t, int from, int to) {
    const size_t row = size_t(department) * stages() + t;
    float price = fixed_[row];
    if constexpr (kByDistance)
      price += rate_[row] * scaled_.trip[size_t(from) * scaled_.width + to];
    return price * float(from != to);
  };
  const auto both = [&](int t, int from_i, int to_i, int from_k, int to_k) {
    return charge(i, t, from_i, to_i) + charge(k, t, from_k, to_k);
  };
  opening_[0] = within_[0] + (both(0, initial_[i], b[0], initial_[k], a[0]) -
                              both(0, initial_[i], a[0], initial_[k], b[0]));
  for (int t = 1; t < stages(); ++t) {
    const float now = both(t, a[t - 1], a[t], b[t - 1], b[t]), handling = within_[t];
    opening_[t] = handling + (both(t, a[t - 1], b[t], b[t - 1], a[t]) - now);
    within_[t] = handling + (both(t, b[t - 1], b[t], a[t - 1], a[t]) - now);
    closing_[t] = both(t, b[t - 1], a[t], a[t - 1], b[t]) - now;
  }
}

template <bool kStaged>
DFLPB_INLINE auto ListWalker<kStaged>::best_span() const -> std::optional<Choice> {
  // Most proposals fail, which a first pass finds without branches.
  float open = opening_[0], least = 0;
  for (int t = 1; t < stages(); ++t) {
    least = std::min(least, open + closing_[t]);
    open = std::min(open + within_[t], opening_[t]);
  }
  least = std::min(least, open);
  if (!(least < 0)) return std::nullopt;

  Span span{0, 0};
  open = opening_[0];
  for (int t = 1; t < stages() && open + closing_[t] > least; span.last = t++) {
    if (opening_[t] < open + within_[t]) span.first = t;
    open = std::min(open + within_[t], opening_[t]);
  }
  return Choice{span, least};
}

template <bool kStaged>
bool ListWalker<kStaged>::pay_for(int i, int k, Span span) {
  if (!kChecked && scaled_.limit.empty()) return true;
  const int32_t *a = places(i), *b = places(k);
  const auto added = [&](int department, const int32_t* own, const int32_t* other, int t) {
    const auto before = [&](int at) { return at < 0 ? initial_[department] : own[at]; };
    const auto after = [&](int at) {
      return span.first <= at && at <= span.last ? other[at] : before(at);
    };
    return lists_.charge(t, department, after(t - 1), after(t)) -
           lists_.charge(t, department, before(t - 1), before(t));
  };
  for (int t = 0; t < stages(); ++t) added_spend_[t] = added(i, a, b, t) + added(k, b, a, t);
  if (!budget_.can_afford(spend_, added_spend_)) return false;
  for (int t = 0; t < stages(); ++t) spend_[t] += added_spend_[t];
  return true;
}

template <bool kStaged>
void ListWalker<kStaged>::take(int i, int k, Span span) {
  int32_t *a = places(i), *b = places(k);
  for (int t = span.first; t <= span.last; ++t) {
    std::swap(occupant_[size_t(a[t]) * stages() + t], occupant_[size_t(b[t]) * stages() + t]);
    std::swap(a[t], b[t]);
  }
  const auto tell_partners = [&](const FlowLists::Ties& ties, const Buffer<float>& distance,
                                 const int32_t* now, const int32_t* before) {
    for (const auto& [row, partner, t, flow] : ties) {
      if (int(t) < span.first || int(t) > span.last) continue;
      const size_t width = scaled_.width, there = place_[row];
      handling_[row] +=
          flow * (distance[now[t] * width + there] - distance[before[t] * width + there]);
    }
  };
  tell_partners(lists_.ties[i], scaled_.distance, a, b);
  tell_partners(lists_.ties[k], scaled_.distance, b, a);
  tell_partners(lists_.skew_ties[i], scaled_.skew_distance, a, b);
  tell_partners(lists_.skew_ties[k], scaled_.skew_distance, b, a);
  cost_handling(i), cost_handling(k);
}

// For assertions. The prediction was at today's prices, of which only the weights are true costs.
template <bool kStaged>
bool ListWalker<kStaged>::changed_by(const Plan& before, double predicted) const {
  double dearest = 1;
  for (int t = 0; t < stages(); ++t) {
    predicted -= (prices_[t] - lists_.weight[t]) * added_spend_[t];
    dearest = std::max(dearest, prices_[t]);
  }
  const double slack = dearest * drift(scaled_, 0) / n_ * kRoundedTerms;
  return true_change(scaled_.model, lists_.to_periods(before), lists_.to_periods(plan()))
      .is(predicted / scaled_.scale, slack / scaled_.scale);
}

template class ListWalker<false>;
template class ListWalker<true>;

}  // namespace dflpb
