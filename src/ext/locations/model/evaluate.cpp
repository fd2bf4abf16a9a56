#include "locations/model/evaluate.hpp"

#include "base/tables.hpp"

namespace dflpb {

Cost evaluate(const Model& model, const int32_t* plan) {
  return model.visit([&](const auto& costs) {
    return total_cost(model, [&](int t) {
      const int32_t* layout = plan + size_t(t) * model.departments;
      return handling_cost(costs, t, layout) +
             spend(costs, t, model.layout_before(plan, t), layout);
    });
  });
}

bool is_assignment(const Model& model, const int32_t* plan) {
  std::vector<int> taken_in(model.locations, -1);
  for (int t = 0; t < model.periods; ++t) {
    for (int i = 0; i < model.departments; ++i) {
      const int32_t j = *plan++;
      if (j < 0 || j >= model.locations || taken_in[j] == t) return false;
      taken_in[j] = t;
    }
  }
  return true;
}

bool is_feasible(const Model& model, const int32_t* plan) {
  const size_t n = model.departments;
  if (!model.allowed.empty()) {
    for (size_t at = 0; at < model.plan_size(); ++at) {
      if (!model.allows(at % n, plan[at])) return false;
    }
  }
  return model.visit([&](const auto& costs) {
    if (!costs.limit) return true;
    typename std::decay_t<decltype(costs)>::value_type spent = 0;
    for (int t = 0; t < model.periods; ++t) {
      if (!model.carry_over) spent = 0;
      spent += spend(costs, t, model.layout_before(plan, t), plan + t * n);
      if (spent > costs.limit[t]) return false;
    }
    return true;
  });
}

Extents::Extents(const Model& model) {
  const size_t n = model.departments, rows = model.plan_size();
  const size_t area = size_t(model.locations) * model.locations;
  model.visit([&](const auto& costs) {
    const Extent flow = extent(costs.flow, rows * n), far = extent(costs.distance, area);
    const Extent general = extent(costs.handling, rows * n * area);
    distance = far.largest;
    handling = flow.largest * distance + general.largest;
    move = extent(costs.shift, rows).largest + extent(costs.rate, rows).largest * distance +
           extent(costs.rearrangement, rows * area).largest;
    negative = flow.negative || far.negative || general.negative;
  });
}

}  // namespace dflpb
