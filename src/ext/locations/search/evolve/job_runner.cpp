#include "locations/search/evolve/job_runner.hpp"

#include "locations/model/evaluate.hpp"
#include "locations/model/feasibility.hpp"
#include "locations/search/anneal/variation.hpp"
#include "locations/search/evolve/flock_job.hpp"
#include "locations/search/evolve/region_chain.hpp"
#include "locations/search/groups/groups.hpp"
#include "locations/search/slots/slot_anneal.hpp"

namespace dflpb {

namespace {

template <class Real>
Plan fresh_plan(const SearchContext<Real>& context, const Job& job, Random& random) {
  const Model& model = context.model;
  // Samples reach plans that no chain of allowed swaps does, but large ones can be slow to draw.
  if (job.engine == Engine::walker &&
      (model.locations <= kMostSampled || (context.has_table && random.below(2)))) {
    Plan sample(model.plan_size());
    context.sampler.draw(random, sample.data(), &context.monitor);
    if (model.locations <= kTiny) return sample;
    // Periods that start unrelated freeze into unrelated layouts, with costly moves between them.
    const auto layout = sample.begin() + size_t(random.below(model.periods)) * model.departments;
    return hold(model, Plan(layout, layout + model.departments));
  }
  const bool tethered =
      model.has_budget() && !model.initial.empty() && job.number % kUntethered != 1;
  return hold(model, tethered ? context.least_spend : scramble(model, context.least_spend, random));
}

// What an anneal starts from, or one lane of a flock.
template <class Real>
Plan first_plan(Task<Real>& task, int lane) {
  auto& [context, job, scaled, random, annealer] = task;
  if (job.recipe == Recipe::fresh) return scaled.to_stages(fresh_plan(context, job, random));
  if (job.recipe == Recipe::reheat) return scaled.to_stages(job.parents[lane % job.parents.size()]);
  const Geometry& geometry = context.geometry;
  Plan plan = scaled.to_stages(job.parents[0]);
  if (job.recipe == Recipe::cross || job.recipe == Recipe::splice) {
    const auto mate = job.recipe == Recipe::cross ? cross : splice;
    return mate(scaled.model, geometry, plan, scaled.to_stages(job.parents[1]), random);
  }
  if (job.recipe == Recipe::blocks) {
    const int from = random.below(scaled.locations), to = random.below(scaled.locations);
    const Span span =
        random.below(kPartialBlocks) ? scaled.all_stages() : random_span(scaled.stages, random);
    move_blocks(scaled, geometry, geometry.symmetries()[0], from, to, span, plan, random);
  }
  if constexpr (std::is_same_v<Real, float>) {
    if (job.recipe == Recipe::groups)
      move_groups(scaled, geometry, plan, task.quota(), annealer, random);
  }
  if (job.recipe == Recipe::flatten)
    flatten(scaled, random_span(scaled.stages, random), plan, random);
  return plan;
}

// Flocks and slots judge by rounded costs and may break the budget, so a walker has the last word.
template <class Real>
Plan anneal(Task<Real>& task, std::optional<Subject>& subject) {
  const auto start = [&](int lane) { return first_plan(task, lane); };
  auto& [context, job, scaled, random, annealer] = task;
  Plan plan = job.engine == Engine::flock ? anneal_flock(task, start) : start(0);
  if (job.engine == Engine::slots) {
    plan = anneal_slots(*context.rounded, plan, context.coarse_hot(scaled), task.quota(), annealer,
                        random);
  }
  if (plan.empty()) return plan;
  if (!subject) subject.emplace(scaled, scaled.all_stages());
  annealer.load(*subject, plan);
  if (job.recipe == Recipe::groups) {
    annealer.descend(*subject);
  } else if (job.engine == Engine::walker) {
    // A tiny problem has too few costs for its temperatures to be measured well, and work to spare.
    const int doublings = scaled.locations <= kTiny ? random.below(kTinyScales) - kTinyHalvings : 0;
    annealer.cool(*subject, task.temperatures().times(std::ldexp(1.0, doublings)), job.heat,
                  job.sweeps);
  } else if (job.engine == Engine::slots ? !subject->walker->within_budget()
                                         : context.lattice->error > kRoughLattice ||
                                               (scaled.has_moves() && !scaled.limit.empty())) {
    annealer.cool(*subject, task.temperatures(), kFittingHeat, kFittingShare * job.sweeps);
  } else if (job.engine == Engine::flock || !context.detours.exist()) {
    // After slots, a descent could lead back onto the closed routes that only they know.
    annealer.descend(*subject);
  }
  return subject->walker->best();
}

template <class Real>
Outcome appraise(const SearchContext<Real>& context, const Plan& plan) {
  const Model& model = context.monitor.model();
  const Geometry& geometry = context.geometry;
  Outcome outcome;
  // Mirror images cost the same to run, unless routes are missing, but not to reach from the
  // initial layout.
  const bool alike = model.initial.empty() && !context.detours.exist();
  const size_t images = alike ? 1 : geometry.symmetries().size();
  for (size_t symmetry = 0; symmetry < images; ++symmetry) {
    Plan image = geometry.turned(plan, int(symmetry));
    if (!is_feasible(model, image.data())) continue;
    const Cost cost = evaluate(model, image.data());
    if (outcome.plan.empty() || cost < outcome.cost) outcome = {std::move(image), cost};
  }
  return outcome;
}

template <class Real>
Outcome with_detours(Task<Real>& task, const Plan& plan) {
  auto& [context, job, scaled, random, annealer] = task;
  Outcome outcome = appraise(context, plan);
  const Plan& turned = outcome.plan.empty() ? plan : outcome.plan;
  if (!context.detours.is_needed(turned) || !annealer.uses("detours")) return outcome;
  const TemperatureRange range = task.temperatures().times(1 / scaled.scale);
  const Plan mended = context.detours.take(turned, job.level, range, job.sweeps, annealer);
  const Outcome other = appraise(context, mended);
  const bool better = !other.plan.empty() && (outcome.plan.empty() || other.cost < outcome.cost);
  return better ? other : outcome;
}

}  // namespace

template <class Real>
Outcome run_job(const SearchContext<Real>& context, const Job& job, Subjects& subjects) {
  const Model& model = context.model;
  Task<Real> task{context, job};
  const Plan plan = is_chain(job.recipe) ? anneal_regions(task) : anneal(task, subjects[job.level]);
  Outcome outcome;
  if (!plan.empty()) {
    const Plan whole = task.scaled.to_periods(plan);
    outcome = context.detours.exist() ? with_detours(task, whole) : appraise(context, whole);
  }
  outcome.work = task.annealer.work() + kJobWork + double(model.plan_size()) * model.departments;
  outcome.penalty = task.annealer.penalty();
  outcome.used = task.annealer.used();
  outcome.used.push_back(kEngineNames[int(job.engine)]);
  if (!job.name.empty()) outcome.used.push_back(job.name);
  if (job.level == kCoarse) outcome.used.push_back("coarse");
  return outcome;
}

template Outcome run_job(const SearchContext<float>&, const Job&, Subjects&);
template Outcome run_job(const SearchContext<double>&, const Job&, Subjects&);

}  // namespace dflpb
