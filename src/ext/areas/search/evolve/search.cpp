#include "areas/search/search.hpp"

#include "areas/model/rules.hpp"
#include "areas/search/evolve/strategy.hpp"
#include "base/job_queue.hpp"

namespace dflpb::areas {

namespace {

constexpr double kIterationWork = 1e3;

// A plan from nothing is slid into the floor's corner, which leaves the empty space in one piece.
// That is left undone where it would break a rule.
Plan into_the_corner(const Model& model, const Plan& plan) {
  if (!model.initial.empty()) return plan;
  Plan slid = plan;
  for (int axis = 0; axis < 2; ++axis) {
    double gap = kInfinity;
    for (const Rect& rect : plan) gap = rect.empty() ? gap : std::min(gap, rect.corner[axis]);
    for (Rect& rect : slid) rect.corner[axis] -= rect.empty() || gap <= model.slack() ? 0 : gap;
  }
  return is_feasible(model, slid.data()) ? slid : plan;
}

class Search {
 public:
  using Job = areas::Job;
  using Outcome = areas::Outcome;
  struct Workspace {};

  Search(Monitor& monitor, const SearchRequest& request)
      : monitor_(monitor),
        request_(request),
        context_(monitor.model(), monitor.recipes()),
        allowance_{request.threads, request.iterations, kIterationWork},
        strategy_(context_, monitor.best_plan(), request.seed, allowance_.jobs_at_once()) {}

  SearchReport run() {
    SearchReport report;
    if (!is_enough()) report.iterations = JobQueue(*this, monitor_, allowance_).run();
    if (!monitor_.best_cost()) report.nearest = strategy_.nearest();
    return report;
  }

  Job next_job(double spent, double total) { return strategy_.next_job(spent, total); }

  double planned_work(const Job& job) const { return job.work; }

  Outcome run(const Job& job, Workspace&) const {
    return run_job(context_, job, request_.seed, monitor_);
  }

  bool learn(const Job& job, const Outcome& outcome) {
    strategy_.learn(job, outcome);
    if (job.arm >= 0 && job.parent_cost == kInfinity)
      monitor_.note_independent_search(outcome.cost);
    const std::optional<Cost> best = monitor_.best_cost();
    const bool improves = outcome.cost < (best ? best->real : kInfinity) &&
                          monitor_.offer(into_the_corner(monitor_.model(), outcome.plan));
    monitor_.recipes().add(kRecipes[int(job.recipe)].name,
                           {1, outcome.cost == kInfinity, improves, outcome.work / kIterationWork,
                            improves && best ? best->real - outcome.cost : 0});
    return is_enough();
  }

 private:
  bool is_enough() const {
    const std::optional<Cost> best = monitor_.best_cost(), target = monitor_.target();
    return best &&
           ((target && !(*target < *best)) || (request_.bound && best->real <= *request_.bound));
  }

  Monitor& monitor_;
  const SearchRequest& request_;
  const Context context_;
  const Allowance allowance_;
  Strategy strategy_;
};

}  // namespace

SearchReport search(Monitor& monitor, const SearchRequest& request) {
  if (request.iterations == 0.0 || monitor.stopped()) return {};
  return Search(monitor, request).run();
}

}  // namespace dflpb::areas
