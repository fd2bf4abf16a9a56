#include "areas/model/monitor.hpp"

#include "areas/model/evaluate.hpp"
#include "areas/model/rules.hpp"

namespace dflpb::areas {

namespace {

Plan with_exact_stays(const Model& model, Plan plan) {
  for (int t = 0; t < model.periods; ++t) {
    const Rect* before = model.layout_before(plan.data(), t);
    for (int i = 0; before && i < model.departments; ++i) {
      Rect& rect = plan[model.at(t, i)];
      if (!model.moves(before[i], rect) && may_stand(model, t, i, before[i])) rect = before[i];
    }
  }
  return plan;
}

}  // namespace

bool Monitor::offer(Plan plan) {
  if (Plan tidy = with_exact_stays(model_, plan); is_feasible(model_, tidy.data())) {
    plan = std::move(tidy);
  } else if (!is_feasible(model_, plan.data())) {
    return false;
  }
  return record({evaluate(model_, plan.data()), 0}, [&] { best_ = std::move(plan); });
}

Plan Monitor::best_plan() const {
  const std::lock_guard lock(mutex_);
  return best_;
}

}  // namespace dflpb::areas
