#include "base/isa.hpp"
#include "bindings/monitor.hpp"

namespace dflpb::bindings {

namespace {

auto& registered() {
  static std::vector<std::pair<const char*, void (*)(py::module_&)>> all;
  return all;
}

const std::vector<std::string> kIsaNames = {"portable", "avx2", "avx512"};

void bind_isa(py::module_& module) {
  module.def("instruction_sets", [] {
    return std::vector(kIsaNames.begin(), kIsaNames.begin() + int(best_isa()) + 1);
  });
  module.def("instruction_set", [] { return kIsaNames[int(active_isa())]; });
  module.def("use_instruction_set", [](const std::string& name) {
    set_isa(Isa(std::find(kIsaNames.begin(), kIsaNames.end(), name) - kIsaNames.begin()));
  });
}

py::dict tallies_of(BaseMonitor& monitor) {
  py::dict all;
  for (const auto& [recipe, tally] : monitor.recipes().tallies()) {
    all[py::str(recipe)] = py::dict("jobs"_a = tally.jobs, "without_plan"_a = tally.without_plan,
                                    "improvements"_a = tally.improvements, "work"_a = tally.work,
                                    "gain"_a = tally.gain);
  }
  return all;
}

void bind_base_monitor(py::module_& module) {
  py::class_<BaseMonitor>(module, "BaseMonitor")
      .def_property("deadline", &BaseMonitor::deadline, &BaseMonitor::set_deadline)
      .def("elapsed", &BaseMonitor::elapsed)
      .def("stopped", &BaseMonitor::stopped)
      .def("stop", &BaseMonitor::stop)
      .def("switch_off",
           [](BaseMonitor& self, std::string name) { self.recipes().switch_off(std::move(name)); })
      .def("tallies", &tallies_of)
      .def("best_cost",
           [](const BaseMonitor& self) { return from_cost(self.best_cost(), self.whole_costs()); })
      .def("evidence",
           [](const BaseMonitor& self) {
             py::list steps;
             for (const auto& step : self.history()) {
               steps.append(py::make_tuple(step.work, from_cost(step.cost, self.whole_costs())));
             }
             const BaseMonitor::Evidence seen = self.evidence();
             return py::make_tuple(seen.ends, steps, seen.work);
           })
      .def("history", [](const BaseMonitor& self) {
        py::list steps;
        for (const auto& step : self.history()) {
          steps.append(py::make_tuple(step.seconds, from_cost(step.cost, self.whole_costs())));
        }
        return steps;
      });
}

}  // namespace

Binding::Binding(const char* submodule, void (*bind)(py::module_&)) {
  registered().emplace(submodule ? registered().end() : registered().begin(), submodule, bind);
}

PYBIND11_MODULE(_core, module) {
  py::dtype::of<double>();  // pybind11 finds NumPy on first use, and gives up the GIL to do so
  bind_isa(module);
  bind_base_monitor(module);
  for (const auto& [submodule, bind] : registered()) {
    py::module_ target = submodule ? module.def_submodule(submodule) : module;
    bind(target);
  }
}

}  // namespace dflpb::bindings
