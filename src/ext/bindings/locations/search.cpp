#include "locations/search/evolve/search.hpp"

#include "bindings/locations/convert.hpp"
#include "locations/search/anneal/cooling.hpp"
#include "locations/search/flock/floor_lattice.hpp"

namespace dflpb::bindings {

namespace {

double run_search(Monitor& monitor, uint64_t seed, int threads, std::optional<double> iterations,
                  const std::optional<Array<double>>& table, const py::object& bound,
                  const std::vector<std::shared_ptr<Model>>& stand_ins) {
  const Model& model = monitor.model();
  check_effort(monitor, threads, iterations);
  if (!monitor.best_cost()) throw py::value_error("the monitor holds no plan to start from");
  SearchRequest request{seed, threads, iterations, nullptr, to_cost(bound, monitor.whole_costs())};
  if (table) {
    require_shape(*table, {model.periods, model.departments, model.locations}, "table");
    request.table = table->data();
  }
  if (!stand_ins.empty() && stand_ins.size() < 3) throw py::value_error("too few stand-ins");
  for (const auto& other : stand_ins) {
    if (!other || other->periods != model.periods || other->departments != model.departments ||
        other->locations != model.locations || other->initial != model.initial ||
        other->allowed != model.allowed) {
      throw py::value_error("a stand-in is of another problem");
    }
    request.stand_ins.push_back(other.get());
  }
  const WithoutGil release;
  return search(monitor, request);
}

Array<int32_t> run_improve(const Model& model, const Array<int32_t>& array) {
  Plan plan = to_plan(model, array);
  if (!is_feasible(model, plan.data())) throw py::value_error("the plan is not feasible");
  in_pieces(1, 1, 1, [&](size_t, size_t, BaseMonitor& monitor) {
    plan = improve(model, std::move(plan), [&] { return monitor.stopped(); });
  });
  return from_plan(model, plan);
}

py::object run_lattice(const Model& model) {
  const auto lattice = fit_lattice(model);
  if (!lattice) return py::none();
  return py::make_tuple(lattice->cells, lattice->step, lattice->error);
}

const Binding kSearch("search", [](py::module_& module) {
  module.attr("RECIPES") = Names(std::begin(kRecipeNames), std::end(kRecipeNames));
  module.attr("CHANGES") = Names(std::begin(kChangeNames), std::end(kChangeNames));
  module.def("search", &run_search, "monitor"_a, "seed"_a, "threads"_a, "iterations"_a, "table"_a,
             "bound"_a, "stand_ins"_a = py::tuple());
  module.def("improve", &run_improve, "model"_a, "plan"_a);
  module.def("fit_lattice", &run_lattice, "model"_a);
});

}  // namespace

}  // namespace dflpb::bindings
