#include "bindings/locations/convert.hpp"
#include "locations/model/feasibility.hpp"

namespace dflpb::bindings {

namespace {

// Borrows the named arrays; `held` keeps them alive.
template <class Value>
Costs<Value> to_costs(const Model& model, const py::dict& arrays, py::list& held) {
  const auto borrow = [&](const char* name, std::vector<py::ssize_t> shape) -> const Value* {
    if (!arrays.contains(name)) return nullptr;
    const auto array = arrays[name].cast<Array<Value>>();
    require_shape(array, shape, name);
    held.append(array);
    return array.data();
  };
  const int n = model.departments, l = model.locations, t = model.periods;
  Costs<Value> costs;
  costs.departments = n;
  costs.locations = l;
  costs.flow = borrow("flow", {t, n, n});
  costs.distance = borrow("distance", {l, l});
  costs.handling = borrow("handling", {t, n, l, n, l});
  costs.shift = borrow("shift", {t, n});
  costs.rate = borrow("rate", {t, n});
  costs.rearrangement = borrow("rearrangement", {t, n, l, l});
  costs.limit = borrow("limit", {t});
  if (!costs.handling == !costs.flow || !costs.shift == !costs.rearrangement ||
      !costs.flow != !costs.distance || (costs.rate && !(costs.distance && costs.shift))) {
    throw py::value_error("the cost arrays do not make one model");
  }
  return costs;
}

std::shared_ptr<Model> make_model(int departments, int locations, std::vector<double> weight,
                                  bool integer, const py::dict& costs, bool carry_over,
                                  std::optional<std::vector<int32_t>> initial,
                                  std::optional<Array<bool>> allowed) {
  if (departments < 1 || locations < departments || weight.empty()) {
    throw py::value_error("a model needs a period, a department and a location for each");
  }
  auto model = std::make_shared<Model>();
  model->departments = departments;
  model->locations = locations;
  model->periods = int(weight.size());
  model->discounted = std::any_of(weight.begin(), weight.end(), [](double w) { return w != 1; });
  model->weight = std::move(weight);
  model->carry_over = carry_over;

  auto held = std::make_shared<py::list>();
  if (integer) {
    model->costs = to_costs<int64_t>(*model, costs, *held);
  } else {
    model->costs = to_costs<double>(*model, costs, *held);
  }
  model->owner = held;

  if (initial) {
    if (int(initial->size()) != departments ||
        !is_assignment(*model, hold(*model, *initial).data())) {
      throw py::value_error("the initial layout is not an assignment");
    }
    model->initial = std::move(*initial);
  }
  if (allowed) {
    require_shape(*allowed, {departments, locations}, "allowed");
    model->allowed.assign(allowed->data(), allowed->data() + allowed->size());
  }
  return model;
}

py::tuple period_costs(const Model& model, const Array<int32_t>& array) {
  const Plan plan = to_plan(model, array);
  return model.visit([&](const auto& costs) -> py::tuple {
    Array<typename std::decay_t<decltype(costs)>::value_type> handling(model.periods),
        spent(model.periods);
    for (int t = 0; t < model.periods; ++t) {
      const int32_t* layout = &plan[size_t(t) * model.departments];
      handling.mutable_at(t) = handling_cost(costs, t, layout);
      spent.mutable_at(t) = spend(costs, t, model.layout_before(plan.data(), t), layout);
    }
    return py::make_tuple(handling, spent);
  });
}

std::unique_ptr<Monitor> make_monitor(const Model& model, double elapsed, double deadline,
                                      const py::object& target, const py::object& on_poll) {
  return std::make_unique<Monitor>(
      model, to_terms(elapsed, deadline, target, on_poll, model.integer_totals()));
}

const Binding kModel(nullptr, [](py::module_& module) {
  py::class_<Model, std::shared_ptr<Model>>(module, "Model")
      .def(py::init(&make_model), "departments"_a, "locations"_a, "weight"_a, "integer"_a,
           "costs"_a, "carry_over"_a, "initial"_a, "allowed"_a)
      .def("cost",
           [](const Model& model, const Array<int32_t>& plan) {
             return from_cost(evaluate(model, to_plan(model, plan).data()), model.integer_totals());
           })
      .def("is_feasible",
           [](const Model& model, const Array<int32_t>& plan) {
             return is_feasible(model, to_plan(model, plan).data());
           })
      .def("period_costs", &period_costs)
      .def("least_spend_layout", &least_spend_layout, py::call_guard<WithoutGil>());
  py::class_<Monitor, BaseMonitor>(module, "Monitor")
      .def(py::init(&make_monitor), "model"_a, "elapsed"_a, "deadline"_a, "target"_a, "on_poll"_a,
           py::keep_alive<1, 2>())
      .def("offer",
           [](Monitor& monitor, const Array<int32_t>& plan) {
             return monitor.offer(to_plan(monitor.model(), plan).data());
           })
      .def("best_plan", [](const Monitor& monitor) -> py::object {
        const Plan plan = monitor.best_plan();
        if (plan.empty()) return py::none();
        return from_plan(monitor.model(), plan);
      });
});

}  // namespace

}  // namespace dflpb::bindings
