#include "bindings/locations/convert.hpp"
#include "locations/exact/prove.hpp"

namespace dflpb::bindings {

namespace {

using exact::Progress;

void prove(Monitor& monitor,
           const std::vector<std::pair<int, std::vector<exact::Location>>>& open_locations,
           std::optional<size_t> layouts, double label_memory, uint64_t steps, int threads,
           const py::function& report) {
  std::vector<exact::Choice> choices;
  for (const auto& [department, open] : open_locations) choices.push_back({department, open});
  Progress progress;
  const auto tell = [&] {
    call_python(report, from_cost(progress.bound, monitor.whole_costs()), progress.complete,
                progress.out_of_memory, progress.steps);
  };
  try {
    const WithoutGil released;
    exact::prove(monitor, choices, {layouts, label_memory, steps, threads}, progress);
  } catch (const py::error_already_set&) {
    tell();  // so that Ctrl-C keeps the bound
    throw;
  }
  tell();
}

const Binding kExact("exact", [](py::module_& module) {
  module.def("prove", &prove, "monitor"_a, "choices"_a, "layouts"_a, "label_memory"_a, "steps"_a,
             "threads"_a, "report"_a);
});

}  // namespace

}  // namespace dflpb::bindings
