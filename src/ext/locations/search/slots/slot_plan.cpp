#include "locations/search/slots/slot_plan.hpp"

#include <numeric>

#include "locations/search/slots/self_check.hpp"

namespace dflpb {

SlotPlan::SlotPlan(const RoundedModel& source, const Plan& plan, double closed_price)
    : rounded(source),
      prices(rounded.weight, rounded.limit, rounded.model.carry_over, rounded.usual_charge),
      location(rounded.locations),
      occupant(location.size() * rounded.depth, rounded.departments),
      origin(occupant.size()),
      shift(occupant.size()),
      rate(occupant.size()),
      flow(size_t(rounded.departments + 1) * rounded.stages * rounded.width),
      slot_flow(rounded.distance.size()),
      distance(rounded.distance),
      slots_(size_t(rounded.departments + 1) * (rounded.depth + 1)),
      first_occupant_(rounded.locations, rounded.departments),
      spend_(rounded.stages),
      closed_price_(closed_price) {
  const size_t n = rounded.departments, width = rounded.width, half = rounded.half;
  std::iota(location.begin(), location.end(), 0);
  slot_at = location;
  for (size_t i = 0; i < rounded.model.initial.size(); ++i) {
    first_occupant_[own_slots(i)[-1] = rounded.model.initial[i]] = int32_t(i);
  }
  for (int t = 0; t < rounded.stages; ++t) {
    const int32_t* layout = &plan[t * n];
    for (size_t i = 0; i < n; ++i) {
      seat(t, int(i), layout[i]);
      spend_[t] += rounded.charge(t, i, slots_of(i)[t - 1], layout[i]);
      int16_t *mine = &flow[(i * rounded.stages + t) * width], *sum = &slot_flow[layout[i] * width];
      for (const auto& tie : rounded.ties(t, i)) {
        const size_t slot = layout[tie.other];
        sum[slot] += mine[slot] = tie.flow;
        if (width > half) sum[half + slot] += mine[half + slot] = tie.skew_flow;
      }
    }
  }
  offered_spend_ = spend_;
  priced_spend_ = prices.cost(spend_);
  fits_ = prices.settle(spend_);
}

Plan SlotPlan::plan() const {
  const size_t n = rounded.departments;
  Plan plan(rounded.stages * n);
  for (size_t i = 0; i < n; ++i) {
    for (int t = 0; t < rounded.stages; ++t) plan[t * n + i] = location[slots_of(i)[t]];
  }
  return plan;
}

void SlotPlan::adapt_prices() {
  prices.adapt(spend_);
  priced_spend_ = prices.cost(spend_);
  prices.settle(spend_);
}

void SlotPlan::keep_if_best() {
  if (fits_ && cost_ < best_cost_) best_cost_ = cost_, best_ = plan();
}

bool SlotPlan::offer(const Exchange& exchange) {
  const auto [a, b, span, handling, threshold] = exchange;
  if (!is_allowed(exchange)) return false;
  const bool whole_slots = span.length() == rounded.stages;
  const double closed = rounded.closed.empty() ? 0 : closed_price_ * closed_change(exchange);
  if (closed > 0 && !(handling + closed < threshold)) return false;
  double change = handling;
  if (!whole_slots || !rounded.model.initial.empty() || !rounded.trips.empty()) {
    count_spend(exchange);
    const double priced = prices.cost(offered_spend_);
    if (!(handling + closed + (priced - priced_spend_) < threshold)) return false;
    for (int t = 0; t < rounded.stages; ++t) {
      change += rounded.weight[t] * (offered_spend_[t] - spend_[t]);
    }
    spend_.swap(offered_spend_);
    priced_spend_ = priced;
    fits_ = prices.settle(spend_);
  }
  const Plan before = kChecked ? plan() : Plan();
  if (whole_slots) {
    move_slots(a, b);
  } else {
    for (int t = span.first; t <= span.last; ++t) swap_occupants(t, a, b);
  }
  DFLPB_ASSERT(changes_by(rounded, before, plan(), change));
  cost_ += change + closed;
  return true;
}

bool SlotPlan::is_allowed(const Exchange& exchange) const {
  if (rounded.model.allowed.empty()) return true;
  for (int t = exchange.span.first; t <= exchange.span.last; ++t) {
    for (const auto& [from, to] :
         {std::pair(exchange.a, exchange.b), std::pair(exchange.b, exchange.a)}) {
      const int i = occupant[from * rounded.depth + t];
      if (i < rounded.departments && !rounded.model.allows(i, location[to])) return false;
    }
  }
  return true;
}

int SlotPlan::closed_change(const Exchange& exchange) const {
  const auto occupants = [&](int slot) { return &occupant[slot * rounded.depth]; };
  int change = 0;
  for (const auto& [slot, other] :
       {std::pair(exchange.a, exchange.b), std::pair(exchange.b, exchange.a)}) {
    const int32_t *leaving = occupants(slot), *coming = occupants(other);
    for (const auto& route : rounded.closed[location[slot]]) {
      const int end = slot_at[route.to];
      if (end == other && other < slot) continue;  // it is in both lists
      const int32_t *before = occupants(end), *after = end == other ? leaving : before;
      for (int t = exchange.span.first; t <= exchange.span.last; ++t) {
        change += rounded.uses(route, t, coming[t], after[t]) -
                  rounded.uses(route, t, leaving[t], before[t]);
      }
    }
  }
  return change;
}

// The moves into a stage change for those who are exchanged in it, or in the stage before.
void SlotPlan::count_spend(const Exchange& exchange) {
  const auto [first, last] = exchange.span;
  const size_t depth = rounded.depth;
  std::copy(spend_.begin(), spend_.end(), offered_spend_.begin());
  int a0 = -1, b0 = -1;  // the slots that are exchanged in the stage before
  for (int t = first; t <= last + 1 && t < rounded.stages; ++t) {
    const int a = t <= last ? exchange.a : -1;
    const int b = t <= last ? exchange.b : -1;
    const auto count = [&](int i, int to, int new_to) {
      const int from = slots_of(i)[t - 1], new_from = from == a0 ? b0 : from == b0 ? a0 : from;
      offered_spend_[t] += rounded.charge(t, i, location[new_from], location[new_to]) -
                           rounded.charge(t, i, location[from], location[to]);
    };
    if (a >= 0) count(occupant[a * depth + t], a, b), count(occupant[b * depth + t], b, a);
    for (int slot : {a0, b0}) {
      if (slot < 0) break;
      const int i = occupant[slot * depth + t - 1], to = slots_of(i)[t];
      if (to != a && to != b) count(i, to, to);
    }
    a0 = a, b0 = b;
  }
}

void SlotPlan::move_slots(int a, int b) {
  std::swap(location[a], location[b]);
  for (int slot : {a, b}) {
    slot_at[location[slot]] = slot;
    const int i = first_occupant_[location[slot]];
    if (i < rounded.departments) origin[slots_of(i)[0] * rounded.depth] = own_slots(i)[-1] = slot;
  }
  const size_t half = rounded.half;
#pragma GCC unroll 4
  for (int16_t *row = distance.data(), *end = row + distance.size(); row != end; row += half) {
    std::swap(row[a], row[b]);
  }
}

void SlotPlan::swap_occupants(int t, int a, int b) {
  const int i = occupant[a * rounded.depth + t], k = occupant[b * rounded.depth + t];
  // In turn, and so for a moment both are in one slot.
  carry_flows(t, i, a, b);
  seat(t, i, b);
  carry_flows(t, k, b, a);
  seat(t, k, a);
}

void SlotPlan::seat(int t, int i, int slot) {
  const size_t at = size_t(slot) * rounded.depth + t, own = size_t(i) * rounded.depth + t;
  occupant[at] = i;
  shift[at] = float(rounded.shift[own]);
  rate[at] = float(rounded.rate[own]);
  if (i == rounded.departments) return;
  int32_t* slots = own_slots(i);
  slots[t] = slot;
  origin[at] = slots[t - 1];
  // While a plan is first seated, the next stage has nobody yet.
  const size_t next = size_t(slots[t + 1]) * rounded.depth + t + 1;
  if (t + 1 < rounded.stages && occupant[next] == i) origin[next] = slot;
}

void SlotPlan::carry_flows(int t, int i, int from, int to) {
  const size_t width = rounded.width, half = rounded.half, rows = rounded.stages * width;
  int16_t *const sum = slot_flow.data(), *const stage = &flow[t * width];
  for (const auto& tie : rounded.ties(t, i)) {
    const size_t slot = slots_of(tie.other)[t];
    const auto carry = [&](size_t part, int16_t out, int16_t back) {
      int16_t *theirs = stage + tie.other * rows + part, *their_sum = sum + slot * width + part;
      theirs[from] -= back, theirs[to] += back;
      their_sum[from] -= back, their_sum[to] += back;
      sum[from * width + part + slot] -= out, sum[to * width + part + slot] += out;
    };
    carry(0, tie.flow, tie.flow);
    if (width > half) carry(half, tie.skew_flow, int16_t(-tie.skew_flow));
  }
}

}  // namespace dflpb
