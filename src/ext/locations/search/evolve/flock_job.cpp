#include "locations/search/evolve/flock_job.hpp"

#include <algorithm>

#include "locations/search/flock/flock.hpp"

namespace dflpb {

namespace {

// In coarse hot temperatures.
constexpr double kOneStageHot = 0.57;
constexpr double kOneStageCold = 0.07;
constexpr double kFineHot = 0.12;
constexpr double kFineCold = 0.05;
constexpr double kOutlineCold = 0.09;

constexpr double kOutlineCuts = 2;
constexpr double kOutlineShare = 0.7;  // of the work
constexpr double kOutlineUnits = 400;  // of its flow graph, in the hot temperature
constexpr double kUnguided = 0.3;      // of the mean moves: the weight of a period with none

constexpr double kRegion = 28;  // locations

// Where an outline's stages begin: at random, and most likely where the guide moves most.
std::vector<int> outline_periods(const Model& model, const std::vector<int>& first_periods,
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
  for (size_t at = 0; at < race.size() && at < kOutlineCuts; ++at)
    chosen.push_back(race[at].second);
  std::sort(chosen.begin(), chosen.end());
  return chosen;
}

template <class Real>
class Flight {
 public:
  Flight(const SearchContext<Real>& context, const Job& job, Annealer& annealer, Random& random)
      : context_(context),
        scaled_(context.scaled(job.level)),
        job_(job),
        annealer_(annealer),
        random_(random),
        flock_(*context.graph(job.level)) {}

  Plan run(const std::function<Plan(int)>& start) {
    const bool staged = scaled_.stages > 1;
    const TemperatureRange range = staged ? TemperatureRange{0, kFineHot, kFineCold}
                                          : TemperatureRange{0, kOneStageHot, kOneStageCold};
    double from = range.at(job_.heat);
    double work = job_.sweeps * WorkCosts(scaled_, scaled_.all_stages()).sweep();
    if (staged && job_.heat > 1 && job_.recipe != Recipe::regions) {
      if (!outline(start, from, kOutlineShare * work)) return {};
      from = range.hot;
      work *= 1 - kOutlineShare;
    } else if (!fill(flock_, scaled_, start)) {
      return {};
    }
    if (job_.recipe == Recipe::regions) flock_.confine(region());
    return flock_.plan(cool(flock_, scaled_, from, range.cold, work));
  }

 private:
  // Good plans make most of their moves in a period or two. So a few stages can stand in for all
  // while the floor takes shape, and unlike a single one they see what moving gains.
  bool outline(const std::function<Plan(int)>& start, double from, double work) {
    const Model& model = scaled_.model;
    const ScaledModel<Real> few(
        model, outline_periods(model, scaled_.first_periods, job_.parents[0], random_));
    annealer_.add_work(double(model.plan_size()) * model.departments);
    const FlowGraph graph(few, *context_.lattice, context_.coarse_hot(few) / kOutlineUnits);
    Flock outlines(graph);
    const auto outlined = [&](int lane) { return few.to_stages(scaled_.to_periods(start(lane))); };
    if (!fill(outlines, few, outlined)) return false;
    cool(outlines, few, from, kOutlineCold, work);
    return fill(flock_, scaled_,
                [&](int lane) { return scaled_.to_stages(few.to_periods(outlines.plan(lane))); });
  }

  bool fill(Flock& flock, const ScaledModel<Real>& scaled, const std::function<Plan(int)>& start) {
    for (int lane = 0; lane < kFlockSize; ++lane) {
      if (context_.monitor.stopped()) return false;
      flock.place(lane, start(lane));
    }
    annealer_.add_work(kFlockSize * 10.0 * scaled.locations * scaled.stages);
    return true;
  }

  int cool(Flock& flock, const ScaledModel<Real>& scaled, double from, double to, double work) {
    const double unit = context_.coarse_hot(scaled);
    return flock.cool({from * unit, to * unit, kFineHot * unit, work}, annealer_, random_);
  }

  std::vector<int> region() {
    const auto [centre, other] = context_.geometry.draw_centres(random_);
    auto places = context_.geometry.around(centre, other, random_);
    places.resize(std::min(places.size() * 2 / 3, size_t(kRegion)));
    return places;
  }

  const SearchContext<Real>& context_;
  const ScaledModel<Real>& scaled_;
  const Job& job_;
  Annealer& annealer_;
  Random& random_;
  Flock flock_;
};

}  // namespace

template <class Real>
Plan anneal_flock(const SearchContext<Real>& context, const Job& job,
                  const std::function<Plan(int lane)>& start, Annealer& annealer, Random& random) {
  return Flight<Real>(context, job, annealer, random).run(start);
}

template Plan anneal_flock(const SearchContext<float>&, const Job&, const std::function<Plan(int)>&,
                           Annealer&, Random&);
template Plan anneal_flock(const SearchContext<double>&, const Job&,
                           const std::function<Plan(int)>&, Annealer&, Random&);

}  // namespace dflpb
