#include "locations/search/evolve/region_chain.hpp"

#include <numeric>

#include "locations/search/anneal/region.hpp"
#include "locations/search/anneal/variation.hpp"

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
  Chain(const SearchContext<Real>& context, const Job& job, Annealer& annealer, Random& random)
      : context_(context),
        scaled_(context.scaled(job.level)),
        job_(job),
        annealer_(annealer),
        random_(random),
        plan_(scaled_.to_stages(job.parents[0])) {}

  Plan run() {
    const double quota = job_.sweeps * WorkCosts(scaled_, scaled_.all_stages()).sweep();
    const double leniency = (scaled_.stages > 1 ? kLeniency : kOneStageLeniency) * job_.tolerance *
                            context_.temperatures[kCoarse].hot;
    Plan best;
    double change = 0, best_change = ScaledModel<Real>::kForbidden;
    do {
      const std::optional<double> loss = step(-leniency * portable_log(1 - random_.uniform()));
      if (loss && (change += *loss) < best_change) best_change = change, best = plan_;
    } while (annealer_.work() < quota && !annealer_.stopped());
    return best;
  }

 private:
  // Anneals one region, and returns the loss if the plan changed.
  std::optional<double> step(double acceptable_loss) {
    const auto [centre, other] = context_.geometry.draw_centres(random_);
    const Span span = job_.recipe == Recipe::windows ? random_span(scaled_.stages, random_)
                                                     : scaled_.all_stages();
    const int width = scaled_.locations <= 32 || random_.uniform() < kNarrow ? 16 : 32;
    const Region<Real> region(scaled_, plan_, context_.geometry.around(centre, other, random_),
                              span, width);
    annealer_.add_work(100.0 * scaled_.locations + 150.0 * (span.length() + 1) * width);
    if (!region.scaled) return std::nullopt;

    // The two centres are the region's first two places.
    const int block = other != centre ? 1 : random_.below(region.scaled->locations * 2 / 3);
    const bool by_blocks = random_.uniform() < kByBlocks;
    double heat = by_blocks ? kSettlingHeat : 1;
    Plan moved = region.plan;
    if (scaled_.stages > 1 && random_.uniform() < kFlatten) {
      flatten(*region.scaled, region.free, moved, random_);
      heat = kFlattenedHeat;
    } else if (span.length() > 1 && random_.uniform() < kRigid) {
      if (!rearrange_rigidly(region, by_blocks ? block : -1, heat, moved)) return std::nullopt;
      heat = kSettlingHeat;
    } else if (by_blocks) {
      move_blocks(*region.scaled, context_.geometry, region.places, 0, block, region.free, moved,
                  random_);
    }

    Subject subject(*region.scaled, region.free);
    annealer_.load(subject, region.plan);
    const double before = subject.walker->cost();
    if (moved != region.plan) annealer_.load(subject, moved);
    annealer_.cool(subject, context_.temperatures[job_.level], heat, kSweeps);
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
    const ScaledModel<Real> slots =
        region.rigid(scaled_.limit.empty() ? 0 : 0.5 * annealer_.penalty());
    Subject subject(slots, slots.all_stages());
    Plan same(slots.locations);
    std::iota(same.begin(), same.end(), 0);
    annealer_.load(subject, same);
    const double before = subject.walker->cost();
    if (block >= 0) {
      Plan moved = same;
      move_blocks(slots, context_.geometry, region.places, 0, block, slots.all_stages(), moved,
                  random_);
      annealer_.load(subject, moved);
    }
    const TemperatureRange range =
        context_.temperatures[kCoarse].times(double(region.free.length()) / scaled_.stages);
    annealer_.cool(subject, range, heat, kSweeps);
    const Plan image = subject.walker->best();
    if (subject.walker->best_cost() - before > range.hot || image == same) return false;
    relabel(*region.scaled, image, region.free, plan);
    return true;
  }

  const SearchContext<Real>& context_;
  const ScaledModel<Real>& scaled_;
  const Job& job_;
  Annealer& annealer_;
  Random& random_;
  Plan plan_;
};

}  // namespace

template <class Real>
Plan anneal_regions(const SearchContext<Real>& context, const Job& job, Annealer& annealer,
                    Random& random) {
  return Chain<Real>(context, job, annealer, random).run();
}

template Plan anneal_regions(const SearchContext<float>&, const Job&, Annealer&, Random&);
template Plan anneal_regions(const SearchContext<double>&, const Job&, Annealer&, Random&);

}  // namespace dflpb
