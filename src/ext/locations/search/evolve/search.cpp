#include "locations/search/evolve/search.hpp"

#include <cmath>

#include "base/job_queue.hpp"
#include "locations/search/evolve/job_runner.hpp"
#include "locations/search/evolve/region_chain.hpp"
#include "locations/search/evolve/strategy.hpp"
#include "locations/search/groups/groups.hpp"
#include "locations/search/lists/list_search.hpp"

namespace dflpb {

namespace {

template <class Real>
class Search {
 public:
  using Job = dflpb::Job;
  using Outcome = dflpb::Outcome;
  using Workspace = Subjects;

  Search(Monitor& monitor, const SearchRequest& request)
      : monitor_(monitor),
        request_(request),
        context_(monitor, request.table, request.seed, request.stand_ins),
        work_costs_{work_costs(kCoarse), work_costs(kFine)},
        allowance_{request.threads, request.iterations, work_costs_[kFine].scan},
        strategy_(context_.geometry,
                  {work_costs_,
                   context_.penalty,
                   depth(),
                   has_regions(context_.coarse),
                   [this](const Plan& plan) { return shows_groups(plan); },
                   {context_.engine(kCoarse), context_.engine(kFine)},
                   allowance_.jobs_at_once(),
                   monitor.recipes()},
                  {monitor.best_plan(), *monitor.best_cost()}, request.seed) {}

  double run() { return JobQueue(*this, monitor_, allowance_).run(); }

  Job next_job(double spent, double total) { return strategy_.next_job(spent, total); }

  double planned_work(const Job& job) const { return job.sweeps * work_costs_[job.level].sweep(); }

  Outcome run(const Job& job, Subjects& subjects) const { return run_job(context_, job, subjects); }

  bool learn(const Job& job, const Outcome& outcome) {
    strategy_.learn(job, outcome);
    tally(monitor_, outcome.used, outcome.work / allowance_.iteration_work,
          outcome.plan.empty() ? std::nullopt : std::optional(outcome.cost));
    if (job.recipe == Recipe::fresh && job.level == kFine) {
      monitor_.note_independent_search(outcome.plan.empty() ? INFINITY : outcome.cost.real);
    }
    if (outcome.plan.empty() || !(outcome.cost < *monitor_.best_cost())) return false;
    monitor_.offer(outcome.plan.data());
    const auto meets = [&](std::optional<Cost> cost) { return cost && !(*cost < outcome.cost); };
    return meets(monitor_.target()) || meets(request_.bound);
  }

 private:
  bool shows_groups(const Plan& plan) const {
    if constexpr (std::is_same_v<Real, float>) {
      const auto& fine = context_.scaled(kFine);
      return has_groups(fine, context_.geometry, fine.to_stages(plan));
    }
    return false;
  }

  double depth() const {
    const auto& scaled = context_.scaled(kFine);
    return kDepthInHots * context_.temperatures[kFine].hot * scaled.departments * scaled.stages /
           scaled.scale;
  }

  WorkCosts work_costs(Level level) const {
    return {context_.scaled(level), context_.scaled(level).all_stages()};
  }

  Monitor& monitor_;
  const SearchRequest& request_;
  const SearchContext<Real> context_;
  const std::array<WorkCosts, 2> work_costs_;
  const Allowance allowance_;
  Strategy strategy_;
};

}  // namespace

double search(Monitor& monitor, const SearchRequest& request) {
  const Model& model = request.stand_ins.empty() ? monitor.model() : *request.stand_ins[1];
  const bool settled = request.bound && !(*request.bound < *monitor.best_cost());
  if (settled || model.locations < 2 || request.iterations == 0.0 || monitor.stopped()) return 0;
  if (needs_double_precision(model)) return Search<double>(monitor, request).run();
  if (!request.stand_ins.empty()) return Search<float>(monitor, request).run();

  const auto large =
      search_on_lists(monitor, request.seed, {request.threads, request.iterations}, request.bound);
  if (large.is_final || monitor.stopped()) return large.iterations;
  SearchRequest rest = request;
  if (rest.iterations) *rest.iterations -= large.iterations;
  return large.iterations + Search<float>(monitor, rest).run();
}

}  // namespace dflpb
