// Exact costs and feasibility of one plan. Every entry must be a location.
#pragma once

#include <type_traits>

#include "locations/model/model.hpp"

namespace dflpb {

template <class Value>
Value handling_cost(const Costs<Value>& costs, int t, const int32_t* layout) {
  const size_t n = costs.departments;
  Value total = 0;
  for (size_t i = 0; i < n; ++i) {
    Value row = 0;
    if (costs.handling) {
      for (size_t k = 0; k < n; ++k) row += costs.pair(t, i, layout[i], k, layout[k]);
    } else {
      const Value* flow = costs.flow + (t * n + i) * n;
      const Value* distance = costs.distance + layout[i] * costs.locations;
      for (size_t k = 0; k < n; ++k) row += flow[k] * distance[layout[k]];
    }
    total += row;
  }
  return total;
}

// `before` may be null: nothing is spent then.
template <class Value>
Value spend(const Costs<Value>& costs, int t, const int32_t* before, const int32_t* layout) {
  Value total = 0;
  if (before) {
    for (size_t i = 0; i < costs.departments; ++i) total += costs.move(t, i, before[i], layout[i]);
  }
  return total;
}

// The total of period_cost(t) over the periods, discounted.
template <class F>
Cost total_cost(const Model& model, F&& period_cost) {
  Cost total;
  if constexpr (std::is_integral_v<decltype(period_cost(0))>) {
    if (!model.discounted) {
      for (int t = 0; t < model.periods; ++t) total.whole += period_cost(t);
      total.real = double(total.whole);
      return total;
    }
  }
  for (int t = 0; t < model.periods; ++t) total.real += model.weight[t] * double(period_cost(t));
  return total;
}

Cost evaluate(const Model& model, const int32_t* plan);

// Whether each layout puts the departments on distinct locations that exist. Takes any entries.
bool is_assignment(const Model& model, const int32_t* plan);

// Whether the plan keeps to the allowed locations and the budget.
bool is_feasible(const Model& model, const int32_t* plan);

// The largest magnitudes that one term of a plan's cost can have.
struct Extents {
  explicit Extents(const Model& model);

  double distance, handling, move;
  bool negative;  // whether some handling term can be
};

}  // namespace dflpb
