#include "locations/model/feasibility.hpp"

#include <numeric>

#include "base/assignment.hpp"

namespace dflpb {

std::vector<int32_t> least_spend_layout(const Model& model) {
  std::vector<int32_t> layout = model.initial;
  if (layout.empty()) {
    layout.resize(model.departments);
    std::iota(layout.begin(), layout.end(), 0);
  }
  bool allowed = true;
  for (int i = 0; i < model.departments; ++i) allowed = allowed && model.allows(i, layout[i]);
  if (allowed) return layout;

  return model.visit([&](const auto& costs) {
    using Value = typename std::decay_t<decltype(costs)>::value_type;
    std::vector<Value> charge;
    for (int i = 0; i < model.departments; ++i) {
      for (int j = 0; j < model.locations; ++j) {
        const Value move = model.initial.empty() ? 0 : costs.move(0, i, layout[i], j);
        charge.push_back(model.allows(i, j) ? move : kBarred<Value>);
      }
    }
    return cheapest_assignment(charge.data(), model.departments, model.locations);
  });
}

Plan hold(const Model& model, const std::vector<int32_t>& layout) {
  Plan plan;
  for (int t = 0; t < model.periods; ++t) plan.insert(plan.end(), layout.begin(), layout.end());
  return plan;
}

}  // namespace dflpb
