#include "search/region_chain.hpp"

#include <numeric>

#include "search/region.hpp"
#include "search/variation.hpp"

namespace dflpb {

namespace {

// The typical loss that a chain accepts at its most tolerant, in coarse hot temperatures.
constexpr double kOneStageLeniency = 0.5;
constexpr double kLeniency = 0.1;

// How often a step takes each turn.
constexpr double kNarrow = 0.1;
constexpr double kByBlocks = 0.5;
constexpr double kFlatten = 0.3;
constexpr double kRigid = 0.7;

constexpr double kSweeps = 21;
constexpr double kSettlingHeat = 0.5;  // after blocks or a rigid rearrangement
constexpr double kFlattenedHeat = 0.7;

template <class Real>
class Chain {
 public:
  Chain(const Terrain<Real>& terrain, const Job& job, Annealer& annealer, Random& random)
      : terrain_(terrain),
        land_(terrain.land(job.level)),
        job_(job),
        annealer_(annealer),
        random_(random),
        plan_(land_.to_stages(job.parents[0])) {}

  Plan run() {
    const double quota = job_.sweeps * Prices(land_, land_.all_stages()).sweep();
    const double leniency = (land_.stages > 1 ? kLeniency : kOneStageLeniency) * job_.tolerance *
                            terrain_.climate[kCoarse].hot;
    Plan best;
    double change = 0, best_change = Landscape<Real>::kForbidden;
    do {
      const std::optional<double> loss = step(-leniency * portable_log(1 - random_.uniform()));
      if (loss && (change += *loss) < best_change) best_change = change, best = plan_;
    } while (annealer_.work() < quota && !annealer_.stopped());
    return best;
  }

 private:
  // Anneals one region, and returns the loss if the plan changed.
  std::optional<double> step(double acceptable_loss) {
    const auto [centre, other] = terrain_.geometry.draw_centres(random_);
    const Span span =
        job_.recipe == Recipe::windows ? random_span(land_.stages, random_) : land_.all_stages();
    const int width = land_.locations <= 32 || random_.uniform() < kNarrow ? 16 : 32;
    const Region<Real> region(land_, plan_, terrain_.geometry.around(centre, other, random_), span,
                              width);
    annealer_.add_work(100.0 * land_.locations + 150.0 * (span.length() + 1) * width);
    if (!region.land) return std::nullopt;

    // The two centres are the region's first two places.
    const int block = other != centre ? 1 : random_.below(region.land->locations * 2 / 3);
    const bool by_blocks = random_.uniform() < kByBlocks;
    double heat = by_blocks ? kSettlingHeat : 1;
    Plan moved = region.plan;
    if (land_.stages > 1 && random_.uniform() < kFlatten) {
      flatten(*region.land, region.free, moved, random_);
      heat = kFlattenedHeat;
    } else if (span.length() > 1 && random_.uniform() < kRigid) {
      if (!rearrange_rigidly(region, by_blocks ? block : -1, heat, moved)) return std::nullopt;
      heat = kSettlingHeat;
    } else if (by_blocks) {
      move_blocks(*region.land, terrain_.geometry, region.places, 0, block, region.free, moved,
                  random_);
    }

    Subject subject(*region.land, region.free);
    annealer_.load(subject, region.plan);
    const double before = subject.walker->cost();
    if (moved != region.plan) annealer_.load(subject, moved);
    annealer_.cool(subject, terrain_.climate[job_.level], heat, kSweeps);
    const double loss = subject.walker->best_cost() - before;
    if (loss > acceptable_loss) return std::nullopt;
    const Plan result = subject.walker->best();
    if (result == region.plan) return std::nullopt;
    region.paste(result, plan_);
    return loss;
  }

  // Where departments move anyway, no single swap carries a group across the floor in all stages.
  // This does, at the price of one stage. Returns whether the result is new and worth annealing.
  bool rearrange_rigidly(const Region<Real>& region, int block, double heat, Plan& plan) {
    const Landscape<Real> slots = region.rigid(land_.limit.empty() ? 0 : 0.5 * annealer_.penalty());
    Subject subject(slots, slots.all_stages());
    Plan same(slots.locations);
    std::iota(same.begin(), same.end(), 0);
    annealer_.load(subject, same);
    const double before = subject.walker->cost();
    if (block >= 0) {
      Plan moved = same;
      move_blocks(slots, terrain_.geometry, region.places, 0, block, slots.all_stages(), moved,
                  random_);
      annealer_.load(subject, moved);
    }
    const Climate climate =
        terrain_.climate[kCoarse].times(double(region.free.length()) / land_.stages);
    annealer_.cool(subject, climate, heat, kSweeps);
    const Plan image = subject.walker->best();
    if (subject.walker->best_cost() - before > climate.hot || image == same) return false;
    relabel(*region.land, image, region.free, plan);
    return true;
  }

  const Terrain<Real>& terrain_;
  const Landscape<Real>& land_;
  const Job& job_;
  Annealer& annealer_;
  Random& random_;
  Plan plan_;
};

}  // namespace

template <class Real>
Plan anneal_regions(const Terrain<Real>& terrain, const Job& job, Annealer& annealer,
                    Random& random) {
  return Chain<Real>(terrain, job, annealer, random).run();
}

template Plan anneal_regions(const Terrain<float>&, const Job&, Annealer&, Random&);
template Plan anneal_regions(const Terrain<double>&, const Job&, Annealer&, Random&);

}  // namespace dflpb
