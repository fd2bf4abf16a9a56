#include "locations/search/evolve/flock_job.hpp"

#include "locations/search/flock/flock.hpp"

namespace dflpb {

namespace {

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
bool fill(Task<Real>& task, Flock& flock, const ScaledModel<Real>& scaled,
          const PlanOfLane& start) {
  for (int lane = 0; lane < kFlockSize; ++lane) {
    if (task.context.monitor.stopped()) return false;
    flock.place(lane, start(lane));
  }
  task.annealer.add_work(kFlockSize * kPlacingWork * scaled.locations * scaled.stages);
  return true;
}

template <class Real>
int cool(Task<Real>& task, Flock& flock, const ScaledModel<Real>& scaled, double from, double to,
         double work) {
  const double unit = task.context.coarse_hot(scaled);
  return flock.cool({from * unit, to * unit, kFineHot * unit, work}, task.annealer, task.random);
}

// Good plans make most of their moves in a period or two. So a few stages can stand in for all
// while the floor takes shape, and unlike a single one they see what moving gains.
template <class Real>
bool outline(Task<Real>& task, Flock& flock, const PlanOfLane& start, double from, double work) {
  const ScaledModel<Real>& full = task.scaled;
  const Model& model = full.model;
  const ScaledModel<Real> few(
      model, outline_periods(model, full.first_periods, task.job.parents[0], task.random));
  task.annealer.add_work(double(model.plan_size()) * model.departments);
  const FlowGraph graph(few, *task.context.lattice, task.context.coarse_hot(few) / kOutlineUnits);
  Flock outlines(graph);
  const auto outlined = [&](int lane) { return few.to_stages(full.to_periods(start(lane))); };
  if (!fill(task, outlines, few, outlined)) return false;
  cool(task, outlines, few, from, kOutlineCold, work);
  const auto filled_in = [&](int lane) {
    return full.to_stages(few.to_periods(outlines.plan(lane)));
  };
  return fill(task, flock, full, filled_in);
}

}  // namespace

template <class Real>
Plan anneal_flock(Task<Real>& task, const PlanOfLane& start) {
  auto& [context, job, scaled, random, annealer] = task;
  Flock flock(*context.graph(job.level));
  const bool staged = scaled.stages > 1;
  const TemperatureRange range = staged ? TemperatureRange{0, kFineHot, kFineCold}
                                        : TemperatureRange{0, kOneStageHot, kOneStageCold};
  double from = range.at(job.heat), work = task.quota();
  if (staged && job.heat > 1 && annealer.uses("flock.outline")) {
    if (!outline(task, flock, start, from, kOutlineShare * work)) return {};
    from = range.hot;
    work *= 1 - kOutlineShare;
  } else if (!fill(task, flock, scaled, start)) {
    return {};
  }
  return flock.plan(cool(task, flock, scaled, from, range.cold, work));
}

template Plan anneal_flock(Task<float>&, const PlanOfLane&);
template Plan anneal_flock(Task<double>&, const PlanOfLane&);

}  // namespace dflpb
