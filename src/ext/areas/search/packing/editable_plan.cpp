#include "areas/search/packing/editable_plan.hpp"

namespace dflpb::areas {

EditablePlan::EditablePlan(const Context& context, Plan plan)
    : context_(context),
      model_(context.model),
      plan_(std::move(plan)),
      former_(plan_),
      until_(plan_.size()),
      turn_(context.departments),
      spending_(context, plan_),
      index_(context),
      ends_(plan_.size()) {
  for (int i = 0; i < context.departments; ++i) mark_stays(i), list_stays(i);
  former_until_ = until_;
  former_handling_ = handling_ = count_handling();
}

double EditablePlan::count_handling() const {
  double handling = 0;
  std::vector<FixedLeg> legs;
  for (int i = 0; i < context_.departments; ++i) {
    for (int t = 0; t < context_.periods; t = stays_until(t, i) + 1) {
      if (rect(t, i).empty()) continue;
      find_legs(i, {t, stays_until(t, i)}, legs);
      handling += handling_at(model_.ends(i, rect(t, i)), legs) / 2;
    }
  }
  return handling;
}

bool EditablePlan::is_true() const {
  const double scale = context_.pull * context_.departments * model_.length();
  return std::abs(evaluate(model_, plan_.data()) - cost()) <= 1e-6 * (scale + spending_.cost()) &&
         spending_.is_true(plan_);
}

void EditablePlan::mark_stays(int i) {
  for (int t = context_.periods - 1; t >= 0; --t) {
    const bool stays = t < context_.life(t, i).last && rect(t, i) == rect(t + 1, i);
    until_[model_.at(t, i)] = stays ? stays_until(t + 1, i) : t;
  }
}

void EditablePlan::list_stays(int i) {
  index_.remove(i);
  for (int t = 0; t < context_.periods; ++t) ends_[model_.at(t, i)] = model_.ends(i, rect(t, i));
  for (int t = 0; t < context_.periods; t = stays_until(t, i) + 1) {
    if (!rect(t, i).empty()) index_.add(i, {t, stays_until(t, i)}, rect(t, i));
  }
}

const Rect* EditablePlan::before(int i, Span span) const {
  const Rect* layout = model_.layout_before(plan_.data(), span.first);
  return layout && !layout[i].empty() ? layout + i : nullptr;
}

const Rect* EditablePlan::after(int i, Span span) const {
  const int t = span.last + 1;
  return t < context_.periods && !rect(t, i).empty() ? &rect(t, i) : nullptr;
}

void EditablePlan::find_legs(int i, Span span, std::vector<FixedLeg>& legs) const {
  legs.clear();
  for (const Leg& leg : context_.handling.legs(i)) {
    for (int t = span.first; t <= span.last;) {
      const int last = std::min(stays_until(t, leg.other), span.last);
      const Rect& other = rect(t, leg.other);
      if (!other.empty())
        legs.push_back({other.at(model_.end_shares[leg.other][leg.other_end]),
                        context_.handling.flow(leg, {t, last}), leg.own_end});
      t = last + 1;
    }
  }
}

double EditablePlan::handling_rise(int i, Span span, const Rect& from, const Rect& to) const {
  const Handling& handling = context_.handling;
  const Ends was = model_.ends(i, from), now = model_.ends(i, to);
  double rise = 0;
  for (const Leg& leg : context_.handling.legs(i)) {
    for (int t = span.first; t <= span.last;) {
      const int last = std::min(stays_until(t, leg.other), span.last);
      const Ends& other = ends(t)[leg.other];
      rise += context_.handling.flow(leg, {t, last}) *
              (handling.length(leg, now, other) - handling.length(leg, was, other));
      t = last + 1;
    }
  }
  return rise;
}

bool EditablePlan::keeps_spacings(int i, Span span, const Rect& rect) const {
  bool keeps = true;
  each_spaced(i, span, [&](const Rect& other, double gap) {
    keeps = keeps && overlap(rect, other) + gap <= model_.slack() - context_.rounding;
  });
  return keeps;
}

bool EditablePlan::keeps_spacings() const {
  for (const int i : touched_) {
    for (int t = 0; t < context_.periods && !model_.spacings[i].empty(); ++t) {
      const bool is_new = !rect(t, i).empty() && rect(t, i) != former_[model_.at(t, i)];
      if (is_new && !keeps_spacings(i, {t, t}, rect(t, i))) return false;
    }
  }
  return true;
}

void EditablePlan::set(int i, Span span, const Rect& rect) {
  if (!turn_[i]) {
    touched_.push_back(i);
    turn_[i] = int(touched_.size());
  }
  for (int t = span.first; t <= span.last; ++t) plan_[model_.at(t, i)] = rect;
  mark_stays(i);
}

bool EditablePlan::is_changed() const {
  for (const int i : touched_) {
    for (int t = 0; t < context_.periods; ++t) {
      if (model_.moves(rect(t, i), former_[model_.at(t, i)])) return true;
    }
  }
  return false;
}

// Each period's change is counted from the departments that changed in it, each pair once.
void EditablePlan::settle(Effort& effort) {
  const auto same_until = [&](size_t at) { return std::min(until_[at], former_until_[at]); };
  for (const int i : touched_) {
    effort.add(settings::kLiftWork +
               settings::kLegWork * double(context_.periods + context_.handling.legs(i).size()));
    for (int first = 0; first < context_.periods; first = same_until(model_.at(first, i)) + 1) {
      const size_t own = model_.at(first, i);
      if (const Rect* before = model_.layout_before(plan_.data(), first)) {
        const Rect& was_before = model_.layout_before(former_.data(), first)[i];
        spending_.add(first, model_.move_cost(first, i, before[i], plan_[own]) -
                                 model_.move_cost(first, i, was_before, former_[own]));
      }
      if (plan_[own] == former_[own]) continue;
      const int last = same_until(own);
      const Ends now = model_.ends(i, plan_[own]);
      for (const Leg& leg : context_.handling.legs(i)) {
        for (int t = first; t <= last;) {
          const size_t at = model_.at(t, leg.other);
          const Span shared{t, std::min(same_until(at), last)};
          const bool is_counted =
              turn_[leg.other] && turn_[leg.other] < turn_[i] && plan_[at] != former_[at];
          if (!is_counted) {
            const Ends others = model_.ends(leg.other, plan_[at]);
            double longer = 0;
            if (!plan_[own].empty() && !plan_[at].empty())
              longer = context_.handling.length(leg, now, others);
            if (!former_[own].empty() && !former_[at].empty())
              longer -= context_.handling.length(leg, ends_[own], ends_[at]);
            handling_ += context_.handling.flow(leg, shared) * longer;
          }
          t = shared.last + 1;
        }
      }
    }
  }
}

void EditablePlan::commit() {
  for (const int i : touched_) {
    for (size_t at = i; at < plan_.size(); at += context_.departments) {
      former_[at] = plan_[at], former_until_[at] = until_[at];
    }
    turn_[i] = 0;
    list_stays(i);
  }
  touched_.clear();
  former_handling_ = handling_;
  spending_.commit();
}

void EditablePlan::undo() {
  if (touched_.empty()) return;
  for (const int i : touched_) {
    for (size_t at = i; at < plan_.size(); at += context_.departments) {
      plan_[at] = former_[at], until_[at] = former_until_[at];
    }
    turn_[i] = 0;
  }
  touched_.clear();
  handling_ = former_handling_;
  spending_.undo();
}

}  // namespace dflpb::areas
