// Simulated annealing over a walker: temperatures, the price of overspending, and work done.
#pragma once

#include "base/monitor.hpp"
#include "base/portable_math.hpp"
#include "locations/search/anneal/walker.hpp"

namespace dflpb {

// Where a scaled model's plans melt and freeze.
struct TemperatureRange {
  double melted;  // even the strongest ties come apart
  double hot;     // most departments roam
  double cold;    // little is left to gain

  // From cold at 0 to hot at 1, in equal ratios.
  double at(double heat) const { return cold * portable_power(hot / cold, heat); }

  TemperatureRange times(double factor) const {
    return {melted * factor, hot * factor, cold * factor};
  }
};

// What a scaled model's operations take, in about nanoseconds.
struct WorkCosts {
  template <class Real>
  WorkCosts(const ScaledModel<Real>& scaled, Span changing);

  Span span;  // the stages that may change
  int locations;
  double scan, step, load;

  double sweep() const { return locations * (scan + kStepsPerScan * step); }
};

// A walker, ready to anneal some stages of a scaled model.
struct Subject {
  template <class Real>
  Subject(const ScaledModel<Real>& scaled, Span span)
      : walker(new_walker(scaled)), work_costs(scaled, span) {}

  std::unique_ptr<Walker> walker;
  WorkCosts work_costs;
};

using Names = std::vector<std::string_view>;

// Enters a job in the tally of each name. Call it before the monitor is offered the job's plan.
void tally(BaseMonitor& monitor, const Names& names, double iterations, std::optional<Cost> cost);

// One piece of work on one thread.
class Annealer {
 public:
  Annealer(BaseMonitor& monitor, Random& random, double penalty)
      : monitor_(monitor), random_(random), penalty_(penalty) {}

  void load(Subject& subject, const Plan& plan);

  // Cools the loaded plan from `heat` (see TemperatureRange::at) to a local optimum, in about
  // `sweeps` scans of each location. The walker's best plan is then the best since it was warm.
  void cool(Subject& subject, const TemperatureRange& range, double heat, double sweeps);

  // Takes improving steps until there are none, and raises the penalty until the plan fits.
  void descend(Subject& subject);

  Walker::Tally walk(Subject& subject, Walker::Conditions conditions, double scans);

  // Whether this recipe or kind of change is switched on. If so, the work will count in its tally.
  // The name must outlive the annealer.
  bool uses(std::string_view name);
  const Names& used() const { return used_; }

  double work() const { return work_; }
  void add_work(double work) { work_ += work; }
  double penalty() const { return penalty_; }
  bool stopped();

 private:
  void ramp(Subject& subject, double from, double to, double sweeps);

  BaseMonitor& monitor_;
  Random& random_;
  double penalty_;
  double work_ = 0, next_check_ = 0;
  bool stopped_ = false, swaps_departments_ = false;
  Names used_;
};

}  // namespace dflpb
