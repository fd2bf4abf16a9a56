#include "search/flock_job.hpp"

#include <algorithm>

#include "search/flock.hpp"

namespace dflpb {

namespace {

// In coarse hot temperatures.
constexpr double kOneStageHot = 0.57;
constexpr double kOneStageCold = 0.07;
constexpr double kFineHot = 0.12;
constexpr double kFineCold = 0.05;
constexpr double kDraftCold = 0.09;

constexpr double kDraftCuts = 2;
constexpr double kDraftShare = 0.7;  // of the work
constexpr double kDraftUnits = 400;  // of its web, in the hot temperature
constexpr double kUnguided = 0.3;    // of the mean moves: the weight of a period with none

constexpr double kRegion = 28;  // locations

// Where a draft's stages begin: at random, and most likely where the guide moves most.
std::vector<int> draft_periods(const Model& model, const std::vector<int>& first_periods,
                               const Plan& guide, Random& random) {
  const size_t n = model.departments, stages = first_periods.size();
  std::vector<double> moves(stages);
  double mean = 0;
  for (size_t stage = 1; stage < stages; ++stage) {
    const int32_t *layout = &guide[first_periods[stage] * n], *before = layout - n;
    for (size_t i = 0; i < n; ++i) moves[stage] += layout[i] != before[i];
    mean += moves[stage] / double(stages - 1);
  }
  std::vector<std::pair<double, int>> race;
  for (size_t stage = 1; stage < stages; ++stage) {
    const double time = -portable_log(1 - random.uniform());
    race.emplace_back(time / (moves[stage] + kUnguided * (mean + 1)), first_periods[stage]);
  }
  std::sort(race.begin(), race.end());
  std::vector<int> chosen{0};
  for (size_t at = 0; at < race.size() && at < kDraftCuts; ++at) chosen.push_back(race[at].second);
  std::sort(chosen.begin(), chosen.end());
  return chosen;
}

template <class Real>
class Flight {
 public:
  Flight(const Terrain<Real>& terrain, const Job& job, Annealer& annealer, Random& random)
      : terrain_(terrain),
        land_(terrain.land(job.level)),
        job_(job),
        annealer_(annealer),
        random_(random),
        flock_(*terrain.web(job.level)) {}

  Plan run(const std::function<Plan(int)>& start) {
    const bool staged = land_.stages > 1;
    const Climate climate =
        staged ? Climate{0, kFineHot, kFineCold} : Climate{0, kOneStageHot, kOneStageCold};
    double from = climate.at(job_.heat);
    double work = job_.sweeps * Prices(land_, land_.all_stages()).sweep();
    if (staged && job_.heat > 1 && job_.recipe != Recipe::regions) {
      if (!draft(start, from, kDraftShare * work)) return {};
      from = climate.hot;
      work *= 1 - kDraftShare;
    } else if (!fill(flock_, land_, start)) {
      return {};
    }
    if (job_.recipe == Recipe::regions) flock_.confine(region());
    return flock_.plan(cool(flock_, land_, from, climate.cold, work));
  }

 private:
  // Good plans make most of their moves in a period or two. So a few stages can stand in for all
  // while the floor takes shape, and unlike a single one they see what moving gains.
  bool draft(const std::function<Plan(int)>& start, double from, double work) {
    const Model& model = land_.model;
    const Landscape<Real> few(model,
                              draft_periods(model, land_.first_periods, job_.parents[0], random_));
    annealer_.add_work(double(model.plan_size()) * model.departments);
    const Web web(few, *terrain_.chart, terrain_.coarse_hot(few) / kDraftUnits);
    Flock drafts(web);
    const auto drafted = [&](int lane) { return few.to_stages(land_.to_periods(start(lane))); };
    if (!fill(drafts, few, drafted)) return false;
    cool(drafts, few, from, kDraftCold, work);
    return fill(flock_, land_,
                [&](int lane) { return land_.to_stages(few.to_periods(drafts.plan(lane))); });
  }

  bool fill(Flock& flock, const Landscape<Real>& land, const std::function<Plan(int)>& start) {
    for (int lane = 0; lane < kFlockSize; ++lane) {
      if (terrain_.monitor.stopped()) return false;
      flock.place(lane, start(lane));
    }
    annealer_.add_work(kFlockSize * 10.0 * land.locations * land.stages);
    return true;
  }

  int cool(Flock& flock, const Landscape<Real>& land, double from, double to, double work) {
    const double unit = terrain_.coarse_hot(land);
    return flock.cool({from * unit, to * unit, kFineHot * unit, work}, annealer_, random_);
  }

  std::vector<int> region() {
    const auto [centre, other] = terrain_.geometry.draw_centres(random_);
    auto places = terrain_.geometry.around(centre, other, random_);
    places.resize(std::min(places.size() * 2 / 3, size_t(kRegion)));
    return places;
  }

  const Terrain<Real>& terrain_;
  const Landscape<Real>& land_;
  const Job& job_;
  Annealer& annealer_;
  Random& random_;
  Flock flock_;
};

}  // namespace

template <class Real>
Plan anneal_flock(const Terrain<Real>& terrain, const Job& job,
                  const std::function<Plan(int lane)>& start, Annealer& annealer, Random& random) {
  return Flight<Real>(terrain, job, annealer, random).run(start);
}

template Plan anneal_flock(const Terrain<float>&, const Job&, const std::function<Plan(int)>&,
                           Annealer&, Random&);
template Plan anneal_flock(const Terrain<double>&, const Job&, const std::function<Plan(int)>&,
                           Annealer&, Random&);

}  // namespace dflpb
