#include "areas/search/packing/repack.hpp"

#include "areas/model/evaluate.hpp"
#include "areas/model/rules.hpp"
#include "areas/search/packing/lifter.hpp"
#include "areas/search/settings.hpp"
#include "base/check.hpp"

namespace dflpb::areas {

using namespace settings;

namespace {

void lift_the_faulty(const Context& context, Plan& plan) {
  const Model& model = context.model;
  const Plan given = plan;
  find_faults(model, given.data(), [&](const Fault& fault) {
    const int t = fault.period;
    int i = fault.department;
    if (fault.rule == Rule::kOverlap || fault.rule == Rule::kClearance) {
      if (plan[model.at(t, i)].empty() || plan[model.at(t, fault.other)].empty()) return true;
      const auto claim = [&](int k) {
        const Rect& rect = given[model.at(t, k)];
        return std::tuple(!model.pin[k].empty(), context.is_today(t, k, rect), rect.area());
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

double mean_move_cost(const Context& context) {
  const Model& model = context.model;
  double sum = 0;
  for (size_t at = 0; at < model.plan_size(); ++at)
    sum += model.shift[at] + model.rate[at] * context.side;
  return sum > 0 ? sum / double(model.plan_size()) : 1;
}

void settle(const Context& context, Ledger& ledger, Effort& effort) {
  ledger.settle();
  effort.add(ledger.touched() *
             (50 + 10.0 * context.periods + 20.0 * double(context.pairs()) / context.departments));
}

}  // namespace

std::pair<double, double> shortfall(const Model& model, const Plan& plan) {
  double lifted = 0;
  for (size_t at = 0; at < plan.size(); ++at) lifted += plan[at].empty() ? model.area[at] : 0;
  return {lifted, overspend(model, plan.data())};
}

// Whoever stays lifted weighs more and more, and so does an overspend, until the search gives way.
bool mend(const Context& context, Plan& plan, double work, Random& random, Effort& effort) {
  const Model& model = context.model;
  lift_the_faulty(context, plan);
  Ledger ledger(context, plan);
  Lifter lifter(context, ledger, random, effort);
  const double move_cost = mean_move_cost(context);
  lifter.spend_price = model.limit.empty() ? 0 : 3 * context.pull * model.length() / move_cost;

  std::vector<Item> lifted, still_lifted;
  find_lifted(context, ledger, lifted);
  const auto urgency = [&](const Item& item) {
    const Shape shape = context.shape(item.department, item.span);
    return std::tuple(shape.pinned, -item.span.first, shape.area / shape.zone.area());
  };
  std::stable_sort(lifted.begin(), lifted.end(),
                   [&](const auto& a, const auto& b) { return urgency(b) < urgency(a); });
  lifter.put_down(lifted);
  settle(context, ledger, effort);
  ledger.commit();
  find_lifted(context, ledger, lifted);

  std::vector<double> weight(context.departments, 1);
  double budget_weight = 1;
  const auto burden = [&](const std::vector<Item>& items) {
    const double over = ledger.overspend();
    double sum = over > 0 ? budget_weight * (over + 0.05 * ledger.spend()) / move_cost : 0;
    for (const Item& item : items) {
      const double area = model.area[model.at(item.span.first, item.department)];
      sum += weight[item.department] * (item.span.last - item.span.first + 1) * std::sqrt(area) /
             context.side;
    }
    return sum;
  };
  std::pair<double, double> nearest{kInfinity, 0};
  const Schedule schedule(effort, work);
  for (bool is_new = true;;) {
    if (is_new) {
      const auto now = shortfall(model, ledger.plan());
      effort.add(5.0 * double(model.plan_size()));
      if (now < nearest) nearest = now, plan = ledger.plan();
      if (now.first == 0 && now.second <= 0) return true;
    }
    if (schedule.over()) return false;
    for (const Item& item : lifted) weight[item.department] += 0.01;
    if (ledger.overspend() > 0) budget_weight += 0.01;
    const double was = burden(lifted);
    if (!lifted.empty() && random.below(4)) {
      Item item = lifted[random.below(int(lifted.size()))];
      if (random.below(8) == 0)
        item.span.last = item.span.first + random.below(item.span.last - item.span.first + 1);
      lifter.make_room_for(item);
      is_new = true;
    } else {
      is_new = lifter.try_a_change(kInfinity);
    }
    if (is_new) {
      settle(context, ledger, effort);
      find_lifted(context, ledger, still_lifted);
      is_new = burden(still_lifted) <= was + 0.03 * luck(random.next());
    }
    is_new ? (ledger.commit(), lifted.swap(still_lifted)) : ledger.undo();
  }
}

Plan repack(const Context& context, const Plan& plan, Heat heat, double work, Random& random,
            Effort& effort) {
  const Model& model = context.model;
  Ledger ledger(context, plan);
  Lifter lifter(context, ledger, random, effort);
  const double unit = context.pull * context.side;
  Price budget_price(unit / mean_move_cost(context), kPackPriceStep);
  Plan best = plan;
  double least = kInfinity;
  const auto keep_if_best = [&] {
    if (!(ledger.cost() < least) || ledger.overspend() > 0) return;
    effort.add(3.0 * double(model.plan_size()));
    if (overspend(model, ledger.plan().data()) <= 0) least = ledger.cost(), best = ledger.plan();
  };
  keep_if_best();
  for (const Schedule schedule(effort, work); !schedule.over();) {
    const double temperature = unit * schedule.between(heat.first, heat.last);
    const auto value = [&] { return ledger.cost() + budget_price.value() * ledger.overspend(); };
    lifter.spend_price = model.limit.empty() ? 0 : budget_price.value();
    double now = value();
    for (int count = 0; count < kChangesPerRound; ++count) {
      const double allowed = temperature * luck(random.next());
      if (lifter.try_a_change(allowed) && ledger.is_changed()) {
        settle(context, ledger, effort);
        DFLPB_ASSERT(ledger.is_true());
        if (value() < now + allowed) {
          effort.add(kItemWork * ledger.touched());
          ledger.commit();
          now = value();
          keep_if_best();
          continue;
        }
      }
      ledger.undo();
    }
    budget_price.steer(ledger.overspend() <= 0, kPackWithin);
  }
  return best;
}

}  // namespace dflpb::areas
