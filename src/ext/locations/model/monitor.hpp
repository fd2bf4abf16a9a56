// The monitor of a run on locations, which keeps the best plan.
#pragma once

#include "base/monitor.hpp"
#include "locations/model/evaluate.hpp"

namespace dflpb {

class Monitor : public BaseMonitor {
 public:
  Monitor(const Model& model, Terms terms) : BaseMonitor(std::move(terms)), model_(model) {}

  const Model& model() const { return model_; }

  // Keeps the plan if it is feasible and the cheapest so far, by the monitor's own exact costing.
  bool offer(const int32_t* plan) {
    return is_assignment(model_, plan) && is_feasible(model_, plan) &&
           record(evaluate(model_, plan), [&] { best_.assign(plan, plan + model_.plan_size()); });
  }

  // Empty until a plan is kept.
  Plan best_plan() const {
    const std::lock_guard lock(mutex_);
    return best_;
  }

 private:
  const Model& model_;
  Plan best_;
};

}  // namespace dflpb
