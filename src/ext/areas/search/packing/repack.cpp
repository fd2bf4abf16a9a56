#include "areas/search/packing/repack.hpp"

#include "areas/model/evaluate.hpp"
#include "areas/search/packing/lifter.hpp"
#include "base/check.hpp"

namespace dflpb::areas {

using namespace settings;

Plan repack(const Context& context, const Plan& plan, Heat heat, double work, Random& random,
            Effort& effort) {
  const Model& model = context.model;
  Ledger ledger(context, plan);
  Lifter lifter(context, ledger, random, effort);
  const double unit = context.cost_unit();
  Price budget_price(kPackPrice * unit / context.move_cost);
  const double within = kPackWithin * portable_power(kPackWithinRange, random.uniform());
  Plan best = plan;
  double least = kInfinity;
  const auto keep_if_best = [&] {
    if (!(ledger.cost() < least) || ledger.spending().overspend() > 0) return;
    effort.add(kCopyWork * double(model.plan_size()));
    if (overspend(model, ledger.plan().data()) <= 0) least = ledger.cost(), best = ledger.plan();
  };
  keep_if_best();
  for (const Schedule schedule(effort, work); !schedule.over();) {
    const double temperature = unit * schedule.between(heat.first, heat.last);
    const auto value = [&] {
      return ledger.cost() + budget_price.value() * ledger.spending().excess();
    };
    lifter.spend_price = model.limit.empty() ? 0 : budget_price.value();
    double now = value();
    for (int count = 0; count < kChangesPerRound; ++count) {
      const double allowed = temperature * luck(random.next());
      if (lifter.try_a_change(allowed) && ledger.is_changed()) {
        ledger.settle(effort);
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
    budget_price.steer(ledger.spending().overspend() <= 0,
                       schedule.between(within, kPackWithinLate), kPackPriceStep);
  }
  return best;
}

}  // namespace dflpb::areas
