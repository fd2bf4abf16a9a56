#include "areas/model/monitor.hpp"

#include "areas/model/evaluate.hpp"
#include "areas/model/rules.hpp"

namespace dflpb::areas {

bool Monitor::offer(Plan plan) {
  for (int t = 0; t < model_.periods; ++t) {
    const Rect* before = model_.layout_before(plan.data(), t);
    for (int i = 0; before && i < model_.departments; ++i) {
      Rect& rect = plan[model_.at(t, i)];
      if (!model_.moves(before[i], rect) && may_stand(model_, t, i, before[i])) rect = before[i];
    }
  }
  if (!is_feasible(model_, plan.data())) return false;
  return record({evaluate(model_, plan.data()), 0}, [&] { best_ = std::move(plan); });
}

Plan Monitor::best_plan() const {
  const std::lock_guard lock(mutex_);
  return best_;
}

}  // namespace dflpb::areas
