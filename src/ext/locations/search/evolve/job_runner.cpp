#include "locations/search/evolve/job_runner.hpp"

#include "locations/model/evaluate.hpp"
#include "locations/model/feasibility.hpp"
#include "locations/search/anneal/variation.hpp"
#include "locations/search/evolve/flock_job.hpp"
#include "locations/search/evolve/region_chain.hpp"

namespace dflpb {

namespace {
constexpr int kTiny = 8;  // locations

// A walker's anneal after a flock that saw rough distances, or kept the budget only on average.
constexpr double kRoughLattice = 0.01;
constexpr double kFittingHeat = 0.25;
constexpr double kFittingShare = 0.1;  // of the flock's work
}  // namespace

template <class Real>
Outcome JobRunner<Real>::run(const Job& job) {
  const ScaledModel<Real>& scaled = context_.scaled(job.level);
  Random random(context_.seed, job.number);
  Annealer annealer(context_.monitor, random, job.penalty);
  const bool chain = job.recipe == Recipe::regions || job.recipe == Recipe::windows;
  const Plan plan = job.by_flock ? fly(job, annealer, random)
                    : chain      ? anneal_regions(context_, job, annealer, random)
                                 : walk(job, annealer, random);
  Outcome outcome = plan.empty() ? Outcome{} : appraise(scaled.to_periods(plan));
  outcome.work = annealer.work() + 3000 + double(context_.model.plan_size()) * scaled.departments;
  outcome.penalty = annealer.penalty();
  return outcome;
}

template <class Real>
Subject& JobRunner<Real>::subject_for(Level level) {
  const ScaledModel<Real>& scaled = context_.scaled(level);
  return subjects_[level] ? *subjects_[level]
                          : subjects_[level].emplace(scaled, scaled.all_stages());
}

template <class Real>
Plan JobRunner<Real>::walk(const Job& job, Annealer& annealer, Random& random) {
  Subject& subject = subject_for(job.level);
  annealer.load(subject, first_plan(job, 0, random));
  // A tiny problem has too few costs for its temperatures to be measured well, and work to spare.
  const bool tiny = context_.model.locations <= kTiny;
  const double factor = tiny ? std::ldexp(1.0, random.below(10) - 6) : 1;
  annealer.cool(subject, context_.temperatures[job.level].times(factor), job.heat, job.sweeps);
  return subject.walker->best();
}

template <class Real>
Plan JobRunner<Real>::fly(const Job& job, Annealer& annealer, Random& random) {
  const auto start = [&](int lane) { return first_plan(job, lane, random); };
  const Plan plan = anneal_flock(context_, job, start, annealer, random);
  if (plan.empty()) return plan;
  Subject& subject = subject_for(job.level);
  annealer.load(subject, plan);
  const ScaledModel<Real>& scaled = context_.scaled(job.level);
  if (context_.lattice->error > kRoughLattice || (scaled.has_moves() && !scaled.limit.empty())) {
    annealer.cool(subject, context_.temperatures[job.level], kFittingHeat,
                  kFittingShare * job.sweeps);
  } else {
    annealer.descend(subject);
  }
  return subject.walker->best();
}

template <class Real>
Plan JobRunner<Real>::first_plan(const Job& job, int lane, Random& random) const {
  const ScaledModel<Real>& scaled = context_.scaled(job.level);
  if (job.recipe == Recipe::fresh) return scaled.to_stages(fresh_plan(job, random));
  if (job.recipe == Recipe::reheat) return scaled.to_stages(job.parents[lane % job.parents.size()]);
  return varied_plan(job, random);
}

template <class Real>
Plan JobRunner<Real>::fresh_plan(const Job& job, Random& random) const {
  const Model& model = context_.model;
  // Samples reach plans that no chain of allowed swaps does, but large ones can be slow to draw.
  if (!job.by_flock && (model.locations <= 32 || (context_.has_table && random.below(2)))) {
    Plan sample(model.plan_size());
    context_.sampler.draw(random, sample.data(), &context_.monitor);
    if (model.locations <= kTiny) return sample;
    // Periods that start unrelated freeze into unrelated layouts, with costly moves between them.
    const auto layout = sample.begin() + size_t(random.below(model.periods)) * model.departments;
    return hold(model, Plan(layout, layout + model.departments));
  }
  const bool tethered = model.has_budget() && !model.initial.empty() && job.number % 4 != 1;
  return hold(model,
              tethered ? context_.least_spend : scramble(model, context_.least_spend, random));
}

template <class Real>
Plan JobRunner<Real>::varied_plan(const Job& job, Random& random) const {
  const Geometry& geometry = context_.geometry;
  const ScaledModel<Real>& scaled = context_.scaled(job.level);
  Plan plan = scaled.to_stages(job.parents[0]);
  if (job.recipe == Recipe::cross || job.recipe == Recipe::splice) {
    const Plan other = scaled.to_stages(job.parents[1]);
    return (job.recipe == Recipe::cross ? cross : splice)(scaled.model, geometry, plan, other,
                                                          random);
  }
  if (job.recipe == Recipe::blocks) {
    const int from = random.below(scaled.locations), to = random.below(scaled.locations);
    const Span span = random.below(3) ? scaled.all_stages() : random_span(scaled.stages, random);
    move_blocks(scaled, geometry, geometry.symmetries()[0], from, to, span, plan, random);
  }
  if (job.recipe == Recipe::flatten)
    flatten(scaled, random_span(scaled.stages, random), plan, random);
  return plan;
}

template <class Real>
Outcome JobRunner<Real>::appraise(const Plan& plan) const {
  const Model& model = context_.model;
  Outcome outcome;
  // Mirror images cost the same to run, but not to reach from the initial layout.
  const size_t images = model.initial.empty() ? 1 : context_.geometry.symmetries().size();
  for (size_t symmetry = 0; symmetry < images; ++symmetry) {
    Plan image = context_.geometry.turned(plan, int(symmetry));
    if (!is_feasible(model, image.data())) continue;
    const Cost cost = evaluate(model, image.data());
    if (outcome.plan.empty() || cost < outcome.cost)
      outcome.plan = std::move(image), outcome.cost = cost;
  }
  return outcome;
}

template class JobRunner<float>;
template class JobRunner<double>;

}  // namespace dflpb
