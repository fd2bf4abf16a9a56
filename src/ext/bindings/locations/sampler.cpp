#include "bindings/locations/convert.hpp"
#include "locations/blocks/best_of.hpp"

namespace dflpb::bindings {

namespace {

using Table = std::optional<Array<double>>;

Sampler make_sampler(const Model& model, const Table& table) {
  if (table) require_shape(*table, {model.periods, model.departments, model.locations}, "table");
  const double* weights = table ? table->data() : nullptr;
  if (reinterpret_cast<uintptr_t>(weights) % alignof(double)) {
    throw py::value_error("table is not aligned");
  }
  const WithoutGil released;
  return Sampler(model, weights);
}

Array<int32_t> sample(const Model& model, const Table& table, py::ssize_t count, uint64_t seed,
                      int threads) {
  const Sampler sampler = make_sampler(model, table);
  Array<int32_t> plans({count, py::ssize_t(model.periods), py::ssize_t(model.departments)});
  int32_t* out = plans.mutable_data();
  in_pieces(count, sampler.batch_size(), threads,
            [&](size_t first, size_t size, BaseMonitor& monitor) {
              // The sampler reads back what it wrote; nobody else has this array yet.
              sampler.draw_many(seed, first, size, out + first * model.plan_size(), &monitor);
            });
  return plans;
}

py::tuple spread_of_best(Monitor& monitor, const Table& table, uint64_t count, uint64_t seed,
                         int threads) {
  const Sampler sampler = make_sampler(monitor.model(), table);
  const Spread spread =
      without_gil([&] { return best_of(sampler, monitor, seed, count, threads); });
  return py::make_tuple(spread.count, from_cost(spread.best, monitor.whole_costs()), spread.mean,
                        spread.deviation, from_cost(spread.worst, monitor.whole_costs()));
}

const Binding kSampler("sampler", [](py::module_& module) {
  module.def("sample", &sample, "model"_a, "table"_a, "count"_a, "seed"_a, "threads"_a);
  module.def("best_of", &spread_of_best, "monitor"_a, "table"_a, "count"_a, "seed"_a, "threads"_a);
});

}  // namespace

}  // namespace dflpb::bindings
