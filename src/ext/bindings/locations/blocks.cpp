#include "bindings/locations/convert.hpp"
#include "locations/blocks/evaluator.hpp"
#include "locations/blocks/repair.hpp"
#include "locations/blocks/swaps.hpp"

namespace dflpb::bindings {

namespace {

constexpr size_t kCachedEntries = 4096;  // of the plans read at a time, to stay in the cache

PlanArray to_plan_array(const Model& model, const py::array& plans) {
  if (plans.ndim() != 3) throw py::value_error("plans has the wrong shape");
  require_shape(plans, {plans.shape(0), model.periods, model.departments}, "plans");
  const py::dtype dtype = plans.dtype();
  const auto bytes = dtype.itemsize();
  const bool whole = (dtype.kind() == 'i' || dtype.kind() == 'u') && bytes <= 8;
  if (!(whole || (dtype.kind() == 'f' && bytes == 8)) || !dtype.attr("isnative").cast<bool>()) {
    throw py::type_error("plans must hold integers or doubles in this machine's byte order");
  }
  const int width = (bytes > 1) + (bytes > 2) + (bytes > 4);
  const auto type =
      whole ? PlanArray::Type(2 * width + (dtype.kind() == 'u')) : PlanArray::Type::float64;
  return {static_cast<const char*>(plans.data()), type, plans.strides(0), plans.strides(1),
          plans.strides(2)};
}

// Calls body(first, count, checked plans) until all are covered. Where some plan is not an
// assignment, it raises IndexError with the number of the first.
template <class F>
void for_plans(const Model& model, const PlanArray& plans, size_t count, size_t piece, int threads,
               F&& body) {
  const size_t entries = model.plan_size(), most = std::max<size_t>(kCachedEntries / entries, 8);
  std::atomic<size_t> faulty{count};
  in_pieces(count, piece, threads, [&](size_t first, size_t size, BaseMonitor&) {
    PlanReader reader(model, plans);
    Plan checked(std::min(most, size) * entries);
    for (const size_t end = first + size; first < end && first < faulty; first += most) {
      const size_t taken = std::min(most, end - first);
      for (size_t k = 0; k < taken; ++k) {
        if (reader.read(first + k, &checked[k * entries])) continue;
        for (size_t known = faulty; first + k < known; known = faulty) {
          faulty.compare_exchange_weak(known, first + k);
        }
        return;
      }
      body(first, taken, checked.data());
    }
  });
  if (faulty < count) throw py::index_error(std::to_string(faulty));
}

size_t linear_piece(const Model& model) { return 200'000 / model.plan_size() + 1; }

template <class Total>
py::array totals(const Evaluator& evaluator, const py::array& plans, int threads) {
  const PlanArray given = to_plan_array(evaluator.model(), plans);
  Array<Total> result(plans.shape(0));
  Total* out = result.mutable_data();
  for_plans(evaluator.model(), given, result.size(), evaluator.batch_size(), threads,
            [&](size_t first, size_t count, const int32_t* checked) {
              std::vector<Cost> costs(count);
              evaluator.costs(checked, count, costs.data());
              for (const Cost cost : costs) {
                out[first++] = std::is_integral_v<Total> ? Total(cost.whole) : Total(cost.real);
              }
            });
  return result;
}

py::array feasible(const Model& model, const py::array& plans) {
  const PlanArray given = to_plan_array(model, plans);
  Array<bool> result(plans.shape(0));
  bool* out = result.mutable_data();
  for_plans(model, given, result.size(), linear_piece(model), 1,
            [&](size_t first, size_t count, const int32_t* plan) {
              for (; count--; plan += model.plan_size()) out[first++] = is_feasible(model, plan);
            });
  return result;
}

py::array spends(const Model& model, const py::array& plans) {
  const PlanArray given = to_plan_array(model, plans);
  return model.visit([&](const auto& costs) -> py::array {
    using Value = typename std::decay_t<decltype(costs)>::value_type;
    Array<Value> result({plans.shape(0), py::ssize_t(model.periods)});
    Value* out = result.mutable_data();
    for_plans(model, given, result.shape(0), linear_piece(model), 1,
              [&](size_t first, size_t count, const int32_t* plan) {
                for (; count--; ++first, plan += model.plan_size()) {
                  for (int t = 0; t < model.periods; ++t) {
                    out[first * model.periods + t] = spend(costs, t, model.layout_before(plan, t),
                                                           plan + size_t(t) * model.departments);
                  }
                }
              });
    return result;
  });
}

py::array repaired(const Model& model, const py::array& plans, int threads) {
  const PlanArray given = to_plan_array(model, plans);
  Array<int32_t> result(
      {plans.shape(0), py::ssize_t(model.periods), py::ssize_t(model.departments)});
  int32_t* out = result.mutable_data();
  model.visit([&](const auto& costs) {
    const Outset outset = without_gil([&] { return Outset(model, costs); });
    for_plans(model, given, result.shape(0), linear_piece(model) / model.locations + 1, threads,
              [&](size_t first, size_t count, const int32_t* plan) {
                Repairer repairer(outset);
                for (; count--; plan += model.plan_size()) {
                  repairer.repair(plan, out + first++ * model.plan_size());
                }
              });
  });
  return result;
}

template <class Total>
py::tuple swap_scores(const Model& model, const Array<int32_t>& array, int first, int last) {
  const Plan plan = to_plan(model, array);
  if (first < 0 || first > last || last >= model.periods) throw py::value_error("no such periods");
  Array<Total> change({model.locations, model.locations});
  Array<bool> fits({model.locations, model.locations});
  Total* changes = change.mutable_data();
  bool* flags = fits.mutable_data();
  in_pieces(1, 1, 1, [&](size_t, size_t, BaseMonitor& monitor) {
    score_swaps(model, plan.data(), first, last, changes, flags, [&] { monitor.stopped(); });
  });
  return py::make_tuple(change, fits);
}

const Binding kBlocks("blocks", [](py::module_& module) {
  py::class_<Evaluator>(module, "Evaluator")
      .def(py::init<const Model&>(), "model"_a, py::keep_alive<1, 2>())
      .def_property_readonly("route",
                             [](const Evaluator& evaluator) {
                               const char* names[] = {"plain", "sparse", "narrow", "wide"};
                               return names[int(evaluator.route())];
                             })
      .def("costs", [](const Evaluator& evaluator, const py::array& plans, int threads) {
        const bool whole = evaluator.model().integer_totals();
        return (whole ? totals<int64_t> : totals<double>)(evaluator, plans, threads);
      });
  module.def("feasible", &feasible);
  module.def("spends", &spends);
  module.def("repaired", &repaired);
  module.def(
      "swap_scores", [](const Model& model, const Array<int32_t>& plan, int first, int last) {
        const bool whole = model.integer_totals();
        return (whole ? swap_scores<int64_t> : swap_scores<double>)(model, plan, first, last);
      });
});

}  // namespace

}  // namespace dflpb::bindings
