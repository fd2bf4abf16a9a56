#include "locations/search/anneal/cooling.hpp"

namespace dflpb {

template <class Real>
WorkCosts::WorkCosts(const ScaledModel<Real>& scaled, Span changing)
    : span(changing), locations(scaled.locations) {
  const double vectors =
      (scaled.locations + kRowMultiple - 1) / kRowMultiple * sizeof(Real) / sizeof(float);
  const double rows = scaled.sparse ? std::min(scaled.locations, kSparseRows) : scaled.locations;
  const double terms = !scaled.pairs.empty() ? 4 : !scaled.skew_flow.empty() ? 2 : 1;
  const double update = kUpdateWork + terms * rows * vectors;
  const double vector_work =
      scaled.moves_depend_on_location ? kScanVectorWorkByDistance : kScanVectorWork;
  scan = kScanWork + (span.length() + kScanExtraStages) * vectors * vector_work;
  step = kStepWork + kUpdatesPerStep.at(span.length()) * update;
  load = kLoadWork.at(update * scaled.stages * scaled.departments);
}

template WorkCosts::WorkCosts(const ScaledModel<float>&, Span);
template WorkCosts::WorkCosts(const ScaledModel<double>&, Span);

void tally(BaseMonitor& monitor, const Names& names, double iterations, std::optional<Cost> cost) {
  const Cost best = *monitor.best_cost();
  const bool improves = cost && *cost < best;
  for (std::string_view name : names) {
    monitor.recipes().add(name,
                          {1, !cost, improves, iterations, improves ? best.real - cost->real : 0});
  }
}

bool Annealer::uses(std::string_view name) {
  if (std::find(used_.begin(), used_.end(), name) != used_.end()) return true;
  if (!monitor_.recipes().uses(name)) return false;
  used_.push_back(name);
  return true;
}

bool Annealer::stopped() {
  if (work_ >= next_check_ && !stopped_) {
    next_check_ = work_ + kWorkBetweenChecks;
    stopped_ = monitor_.stopped();
  }
  return stopped_;
}

void Annealer::load(Subject& subject, const Plan& plan) {
  subject.walker->load(plan, [&] { return stopped_ = stopped_ || monitor_.stopped(); });
  work_ += subject.work_costs.load;
  swaps_departments_ = subject.work_costs.span.length() > 1 && uses("walker.departments");
}

Walker::Tally Annealer::walk(Subject& subject, Walker::Conditions conditions, double scans) {
  conditions.swaps_departments = swaps_departments_;
  const WorkCosts& work_costs = subject.work_costs;
  const double batch = std::max(1.0, kWorkBetweenChecks / (work_costs.scan + work_costs.step));
  const double share = double(conditions.span.length()) / work_costs.span.length();
  Walker::Tally total;
  for (scans = std::ceil(scans); total.scans < scans && !stopped();) {
    const int count = int(std::min(batch, scans - total.scans));
    const auto tally = subject.walker->walk(conditions, count, random_);
    total.scans += tally.scans;
    total.uphill += tally.uphill;
    total.downhill += tally.downhill;
    total.within_budget += tally.within_budget;
    work_ +=
        share * (tally.scans * work_costs.scan + (tally.uphill + tally.downhill) * work_costs.step);
  }
  return total;
}

void Annealer::ramp(Subject& subject, double from, double to, double sweeps) {
  const int steps = int(kRampSteps.clamp(sweeps));
  const double ratio = portable_power(to / from, 1.0 / steps);
  const double scans = sweeps * subject.work_costs.locations / steps;
  for (int step = 0; step < steps; ++step, from *= ratio) {
    const auto tally = walk(subject, {subject.work_costs.span, from, penalty_}, scans);
    // Passing through plans that overspend lets one costly move replace another.
    const bool too_rare = tally.within_budget < kWithinBudget * tally.scans;
    penalty_ = kPenalty.clamp(penalty_ * (too_rare ? kPenaltyStep : 1 / kPenaltyStep));
  }
}

void Annealer::cool(Subject& subject, const TemperatureRange& range, double heat, double sweeps) {
  const double start = range.at(heat), warm = range.at(kWarmHeat.of(heat));
  if (heat >= 1 && range.melted > kMeltingGap * start) {
    ramp(subject, range.melted, start, sweeps * kMeltingShare);
  }
  ramp(subject, start, warm, sweeps * kHotShare);
  subject.walker->forget_best();
  ramp(subject, warm, range.cold, sweeps * kWarmShare);
  ramp(subject, range.cold, range.cold * kLastCold, sweeps * kColdShare);
  descend(subject);
}

void Annealer::descend(Subject& subject) {
  double penalty = penalty_;
  for (int sweep = 0; sweep < kDescentSweeps && !stopped(); ++sweep) {
    const auto tally =
        walk(subject, {subject.work_costs.span, 0, penalty}, subject.work_costs.locations);
    const bool fits = subject.walker->within_budget();
    if (tally.downhill == 0 && (fits || penalty > kMostRise * penalty_)) return;
    if (!fits) penalty *= tally.downhill ? kMovingRise : kStuckRise;
  }
}

}  // namespace dflpb
