#include "areas/search/packing/mend.hpp"

#include "areas/model/evaluate.hpp"
#include "areas/model/rules.hpp"
#include "areas/search/packing/lifter.hpp"

namespace dflpb::areas {

using namespace settings;

namespace {

void lift_the_faulty(const Context& context, Plan& plan) {
  const Model& model = context.model;
  const Plan given = plan;
  find_faults(model, given.data(), [&](const Fault& fault) {
    const int t = fault.period;
    int i = fault.department;
    if (fault.other >= 0) {
      if (plan[model.at(t, i)].empty() || plan[model.at(t, fault.other)].empty()) return true;
      const auto claim = [&](int k) {
        const Rect& rect = given[model.at(t, k)];
        return std::tuple(context.is_fixed(k), context.is_today(t, k, rect), rect.area());
      };
      if (claim(fault.other) < claim(i)) i = fault.other;
    }
    const int last = context.stay(given, t, i).last;
    for (int later = t; later <= last; ++later) plan[model.at(later, i)] = {};
    return true;
  });
}

void find_lifted(const Context& context, const EditablePlan& editable,
                 std::vector<LiftedStay>& stays) {
  stays.clear();
  for (int i = 0; i < context.departments; ++i) {
    for (int t = 0; t < context.periods; t = editable.stays_until(t, i) + 1) {
      if (context.model.present(t, i) && editable.rect(t, i).empty()) {
        stays.push_back({{i, {t, editable.stays_until(t, i)}, {}}});
      }
    }
  }
}

}  // namespace

std::pair<double, double> shortfall(const Model& model, const Plan& plan) {
  double lifted = 0;
  for (size_t at = 0; at < plan.size(); ++at) lifted += plan[at].empty() ? model.area[at] : 0;
  return {lifted, overspend(model, plan.data())};
}

// Whoever stays lifted weighs more and more, and so does an overspend, until the search gives way.
bool mend(const Context& context, Plan& plan, double work, Random& random, Effort& effort,
          double care) {
  const Model& model = context.model;
  lift_the_faulty(context, plan);
  EditablePlan editable(context, plan);
  Lifter lifter(context, editable, random, effort);
  const double move_cost = context.move_cost;
  lifter.spend_price =
      model.limit.empty() ? 0 : kMendSpendPrice * context.pull * model.length() / move_cost;

  std::vector<LiftedStay> lifted, still_lifted;
  find_lifted(context, editable, lifted);
  const auto urgency = [&](const LiftedStay& stay) {
    const Shape shape = context.shape(stay.department, stay.span);
    return std::tuple(shape.fixed, -stay.span.first, shape.draws, shape.area / shape.bounds.area());
  };
  std::stable_sort(lifted.begin(), lifted.end(),
                   [&](const auto& a, const auto& b) { return urgency(b) < urgency(a); });
  lifter.put_down(lifted);
  editable.settle(effort);
  editable.commit();
  find_lifted(context, editable, lifted);

  std::vector<double> weight(context.departments, 1);
  double budget_weight = 1;
  const auto burden = [&](const std::vector<LiftedStay>& stays) {
    const double over = editable.spending().overspend();
    double sum =
        over > 0 ? budget_weight * (over + kSpendBurden * editable.spending().cost()) / move_cost
                 : 0;
    sum += care * editable.cost() / context.cost_unit();
    for (const LiftedStay& stay : stays) {
      const double area = model.area[model.at(stay.span.first, stay.department)];
      sum += weight[stay.department] * stay.span.length() * std::sqrt(area) / context.side;
    }
    return sum;
  };
  std::pair<double, double> nearest{kInfinity, 0};
  const Schedule schedule(effort, work);
  for (bool is_new = true;;) {
    if (is_new) {
      const auto now = shortfall(model, editable.plan());
      effort.add(kCopyWork * double(model.plan_size()));
      if (now < nearest) nearest = now, plan = editable.plan();
      if (now.first == 0 && now.second <= 0) return true;
    }
    if (schedule.over()) return false;
    for (const LiftedStay& stay : lifted) weight[stay.department] += kBurdenStep;
    if (editable.spending().overspend() > 0) budget_weight += kBurdenStep;
    const double was = burden(lifted);
    if (!lifted.empty() && chance(random, kMakeRoom)) {
      LiftedStay stay = lifted[random.below(int(lifted.size()))];
      if (chance(random, kRoomForPart)) stay.span.last -= random.below(stay.span.length());
      lifter.make_room_for(stay);
      is_new = true;
    } else {
      is_new = lifter.try_a_change(kInfinity);
    }
    if (is_new) {
      editable.settle(effort);
      find_lifted(context, editable, still_lifted);
      is_new = burden(still_lifted) <= was + kMendHeat * draw_threshold(random.next());
    }
    is_new ? (editable.commit(), lifted.swap(still_lifted)) : editable.undo();
  }
}

}  // namespace dflpb::areas
