#include "search/flock_job.hpp"

#include "search/flock.hpp"

namespace dflpb {

namespace {

// In coarse hot temperatures. The fine level stays cool, or its stages would drift apart.
constexpr double kCoarseHot = 0.57;
constexpr double kCoarseCold = 0.07;
constexpr double kFineHot = 0.12;
constexpr double kFineCold = 0.05;

constexpr double kRegion = 45;  // locations
constexpr double kTwoCentres = 0.3;

}  // namespace

template <class Real>
Plan anneal_flock(const Terrain<Real>& terrain, const Job& job,
                  const std::function<Plan(int lane)>& start, Annealer& annealer, Random& random) {
  const Landscape<Real>& land = terrain.land(job.level);
  const bool fine = land.stages > 1;
  Flock flock(*terrain.web(job.level));
  for (int lane = 0; lane < kFlockSize && !terrain.monitor.stopped(); ++lane) {
    flock.place(lane, start(lane));
  }
  if (terrain.monitor.stopped()) return {};
  annealer.add_work(kFlockSize * 30.0 * land.locations * land.stages);
  if (job.recipe == Recipe::regions) {
    const int centre = random.below(land.locations);
    const int other = random.uniform() < kTwoCentres ? random.below(land.locations) : centre;
    auto places = terrain.geometry.around(centre, other, random);
    places.resize(std::min<size_t>(places.size() * 2 / 3, size_t(kRegion)));
    flock.confine(places);
  }
  const double unit = terrain.climate[kCoarse].hot * land.scale / terrain.coarse.scale;
  const Climate climate = fine ? Climate{kFineHot, kFineHot, kFineCold}.times(unit)
                               : Climate{kCoarseHot, kCoarseHot, kCoarseCold}.times(unit);
  const double work = job.sweeps * Prices(land, land.all_stages()).sweep();
  return flock.plan(flock.cool(climate.at(job.heat), climate.cold, work, annealer, random));
}

template Plan anneal_flock(const Terrain<float>&, const Job&, const std::function<Plan(int)>&,
                           Annealer&, Random&);
template Plan anneal_flock(const Terrain<double>&, const Job&, const std::function<Plan(int)>&,
                           Annealer&, Random&);

}  // namespace dflpb
