#include "locations/search/evolve/region_chain.hpp"

#include <numeric>

#include "locations/search/anneal/region.hpp"
#include "locations/search/anneal/self_check.hpp"
#include "locations/search/anneal/variation.hpp"

namespace dflpb {

namespace {

// Where departments move anyway, no single swap carries a group across the floor in all stages.
// This does, at the price of one stage. Returns whether the result is new and worth annealing.
template <class Real>
bool rearrange_rigidly(Task<Real>& task, const Region<Real>& region, int block, double heat,
                       Plan& plan) {
  auto& [context, job, scaled, random, annealer] = task;
  const auto slots = region.rigid(scaled.limit.empty() ? 0 : kRigidSurcharge * annealer.penalty());
  Subject subject(slots, slots.all_stages());
  Plan same(slots.locations);
  std::iota(same.begin(), same.end(), 0);
  annealer.load(subject, same);
  const double before = subject.walker->cost();
  if (block >= 0) {
    Plan moved = same;
    move_blocks(slots, context.geometry, region.places, 0, block, slots.all_stages(), moved,
                random);
    annealer.load(subject, moved);
  }
  const auto range =
      context.temperatures[kCoarse].times(double(region.free.length()) / scaled.stages);
  annealer.cool(subject, range, heat, kRegionSweeps);
  const Plan image = subject.walker->best();
  if (subject.walker->best_cost() - before > range.hot || image == same) return false;
  relabel(*region.scaled, image, region.free, plan);
  return true;
}

// Anneals one region, and returns the loss if the plan changed.
template <class Real>
std::optional<double> step(Task<Real>& task, Plan& plan, double acceptable_loss) {
  auto& [context, job, scaled, random, annealer] = task;
  const Geometry& geometry = context.geometry;
  const auto [centre, other] = geometry.draw_centres(random);
  const Span span =
      job.recipe == Recipe::windows ? random_span(scaled.stages, random) : scaled.all_stages();
  const bool narrow = scaled.locations <= kWideRegion || random.uniform() < kNarrow;
  const int width = narrow ? kNarrowRegion : kWideRegion;
  const Region<Real> region(scaled, plan, geometry.around(centre, other, random), span, width);
  annealer.add_work(kCutLocationWork * scaled.locations +
                    kCutEntryWork * (span.length() + 1) * width);
  if (!region.scaled) return std::nullopt;

  // The two centres are the region's first two places.
  const int block = other != centre ? 1 : random.below(kInnerPlaces.of(region.scaled->locations));
  const bool by_blocks = random.uniform() < kByBlocks && annealer.uses("regions.blocks");
  double heat = by_blocks ? kSettlingHeat : 1;
  Plan moved = region.plan;
  if (scaled.stages > 1 && random.uniform() < kFlatten && annealer.uses("regions.flatten")) {
    flatten(*region.scaled, region.free, moved, random);
    heat = kFlattenedHeat;
  } else if (span.length() > 1 && random.uniform() < kRigid && annealer.uses("regions.rigid")) {
    if (!rearrange_rigidly(task, region, by_blocks ? block : -1, heat, moved)) return std::nullopt;
    heat = kSettlingHeat;
  } else if (by_blocks) {
    move_blocks(*region.scaled, geometry, region.places, 0, block, region.free, moved, random);
  }

  Subject subject(*region.scaled, region.free);
  annealer.load(subject, region.plan);
  const double before = subject.walker->cost();
  if (moved != region.plan) annealer.load(subject, moved);
  annealer.cool(subject, task.temperatures(), heat, kRegionSweeps);
  const double loss = subject.walker->best_cost() - before;
  if (loss > acceptable_loss) return std::nullopt;
  const Plan result = subject.walker->best();
  if (result == region.plan) return std::nullopt;
  const Plan whole_before = kChecked ? plan : Plan();
  region.paste(result, plan);
  DFLPB_ASSERT(changes_by(scaled, whole_before, plan, loss, kRegionSweeps * width));
  return loss;
}

}  // namespace

template <class Real>
Plan anneal_regions(Task<Real>& task) {
  auto& [context, job, scaled, random, annealer] = task;
  const double quota = task.quota();
  const double leniency = (scaled.stages > 1 ? kLeniency : kOneStageLeniency) * job.tolerance *
                          context.temperatures[kCoarse].hot;
  Plan plan = scaled.to_stages(job.parents[0]), best;
  double change = 0, best_change = scaled.kForbidden;
  do {
    const auto loss = step(task, plan, -leniency * portable_log(1 - random.uniform()));
    if (loss && (change += *loss) < best_change) best_change = change, best = plan;
  } while (annealer.work() < quota && !annealer.stopped());
  return best;
}

template Plan anneal_regions(Task<float>&);
template Plan anneal_regions(Task<double>&);

}  // namespace dflpb
