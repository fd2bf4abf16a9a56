// The functions behind include/dflpb.h. No exception may leave them.
#include "bindings/locations/convert.hpp"
#include "dflpb.h"
#include "locations/blocks/evaluator.hpp"
#include "locations/blocks/sampler.hpp"

namespace dflpb::bindings {

namespace {

struct Handle {
  explicit Handle(std::shared_ptr<Model> shared)
      : model(std::move(shared)),
        evaluator(*model),
        face{model->periods, model->departments, model->locations, model->integer_totals(), this} {}

  std::shared_ptr<Model> model;
  Evaluator evaluator;
  dflpb_problem face;
};

const Handle& handle_of(const dflpb_problem* problem) {
  return *static_cast<const Handle*>(problem->internal);
}

const dflpb_problem* open_problem(PyObject* problem) {
  try {
    const py::object model_of = py::module_::import("dflpb._capi").attr("model_of");
    const py::object model = call_python(model_of, py::handle(problem));
    return &(new Handle(model.cast<std::shared_ptr<Model>>()))->face;
  } catch (py::error_already_set& error) {
    error.restore();
  } catch (const std::bad_alloc&) {
    PyErr_NoMemory();
  } catch (const std::exception& error) {
    PyErr_SetString(PyExc_TypeError, error.what());
  }
  return nullptr;
}

void close_problem(const dflpb_problem* problem) {
  if (problem) delete &handle_of(problem);
}

template <class Total>
dflpb_status cost_plans(const dflpb_problem* problem, const int32_t* plans, size_t count,
                        Total* costs, size_t* faulty) try {
  const Handle& handle = handle_of(problem);
  const Model& model = *handle.model;
  if (std::is_integral_v<Total> && !model.integer_totals()) return DFLPB_NOT_EXACT;
  const std::ptrdiff_t layout_bytes = model.departments * sizeof(int32_t);
  PlanReader reader(model, {reinterpret_cast<const char*>(plans), PlanArray::Type::int32,
                            model.periods * layout_bytes, layout_bytes, sizeof(int32_t)});
  Plan plan(model.plan_size());
  for (size_t k = 0; k < count; ++k) {
    if (!reader.read(k, plan.data())) {
      if (faulty) *faulty = k;
      return DFLPB_BAD_PLAN;
    }
    Cost cost;
    handle.evaluator.costs(plan.data(), 1, &cost);
    costs[k] = std::is_integral_v<Total> ? Total(cost.whole) : Total(cost.real);
  }
  return DFLPB_OK;
} catch (const std::exception&) {
  return DFLPB_NO_MEMORY;
}

dflpb_status draw_plans(const dflpb_problem* problem, const double* table, uint64_t seed,
                        uint64_t first, size_t count, int32_t* plans) try {
  const Model& model = *handle_of(problem).model;
  const auto is_weight = [](double weight) { return weight >= 0 && weight < 1e300; };
  if (table && !std::all_of(table, table + model.plan_size() * model.locations, is_weight)) {
    return DFLPB_BAD_TABLE;
  }
  Sampler(model, table).draw_many(seed, first, count, plans);
  return DFLPB_OK;
} catch (const std::invalid_argument&) {
  return DFLPB_INFEASIBLE;
} catch (const std::exception&) {
  return DFLPB_NO_MEMORY;
}

const char* describe(dflpb_status status) {
  switch (status) {
    case DFLPB_OK:
      return "no error";
    case DFLPB_BAD_PLAN:
      return "a layout does not put the departments on distinct locations that exist";
    case DFLPB_BAD_TABLE:
      return "a weight is negative, NaN, or 1e300 or more";
    case DFLPB_INFEASIBLE:
      return "no plan keeps to the budget and the allowed locations";
    case DFLPB_NOT_EXACT:
      return "the problem's totals are not integers";
    case DFLPB_NO_MEMORY:
      return "out of memory";
  }
  return "no such status";
}

const dflpb_api kApi = {DFLPB_API_VERSION,   open_problem, close_problem, cost_plans<double>,
                        cost_plans<int64_t>, draw_plans,   describe};

const Binding kCapi("capi", [](py::module_& module) {
  module.attr("api") = py::capsule(&kApi, "dflpb._capi.api");
});

}  // namespace

}  // namespace dflpb::bindings
