#include "areas/search/jostling/soft_plan.hpp"

#include "areas/model/rules.hpp"
#include "base/check.hpp"

namespace dflpb::areas {

using namespace settings;

SoftPlan::SoftPlan(const Context& context, Plan& plan, Random& random, Effort& effort)
    : context_(context),
      model_(context.model),
      plan_(plan),
      random_(random),
      effort_(effort),
      table_(context, plan),
      spending_(context, plan) {
  for (int t = 0; t < context.periods; ++t) {
    for (int i = 0; i < context.departments; ++i) {
      shapes_.push_back(context.shape(i, context.life(t, i)));
      limits_.push_back(limits_of(table_, shapes_.back()));
      bodies_.push_back(table_.body_of(rect(t, i)));
      least_firmness_.push_back(table_.firmness(t, i));
    }
  }
  for (const std::vector<Region>& regions : model_.regions) {
    regions_.emplace_back();
    for (const Region& region : regions) regions_.back().emplace_back(region, context.side);
  }
  for (int k = 0; k < kFitTables; ++k) steps_.push_back(draw_steps(random));
  effort.add(kStepsWork * kFitTables);
}

const Rect* SoftPlan::other_place(int i, Span span, bool is_after) const {
  const Span life = context_.life(span.first, i);
  if (is_after) return span.last < life.last ? &rect(span.last + 1, i) : nullptr;
  if (span.first > life.first) return &rect(span.first - 1, i);
  const bool was_there = span.first == 0 && !model_.initial.empty() &&
                         context_.is_today(span.last, i, model_.initial[i]);
  return was_there ? &model_.initial[i] : nullptr;
}

int SoftPlan::other_at(Point at, int t, int i) {
  effort_.add(kNearestWork);
  const int k = DFLPB_KERNEL(nearest_in_table)(table_, t, i, float(at[0] * table_.scale),
                                               float(at[1] * table_.scale));
  return context_.is_fixed(k) ? i : k;
}

double SoftPlan::handling_rise(int i, Span span, Point centre) {
  effort_.add(kGlanceWork + kGlanceGroupWork * table_.width * span.length());
  return DFLPB_KERNEL(handling_rise_in_table)(table_, i, span, float(centre[0] * table_.scale),
                                              float(centre[1] * table_.scale));
}

void SoftPlan::steer_firmness(double depth, double firmest, double step) {
  const float firmer = float(1 + step), softer = float(1 / (1 + step * kSoftening));
  for (int t = 0; t < context_.periods; ++t) {
    for (int i = 0; i < context_.departments; ++i) {
      if (rect(t, i).empty()) continue;
      const float least = least_firmness_[model_.at(t, i)];
      float& firmness = table_.firmness(t, i);
      firmness *= DFLPB_KERNEL(depth_in_table)(table_, t, i) > depth ? firmer : softer;
      firmness = std::clamp(firmness, least, least * float(firmest));
    }
  }
  effort_.add(kNearestWork * double(plan_.size()));
}

void SoftPlan::firm_up_the_faulty(const Plan& tried) {
  std::vector<uint8_t> is_faulty(plan_.size());
  find_faults(model_, tried.data(), [&](const Fault& fault) {
    is_faulty[model_.at(fault.period, fault.department)] = true;
    if (fault.other >= 0) is_faulty[model_.at(fault.period, fault.other)] = true;
    return true;
  });
  for (size_t at = 0; at < plan_.size(); ++at) {
    if (is_faulty[at]) least_firmness_[at] *= float(kFirmerIfFaulty);
  }
}

// Each stay is costed with those before it in place.
void SoftPlan::try_stays(std::initializer_list<Stay> given, double allowed) {
  std::array<Stay, kMostStays> stays;
  const int count = int(std::copy(given.begin(), given.end(), stays.begin()) - stays.begin());
  for (const Stay& stay : given) add_spend(stay);
  const double room = allowed - spend_rise();
  spending_.undo();
  effort_.add(kStayWork * count);
  if (room < -kSpendOptimism) return;
  double rise = 0;
  for (const Stay& stay : given) {
    rise +=
        DFLPB_KERNEL(rise_in_table)(table_, stay.department, stay.span, table_.body_of(stay.rect));
    effort_.add(kGroupWork * table_.width * stay.span.length());
    put(stay);
  }
  for (int k = 0; k < count && rise >= room && rise <= room + kFitOptimism * (count - k); ++k) {
    if (stays_put(stays[k]) || !context_.uses(ChangeKind::kJostleFit)) continue;
    rise += fit(stays[k], kFitStride, 0);
    put(stays[k]);
  }
  DFLPB_ASSERT(rise_is_true(stays.data(), count, rise));
  if (rise < room && take_if_paid(stays.data(), count, allowed - rise)) return;
  for (const auto& [i, span, place] : given) {
    for (int t = span.first; t <= span.last; ++t) table_.put({t, t}, i, bodies_[model_.at(t, i)]);
  }
}

void SoftPlan::nudge(int i, int t, double stride, double temperature, double allowed) {
  Stay stay{i, context_.stay(plan_, t, i), rect(t, i)};
  const double rise = fit(stay, stride, temperature);
  DFLPB_ASSERT(rise_is_true(&stay, 1, rise));
  if (stay.rect != rect(t, i)) take_if_paid(&stay, 1, allowed + std::max(-rise, 0.0));
}

// Changes the stay a little, and returns what that adds to the handling and the overlaps.
double SoftPlan::fit(Stay& stay, double stride, double temperature) {
  const auto [i, span, place] = stay;
  const Fit::Limits& limits = limits_[model_.at(span.first, i)];
  const Fit::Steps& steps = steps_[random_.below(kFitTables)];
  const Shape& own = shape(span.first, i);
  const Region& region = own.region_near(place);
  Fit fit{i,
          span,
          table_.body_of(place),
          limits,
          regions_[i][&region - own.regions->data()],
          steps,
          float(stride),
          float(temperature)};
  DFLPB_KERNEL(fit_in_table)(table_, fit);
  effort_.add(kFitWork + kFitGroupWork * table_.width * span.length() + kFitPairWork * fit.others);
  if (fit.lane == 0) return 0;
  const double side = context_.side;
  const Point size = own.rigid ? place.size : own.size_near(2 * side * fit.body.half[0]);
  stay.rect =
      region.slide_in(Rect::around({side * fit.body.centre[0], side * fit.body.centre[1]}, size));
  return fit.rise;
}

bool SoftPlan::stays_put(const Stay& stay) const {
  for (const bool is_after : {false, true}) {
    const Rect* own = other_place(stay.department, stay.span, is_after);
    if (own && *own == stay.rect) return true;
  }
  return false;
}

void SoftPlan::add_spend(const Stay& stay) {
  const auto [first, last] = stay.span;
  const int i = stay.department;
  if (const Rect* before = model_.layout_before(plan_.data(), first)) {
    spending_.add(first, model_.move_cost(first, i, before[i], stay.rect) -
                             model_.move_cost(first, i, before[i], rect(first, i)));
  }
  for (int t = first + 1; t <= last; ++t)
    spending_.add(t, -model_.move_cost(t, i, rect(t - 1, i), rect(t, i)));
  if (const int t = last + 1; t < context_.periods) {
    spending_.add(t, model_.move_cost(t, i, stay.rect, rect(t, i)) -
                         model_.move_cost(t, i, rect(last, i), rect(t, i)));
  }
}

void SoftPlan::put(const Stay& stay) {
  table_.put(stay.span, stay.department, table_.body_of(stay.rect));
}

bool SoftPlan::take_if_paid(const Stay* stays, int count, double most) {
  effort_.add(kStayWork * count);
  for (int k = 0; k < count; ++k) add_spend(stays[k]);
  if (spend_rise() > most) {
    spending_.undo();
    return false;
  }
  for (int k = 0; k < count; ++k) {
    const auto& [i, span, place] = stays[k];
    const OverlapTable::Body body = table_.body_of(place);
    table_.put(span, i, body);
    for (int t = span.first; t <= span.last; ++t)
      plan_[model_.at(t, i)] = place, bodies_[model_.at(t, i)] = body;
  }
  spending_.commit();
  DFLPB_ASSERT(spending_.is_true(plan_));
  return true;
}

bool SoftPlan::rise_is_true(const Stay* stays, int count, double rise) const {
  Plan changed = plan_;
  for (int k = 0; k < count; ++k) {
    const auto& [i, span, place] = stays[k];
    for (int t = span.first; t <= span.last; ++t) changed[model_.at(t, i)] = place;
  }
  const double before = naive_cost(plan_), after = naive_cost(changed);
  const double scale = 1 + std::abs(before) + std::abs(after) + table_.penalty.hardness;
  return std::abs(after - before - rise) <= 1e-4 * scale * model_.length() / context_.side;
}

// The handling and the overlaps, from the rectangles alone.
double SoftPlan::naive_cost(const Plan& plan) const {
  const int departments = context_.departments, all = departments + int(context_.obstacles.size());
  const auto [hardness, margin, breadth] = table_.penalty;
  double cost = 0;
  for (int t = 0; t < context_.periods; ++t) {
    cost += model_.weight[t] * handling_in(model_, plan.data(), t) / context_.cost_unit();
    for (int i = 0; i < departments; ++i) {
      for (int k = i + 1; k < all; ++k) {
        const bool is_obstacle = k >= departments;
        const Rect& one = plan[model_.at(t, i)];
        const Rect& other =
            is_obstacle ? context_.obstacles[k - departments] : plan[model_.at(t, k)];
        Point shared;
        for (int axis = 0; axis < 2; ++axis) {
          const double length = (one.size[axis] + other.size[axis]) / 2 -
                                std::abs(one.middle(axis) - other.middle(axis));
          shared[axis] = (length + (is_obstacle ? 0 : model_.gap(i, k))) / context_.side + margin;
        }
        const double depth = std::max(std::min(shared[0], shared[1]), 0.0);
        cost += hardness * table_.firmness(t, i) * table_.firmness(t, k) * depth *
                (depth + breadth * std::max(shared[0], shared[1]));
      }
    }
  }
  return cost;
}

}  // namespace dflpb::areas
