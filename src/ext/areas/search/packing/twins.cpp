#include "areas/search/packing/twins.hpp"

namespace dflpb::areas {

using namespace settings;

Twins::Twins(const Context& context, EditablePlan& editable, Random& random, Effort& effort)
    : context_(context),
      model_(context.model),
      editable_(editable),
      random_(random),
      effort_(effort),
      twins_(context.departments),
      rise_(context.periods) {
  const int count = context.departments;
  const double* areas = &model_.area[model_.at(random.below(context.periods), 0)];
  for (int i = 0; i < count; ++i) {
    for (int k = 0; k < count; ++k) {
      if (k != i && areas[i] == areas[k] && areas[i] > 0) twins_[i].push_back(k);
    }
  }
}

bool Twins::may_take(int t, int i, const Rect& rect) const {
  return !rect.empty() && !editable_.rect(t, i).empty() &&
         context_.shape(t, i).allows(rect, context_.rounding);
}

// Of department i, if it stood where k does.
void Twins::add_handling(int i, int k) {
  for (int t = 0; t < context_.periods; ++t) {
    const Ends *ends = editable_.ends(t), from = ends[i], to = model_.ends(i, editable_.rect(t, k));
    double rise = 0;
    for (const Leg& leg : context_.handling.legs(i)) {
      const Ends& other = ends[leg.other];
      const double flow = leg.other == k ? 0 : context_.handling.flow(leg, {t, t});
      rise += flow * (context_.handling.length(leg, to, other) -
                      context_.handling.length(leg, from, other));
    }
    rise_[t] += rise;
  }
  effort_.add(context_.periods *
              (kCostWork + kTwinLegWork * double(context_.handling.legs(i).size())));
}

// At the start of period t.
double Twins::spend_rise(int t, int i, int k, bool was_exchanged, bool is_exchanged) const {
  const Rect* before = model_.layout_before(editable_.plan().data(), t);
  if (!before) return 0;
  double rise = 0;
  for (const auto& [own, other] : {std::pair(i, k), std::pair(k, i)}) {
    rise += model_.move_cost(t, own, before[was_exchanged ? other : own],
                             editable_.rect(t, is_exchanged ? other : own)) -
            model_.move_cost(t, own, before[own], editable_.rect(t, own));
  }
  return rise;
}

// Kadane's scan: the best span that ends at t either begins there or extends the best before it.
bool Twins::exchange(int i, double allowed, double spend_price) {
  if (twins_[i].empty()) return false;
  const int k = twins_[i][random_.below(int(twins_[i].size()))], periods = context_.periods;
  std::fill(rise_.begin(), rise_.end(), 0);
  add_handling(i, k), add_handling(k, i);
  const auto moves_rise = [&](int t, bool was_exchanged, bool is_exchanged) {
    if (t == periods) return 0.0;
    const double spend = spend_rise(t, i, k, was_exchanged, is_exchanged);
    return editable_.spending().rise(spend_price, t, spend);
  };
  Span best{0, -1}, open;
  double least = allowed, rise = kInfinity;
  for (int t = 0; t < periods; ++t) {
    if (!may_take(t, i, editable_.rect(t, k)) || !may_take(t, k, editable_.rect(t, i))) {
      rise = kInfinity;
      continue;
    }
    const double begun = moves_rise(t, false, true);
    if (rise < kInfinity) rise += moves_rise(t, true, true);
    if (begun < rise) rise = begun, open.first = t;
    rise += rise_[t], open.last = t;
    const double ended = rise + moves_rise(t + 1, true, false);
    if (ended < least) least = ended, best = open;
  }
  for (int t = best.first; t <= best.last; ++t) {
    const Rect one = editable_.rect(t, i), other = editable_.rect(t, k);
    editable_.set(i, {t, t}, other), editable_.set(k, {t, t}, one);
    effort_.add(kLiftWork);
  }
  return !best.empty();
}

}  // namespace dflpb::areas
