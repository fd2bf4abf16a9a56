#include "areas/search/search.hpp"

#include "areas/search/parts.hpp"
#include "bindings/areas/convert.hpp"

namespace dflpb::bindings {

namespace {

py::tuple run_area_search(areas::Monitor& monitor, uint64_t seed, int threads,
                          std::optional<double> iterations, std::optional<double> bound) {
  check_effort(monitor, threads, iterations);
  const auto report =
      without_gil([&] { return areas::search(monitor, {seed, threads, iterations, bound}); });
  return py::make_tuple(report.iterations, from_plan(monitor.model(), report.nearest));
}

const Binding kAreaSearch("areas", [](py::module_& module) {
  py::list recipes;
  for (const auto& terms : areas::kRecipes) recipes.append(terms.name);
  module.attr("RECIPES") = recipes;
  module.attr("CHANGES") = areas::kChangeNames;
  module.def("search", &run_area_search, "monitor"_a, "seed"_a, "threads"_a, "iterations"_a,
             "bound"_a);
});

}  // namespace

}  // namespace dflpb::bindings
