#include <numeric>

#include "locations/model/evaluate.hpp"
#include "locations/search/anneal/walker.hpp"
#include "locations/search/evolve/search.hpp"

namespace dflpb {

Plan improve(const Model& model, Plan plan, const std::function<bool()>& stopped) {
  std::vector<int> periods(model.periods);
  std::iota(periods.begin(), periods.end(), 0);
  const ScaledModel<double> scaled(model, periods);
  const auto walker = new_walker(scaled);
  Random random(0, 0);
  for (Cost cost = evaluate(model, plan.data());;) {
    walker->load(plan, stopped);
    const int scans = kPolishSweeps * model.locations;
    for (int round = 0; round < kPolishRounds && !stopped(); ++round) {
      if (!walker->walk({scaled.all_stages(), 0, kProhibitive}, scans, random).downhill) break;
    }
    // A scan keeps one open span for each partner, and under a budget that can hide another.
    for (int t = 0; t < scaled.stages && !stopped(); ++t) {
      walker->walk({{t, t}, 0, kProhibitive}, model.locations, random);
    }
    const Plan next = walker->best();
    if (next.empty() || !is_feasible(model, next.data())) return plan;
    const Cost next_cost = evaluate(model, next.data());
    if (!(next_cost < cost)) return plan;
    plan = next, cost = next_cost;
  }
}

}  // namespace dflpb
