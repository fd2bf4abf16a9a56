#include <cmath>

#include "base/assignment.hpp"
#include "bindings/locations/convert.hpp"
#include "locations/bounds/gilmore_lawler.hpp"
#include "locations/bounds/least_assignment.hpp"

namespace dflpb::bindings {

namespace {

py::tuple stages_of(const Model& model) {
  const Stages stages(model);
  Array<bool> open({stages.count(), model.departments, model.locations});
  std::copy(stages.open.begin(), stages.open.end(), open.mutable_data());
  return py::make_tuple(stages.first, open);
}

py::object placement_costs_of(Monitor& monitor) {
  const Model& model = monitor.model();
  const Stages stages(model);
  const auto table = without_gil([&] { return placement_costs(model, stages, monitor); });
  if (table.empty()) return py::none();
  return to_array({stages.count(), model.departments, model.locations}, table.data());
}

// A checked copy of an assignment's costs, of which the infinite ones are barred.
std::vector<double> to_table(const Array<double>& array) {
  if (array.ndim() != 2 || array.size() == 0 || array.shape(0) > array.shape(1) ||
      array.shape(1) > INT32_MAX) {
    throw py::value_error("costs need a row, and a column for each row");
  }
  std::vector<double> cost(array.data(), array.data() + array.size());
  for (const double entry : cost) {
    if (!(std::abs(entry) < 1e298 || entry == INFINITY)) {
      throw py::value_error("costs are out of range");
    }
  }
  return cost;
}

std::vector<int32_t> assignment_of(const Array<double>& array) {
  std::vector<double> cost = to_table(array);
  std::replace(cost.begin(), cost.end(), double(INFINITY), kBarred<double>);
  const int rows = int(array.shape(0)), columns = int(array.shape(1));
  const WithoutGil release;
  return cheapest_assignment(cost.data(), rows, columns);
}

double least_assignment_of(const Array<double>& array, bool plain) {
  const std::vector<double> cost = to_table(array);
  const int rows = int(array.shape(0)), columns = int(array.shape(1));
  const WithoutGil release;
  plain = plain && std::count(cost.begin(), cost.end(), INFINITY) == 0;
  return least_assignment(cost, rows, columns, plain);
}

const Binding kBounds("bounds", [](py::module_& module) {
  const py::call_guard<WithoutGil> released;
  module.def("stages", &stages_of);
  module.def("placement_costs", &placement_costs_of);
  module.def("assignment", &assignment_of);
  module.def("least_assignment", &least_assignment_of, "costs"_a, "plain"_a = false);
  module.def("coarse", &coarse_bound, released);
  module.def(
      "gilmore_lawler",
      [](Monitor& monitor) { return gilmore_lawler_bound(monitor.model(), monitor); }, released);
});

}  // namespace

}  // namespace dflpb::bindings
