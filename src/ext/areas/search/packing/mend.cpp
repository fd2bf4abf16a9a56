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

void find_lifted(const Context& context, const Ledger& ledger, std::vector<Item>& items) {
  items.clear();
  for (int i = 0; i < context.departments; ++i) {
    for (int t = 0; t < context.periods; t = ledger.stays_until(t, i) + 1) {
      if (context.model.present(t, i) && ledger.rect(t, i).empty()) {
        items.push_back({i, {t, ledger.stays_until(t, i)}});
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
  Ledger ledger(context, plan);
  Lifter lifter(context, ledger, random, effort);
  const double move_cost = context.move_cost;
  lifter.spend_price =
      model.limit.empty() ? 0 : kMendSpendPrice * context.pull * model.length() / move_cost;

  std::vector<Item> lifted, still_lifted;
  find_lifted(context, ledger, lifted);
  const auto urgency = [&](const Item& item) {
    const Shape shape = context.shape(item.department, item.span);
    return std::tuple(shape.fixed, -item.span.first, shape.draws, shape.area / shape.bounds.area());
  };
  std::stable_sort(lifted.begin(), lifted.end(),
                   [&](const auto& a, const auto& b) { return urgency(b) < urgency(a); });
  lifter.put_down(lifted);
  ledger.settle(effort);
  ledger.commit();
  find_lifted(context, ledger, lifted);

  std::vector<double> weight(context.departments, 1);
  double budget_weight = 1;
  const auto burden = [&](const std::vector<Item>& items) {
    const double over = ledger.spending().overspend();
    double sum =
        over > 0 ? budget_weight * (over + kSpendBurden * ledger.spending().cost()) / move_cost : 0;
    sum += care * ledger.cost() / context.cost_unit();
    for (const Item& item : items) {
      const double area = model.area[model.at(item.span.first, item.department)];
      sum += weight[item.department] * item.span.length() * std::sqrt(area) / context.side;
    }
    return sum;
  };
  std::pair<double, double> nearest{kInfinity, 0};
  const Schedule schedule(effort, work);
  for (bool is_new = true;;) {
    if (is_new) {
      const auto now = shortfall(model, ledger.plan());
      effort.add(kCopyWork * double(model.plan_size()));
      if (now < nearest) nearest = now, plan = ledger.plan();
      if (now.first == 0 && now.second <= 0) return true;
    }
    if (schedule.over()) return false;
    for (const Item& item : lifted) weight[item.department] += kBurdenStep;
    if (ledger.spending().overspend() > 0) budget_weight += kBurdenStep;
    const double was = burden(lifted);
    if (!lifted.empty() && chance(random, kMakeRoom)) {
      Item item = lifted[random.below(int(lifted.size()))];
      if (chance(random, kRoomForPart)) item.span.last -= random.below(item.span.length());
      lifter.make_room_for(item);
      is_new = true;
    } else {
      is_new = lifter.try_a_change(kInfinity);
    }
    if (is_new) {
      ledger.settle(effort);
      find_lifted(context, ledger, still_lifted);
      is_new = burden(still_lifted) <= was + kMendHeat * luck(random.next());
    }
    is_new ? (ledger.commit(), lifted.swap(still_lifted)) : ledger.undo();
  }
}

}  // namespace dflpb::areas
