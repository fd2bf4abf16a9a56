// Conversions of rectangles, which Python holds as arrays whose last axis is x, y, width, height.
#pragma once

#include "areas/model/monitor.hpp"
#include "bindings/monitor.hpp"

namespace dflpb::bindings {

inline std::vector<areas::Rect> to_rects(const double* numbers, size_t count) {
  std::vector<areas::Rect> rects(count);
  for (auto& rect : rects) {
    rect = {{numbers[0], numbers[1]}, {numbers[2], numbers[3]}};
    numbers += 4;
  }
  return rects;
}

// A copy, which no other thread can change while the GIL is released.
inline areas::Plan to_plan(const areas::Model& model, const Array<double>& array) {
  require_shape(array, {model.periods, model.departments, 4}, "plan");
  return to_rects(array.data(), model.plan_size());
}

// None for an empty plan.
inline py::object from_plan(const areas::Model& model, const areas::Plan& plan) {
  if (plan.empty()) return py::none();
  Array<double> array({model.periods, model.departments, 4});
  double* numbers = array.mutable_data();
  for (const auto& [corner, size] : plan) {
    for (const double number : {corner[0], corner[1], size[0], size[1]}) *numbers++ = number;
  }
  return std::move(array);
}

}  // namespace dflpb::bindings
