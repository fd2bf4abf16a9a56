#include "areas/search/packing/repack.hpp"

#include "areas/model/evaluate.hpp"
#include "areas/search/packing/lifter.hpp"
#include "base/check.hpp"

namespace dflpb::areas {

using namespace settings;

Plan repack(const Context& context, const Plan& plan, Heat heat, double work, Random& random,
            Effort& effort) {
  const Model& model = context.model;
  EditablePlan editable(context, plan);
  Lifter lifter(context, editable, random, effort);
  const double unit = context.cost_unit();
  Price budget_price(kPackPrice * unit / context.move_cost);
  const double within = kPackWithin * portable_power(kPackWithinRange, random.uniform());
  Plan best = plan;
  double least = kInfinity;
  const auto keep_if_best = [&] {
    if (!(editable.cost() < least) || editable.spending().overspend() > 0) return;
    effort.add(kCopyWork * double(model.plan_size()));
    if (overspend(model, editable.plan().data()) <= 0)
      least = editable.cost(), best = editable.plan();
  };
  keep_if_best();
  for (const Schedule schedule(effort, work); !schedule.over();) {
    const double temperature = unit * schedule.between(heat.first, heat.last);
    const auto value = [&] {
      return editable.cost() + budget_price.value() * editable.spending().excess();
    };
    lifter.spend_price = model.limit.empty() ? 0 : budget_price.value();
    double now = value();
    for (int count = 0; count < kChangesPerRound; ++count) {
      const double allowed = temperature * draw_threshold(random.next());
      if (lifter.try_a_change(allowed) && editable.is_changed()) {
        editable.settle(effort);
        DFLPB_ASSERT(editable.is_true());
        if (value() < now + allowed) {
          effort.add(kLiftWork * editable.touched());
          editable.commit();
          now = value();
          keep_if_best();
          continue;
        }
      }
      editable.undo();
    }
    budget_price.steer(editable.spending().overspend() <= 0,
                       schedule.between(within, kPackWithinLate), kPackPriceStep);
  }
  return best;
}

}  // namespace dflpb::areas
