#include "locations/classic/classic.hpp"

#include "bindings/locations/convert.hpp"

namespace dflpb::bindings {

namespace {

const Binding kClassic("classic", [](py::module_& module) {
  py::class_<classic::Settings>(module, "Settings")
      .def(py::init<uint64_t, uint64_t, bool, int, bool>(), "seed"_a, "work"_a, "open_ended"_a,
           "threads"_a, "keep_start"_a);
  module.def("anneal", &classic::anneal, "monitor"_a, "settings"_a, "across_periods"_a,
             py::call_guard<WithoutGil>());
  module.def("exchange_pairwise", &classic::exchange_pairwise, "monitor"_a, "settings"_a,
             py::call_guard<WithoutGil>());
});

}  // namespace

}  // namespace dflpb::bindings
