#include "locations/search/evolve/detours.hpp"

#include <cmath>

#include "locations/model/evaluate.hpp"

namespace dflpb {

Detours::Detours(const Model& own, const std::vector<const Model*>& stand_ins) : own_(own) {
  for (size_t k = 2; k < stand_ins.size(); ++k) {
    coarse_.emplace_back(*stand_ins[k], std::vector{0});
    fine_.emplace_back(*stand_ins[k], periods_that_can_change(own));
  }
}

bool Detours::is_needed(const Plan& plan) const {
  const double mild = evaluate(coarse_[0].model, plan.data()).real;
  return evaluate(own_, plan.data()).real - mild > 1e-9 * std::abs(mild);  // more than rounding
}

Plan Detours::take(Plan plan, Level level, const TemperatureRange& range, double sweeps,
                   Annealer& annealer) const {
  for (const ScaledModel<double>& scaled : level == kFine ? fine_ : coarse_) {
    if (annealer.stopped() || !is_needed(plan)) break;
    Subject subject(scaled, scaled.all_stages());
    annealer.load(subject, scaled.to_stages(plan));
    if (annealer.stopped()) break;
    TemperatureRange own = range.times(scaled.scale);
    own.hot *= coarse_[0].scale / scaled.scale;  // the dearer, the higher the barriers
    annealer.cool(subject, own, kDetourHeat, kDetourShare * sweeps);
    if (const Plan best = subject.walker->best(); !best.empty()) plan = scaled.to_periods(best);
  }
  return plan;
}

}  // namespace dflpb
