// Conversions of plans on locations. Whatever passes them is safe for the core to index.
#pragma once

#include "bindings/monitor.hpp"
#include "locations/model/monitor.hpp"

namespace dflpb::bindings {

// A checked copy, which no other thread can change while the GIL is released.
inline Plan to_plan(const Model& model, const Array<int32_t>& array) {
  require_shape(array, {model.periods, model.departments}, "plan");
  Plan plan(array.data(), array.data() + array.size());
  if (!is_assignment(model, plan.data())) throw py::value_error("plan is not an assignment");
  return plan;
}

inline Array<int32_t> from_plan(const Model& model, const Plan& plan) {
  return to_array({model.periods, model.departments}, plan.data());
}

}  // namespace dflpb::bindings
