// The keeper of the best plan of rectangles.
#pragma once

#include "areas/model/model.hpp"
#include "base/monitor.hpp"

namespace dflpb::areas {

class Monitor : public BaseMonitor {
 public:
  Monitor(const Model& model, Terms terms) : BaseMonitor(std::move(terms)), model_(model) {}

  const Model& model() const { return model_; }

  // Keeps the plan if it is feasible and the cheapest so far, by the monitor's own check and
  // costing. In the kept plan, a department that stays has the same four numbers, bit for bit,
  // unless that would break a rule.
  bool offer(Plan plan);

  Plan best_plan() const;  // empty until a plan is kept

 private:
  const Model& model_;
  Plan best_;
};

}  // namespace dflpb::areas
