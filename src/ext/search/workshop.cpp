#include "search/workshop.hpp"

#include "core/evaluate.hpp"
#include "core/feasibility.hpp"
#include "search/flock_job.hpp"
#include "search/region_chain.hpp"
#include "search/variation.hpp"

namespace dflpb {

namespace {
constexpr int kTiny = 8;  // locations

// A walker's anneal after a flock that saw rough distances, or kept the budget only on average.
constexpr double kRoughChart = 0.01;
constexpr double kFittingHeat = 0.25;
constexpr double kFittingShare = 0.1;  // of the flock's work
}  // namespace

template <class Real>
Outcome Workshop<Real>::run(const Job& job) {
  const Landscape<Real>& land = terrain_.land(job.level);
  Random random(terrain_.seed, job.number);
  Annealer annealer(terrain_.monitor, random, job.penalty);
  const bool chain = job.recipe == Recipe::regions || job.recipe == Recipe::windows;
  const Plan plan = job.by_flock ? fly(job, annealer, random)
                    : chain      ? anneal_regions(terrain_, job, annealer, random)
                                 : walk(job, annealer, random);
  Outcome outcome = plan.empty() ? Outcome{} : appraise(land.to_periods(plan));
  outcome.work = annealer.work() + 3000 + double(terrain_.model.plan_size()) * land.departments;
  outcome.penalty = annealer.penalty();
  return outcome;
}

template <class Real>
Subject& Workshop<Real>::subject_for(Level level) {
  const Landscape<Real>& land = terrain_.land(level);
  return subjects_[level] ? *subjects_[level] : subjects_[level].emplace(land, land.all_stages());
}

template <class Real>
Plan Workshop<Real>::walk(const Job& job, Annealer& annealer, Random& random) {
  Subject& subject = subject_for(job.level);
  annealer.load(subject, first_plan(job, 0, random));
  // A tiny problem has too few costs for its climate to be measured well, and work to spare.
  const bool tiny = terrain_.model.locations <= kTiny;
  const double factor = tiny ? std::ldexp(1.0, random.below(10) - 6) : 1;
  annealer.cool(subject, terrain_.climate[job.level].times(factor), job.heat, job.sweeps);
  return subject.walker->best();
}

template <class Real>
Plan Workshop<Real>::fly(const Job& job, Annealer& annealer, Random& random) {
  const auto start = [&](int lane) { return first_plan(job, lane, random); };
  const Plan plan = anneal_flock(terrain_, job, start, annealer, random);
  if (plan.empty()) return plan;
  Subject& subject = subject_for(job.level);
  annealer.load(subject, plan);
  const Landscape<Real>& land = terrain_.land(job.level);
  if (terrain_.chart->error > kRoughChart || (land.has_moves() && !land.limit.empty())) {
    annealer.cool(subject, terrain_.climate[job.level], kFittingHeat, kFittingShare * job.sweeps);
  } else {
    annealer.descend(subject);
  }
  return subject.walker->best();
}

template <class Real>
Plan Workshop<Real>::first_plan(const Job& job, int lane, Random& random) const {
  const Landscape<Real>& land = terrain_.land(job.level);
  if (job.recipe == Recipe::fresh) return land.to_stages(fresh_plan(job, random));
  if (job.recipe == Recipe::reheat) return land.to_stages(job.parents[lane % job.parents.size()]);
  return varied_plan(job, random);
}

template <class Real>
Plan Workshop<Real>::fresh_plan(const Job& job, Random& random) const {
  const Model& model = terrain_.model;
  // Samples reach plans that no chain of allowed swaps does, but large ones can be slow to draw.
  if (!job.by_flock && (model.locations <= 32 || (terrain_.has_table && random.below(2)))) {
    Plan sample(model.plan_size());
    terrain_.sampler.draw(random, sample.data(), &terrain_.monitor);
    if (model.locations <= kTiny) return sample;
    // Periods that start unrelated freeze into unrelated layouts, with costly moves between them.
    const auto layout = sample.begin() + size_t(random.below(model.periods)) * model.departments;
    return hold(model, Plan(layout, layout + model.departments));
  }
  const bool tethered = model.has_budget() && !model.initial.empty() && job.number % 4 != 1;
  return hold(model,
              tethered ? terrain_.least_spend : scramble(model, terrain_.least_spend, random));
}

template <class Real>
Plan Workshop<Real>::varied_plan(const Job& job, Random& random) const {
  const Geometry& geometry = terrain_.geometry;
  const Landscape<Real>& land = terrain_.land(job.level);
  Plan plan = land.to_stages(job.parents[0]);
  if (job.recipe == Recipe::cross || job.recipe == Recipe::splice) {
    const Plan other = land.to_stages(job.parents[1]);
    return (job.recipe == Recipe::cross ? cross : splice)(land.model, geometry, plan, other,
                                                          random);
  }
  if (job.recipe == Recipe::blocks) {
    const int from = random.below(land.locations), to = random.below(land.locations);
    const Span span = random.below(3) ? land.all_stages() : random_span(land.stages, random);
    move_blocks(land, geometry, geometry.symmetries()[0], from, to, span, plan, random);
  }
  if (job.recipe == Recipe::flatten) flatten(land, random_span(land.stages, random), plan, random);
  return plan;
}

template <class Real>
Outcome Workshop<Real>::appraise(const Plan& plan) const {
  const Model& model = terrain_.model;
  Outcome outcome;
  // Mirror images cost the same to run, but not to reach from the initial layout.
  const size_t images = model.initial.empty() ? 1 : terrain_.geometry.symmetries().size();
  for (size_t symmetry = 0; symmetry < images; ++symmetry) {
    Plan image = terrain_.geometry.turned(plan, int(symmetry));
    if (!is_feasible(model, image.data())) continue;
    const Cost cost = evaluate(model, image.data());
    if (outcome.plan.empty() || cost < outcome.cost)
      outcome.plan = std::move(image), outcome.cost = cost;
  }
  return outcome;
}

template class Workshop<float>;
template class Workshop<double>;

}  // namespace dflpb
