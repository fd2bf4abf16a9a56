#include "locations/search/groups/groups.hpp"

#include "locations/search/anneal/region.hpp"
#include "locations/search/anneal/self_check.hpp"
#include "locations/search/anneal/variation.hpp"
#include "locations/search/groups/exchanger.hpp"

namespace dflpb {

namespace {

// The whole floor, or of a large one a random part.
Region<float> region_to_group(const ScaledModel<float>& scaled, const Geometry& geometry,
                              const Plan& plan, Span span, Random& random) {
  const auto [centre, other] = geometry.draw_centres(random);
  const int width = std::min(scaled.locations + 1, kWidestGrouping);
  return {scaled, plan, geometry.around(centre, other, random), span, width};
}

// Returns the change in cost. The temperatures follow from the losses of the first few exchanges.
double anneal_exchanges(Exchanger& exchanger, double work, Annealer& annealer, Random& random) {
  const double began = annealer.work(), heat = random.uniform();
  const auto progress = [&] { return annealer.stopped() ? 1 : (annealer.work() - began) / work; };
  double total = 0;
  const auto step = [&](double threshold) {
    const double change = exchanger.step(threshold).change;
    if (change < threshold) total += change;
    return change;
  };

  std::vector<double> losses;
  while (losses.size() < kExchangeProbes && progress() < kMostProbing) {
    if (const double change = step(0); change > 0) losses.push_back(change);
  }
  std::sort(losses.begin(), losses.end());
  const double cold = losses.empty() ? 0 : kGroupsCold * losses[kLowLoss.of(losses.size())];
  for (double done; (done = progress()) < 1;) {
    const double temperature = cold * portable_power(kGroupsRange, heat * (1 - done));
    step(done < 1 - kQuench ? -temperature * portable_log(1 - random.uniform()) : 0);
  }
  return total;
}

}  // namespace

bool has_groups(const ScaledModel<float>& scaled, const Geometry& geometry, const Plan& plan) {
  if (scaled.locations < kLeastForGroups || !scaled.pairs.empty()) return false;
  Random random(0, 0);
  BaseMonitor unlimited({});
  Annealer annealer(unlimited, random, 0);
  const auto region = region_to_group(scaled, geometry, plan, scaled.all_stages(), random);
  if (!region.scaled) return false;
  const auto slots = region.rigid(0);
  Exchanger exchanger(slots, annealer, random);
  int easy = 0;
  for (int probe = 0; probe < kGroupProbes && exchanger.has_pairs(); ++probe) {
    const auto [change, barrier, swaps] = exchanger.step(0);
    easy += swaps >= kLeastEasyGroup && change > 0 && change < kEasyExchange * barrier;
  }
  return easy >= kLeastEasyExchanges;
}

void move_groups(const ScaledModel<float>& scaled, const Geometry& geometry, Plan& plan,
                 double work, Annealer& annealer, Random& random) {
  const Span span =
      random.below(kPartialBlocks) ? scaled.all_stages() : random_span(scaled.stages, random);
  const auto region = region_to_group(scaled, geometry, plan, span, random);
  if (!region.scaled) return;
  const double surcharge = scaled.limit.empty() ? 0 : kRigidSurcharge * annealer.penalty();
  const auto slots = region.rigid(surcharge);
  annealer.add_work(kSlotWork * slots.width * slots.width * span.length());
  Exchanger exchanger(slots, annealer, random);
  if (!exchanger.has_pairs()) return;
  work = std::max(work, kWorkPerGrouping * annealer.work());
  const double change = anneal_exchanges(exchanger, work, annealer, random);

  Plan moved = region.plan;
  relabel(*region.scaled, exchanger.places(), region.free, moved);
  const Plan before = kChecked ? plan : Plan();
  region.paste(moved, plan);
  // A region takes each move for a short one, and the surcharge is no true cost.
  DFLPB_ASSERT(scaled.moves_depend_on_location || surcharge > 0 ||
               changes_by(scaled, before, plan, change, exchanger.swaps()));
}

}  // namespace dflpb
