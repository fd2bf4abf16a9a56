#include "areas/bounds/quick_bound.hpp"
#include "areas/model/evaluate.hpp"
#include "areas/model/rules.hpp"
#include "areas/model/shape.hpp"
#include "bindings/areas/convert.hpp"

namespace dflpb::bindings {

namespace {

// Takes a model's arrays by name, each with its shape and its range checked.
struct NamedArrays {
  const py::dict& arrays;

  Array<double> get(const char* name, const std::vector<py::ssize_t>& shape, double least,
                    double most = 1e300) const {
    const auto array = arrays[name].cast<Array<double>>();
    require_shape(array, shape, name);
    const auto in_range = [&](double value) { return least <= value && value <= most; };
    if (!std::all_of(array.data(), array.data() + array.size(), in_range)) {
      throw py::value_error(std::string(name) + " is out of range");
    }
    return array;
  }

  template <class... Range>
  std::vector<double> numbers(const char* name, const std::vector<py::ssize_t>& shape,
                              Range... range) const {
    const auto array = get(name, shape, range...);
    return {array.data(), array.data() + array.size()};
  }

  std::vector<areas::Rect> rects(const char* name, py::ssize_t count) const {
    return to_rects(get(name, {count, 4}, -kLongest, kLongest).data(), size_t(count));
  }

  py::ssize_t length(const char* name) const { return py::len(arrays[name]); }

  static constexpr double kShortest = 1e-30, kLongest = 1e30;
};

// A region is its bounds, its latest start in x and y, and its earliest end.
using Confinements =
    std::vector<std::tuple<std::string, size_t, std::vector<std::array<double, 8>>>>;
using Spacings = std::vector<std::tuple<std::string, size_t, size_t, double>>;

void add_rules(areas::Model& model, const Confinements& confinements, const Spacings& spacings) {
  constexpr double kLongest = NamedArrays::kLongest;
  model.confinements.resize(model.departments), model.spacings.resize(model.departments);
  for (const auto& [rule, i, rows] : confinements) {
    std::vector<areas::Region> regions;
    for (const auto& row : rows) {
      const auto [x, y, width, height, left, bottom, right, top] = row;
      if (!(std::abs(x) + std::abs(y) + width + height <= 4 * kLongest && width > 0 && height > 0 &&
            left >= x && bottom >= y && right <= x + width && top <= y + height))
        throw py::value_error("a region is out of range");
      regions.push_back({{{x, y}, {width, height}}, {left, bottom}, {right, top}});
    }
    if (regions.empty()) throw py::value_error("a confinement needs a region");
    model.confinements.at(i).push_back({rule, std::move(regions)});
  }
  for (const auto& [rule, i, k, gap] : spacings) {
    if (i == k || !(gap >= 0 && gap <= kLongest))
      throw py::value_error("a spacing is out of range");
    model.spacings.at(i).push_back({rule, int(k), gap});
    model.spacings.at(k).push_back({rule, int(i), gap});
  }
  for (int i = 0; i < model.departments; ++i) model.regions.push_back(common_regions(model, i));
}

std::shared_ptr<areas::Model> make_area_model(const py::dict& arrays,
                                              const Confinements& confinements,
                                              const Spacings& spacings, bool straight_line,
                                              bool carry_over) {
  const NamedArrays given{arrays};
  constexpr double kLongest = NamedArrays::kLongest;
  const py::ssize_t n = given.length("rotate"), t = given.length("weight");
  if (n < 1 || t < 1) throw py::value_error("a model needs a period and a department");
  auto model = std::make_shared<areas::Model>();
  model->departments = int(n);
  model->periods = int(t);
  const auto floor = given.numbers("floor", {2}, NamedArrays::kShortest, kLongest);
  model->floor.size = {floor[0], floor[1]};
  model->distance = {straight_line};
  model->clearance = given.numbers("clearance", {}, 0.0, kLongest)[0];
  model->obstacles = given.rects("obstacles", given.length("obstacles"));

  model->area = given.numbers("area", {t, n}, 0.0, kLongest * kLongest);
  model->max_aspect = given.numbers("max_aspect", {t, n}, 1.0, INFINITY);
  model->min_side = given.numbers("min_side", {t, n}, 0.0, kLongest);
  const auto sizes = given.numbers("size", {n, 2}, 0.0, kLongest);
  for (int i = 0; i < n; ++i) model->size.push_back({sizes[2 * i], sizes[2 * i + 1]});
  for (const double turns : given.numbers("rotate", {n}, 0.0)) model->rotate.push_back(turns > 0);
  add_rules(*model, confinements, spacings);
  if (arrays.contains("initial")) model->initial = given.rects("initial", n);

  for (const areas::Rect& row : to_rects(given.get("ends", {n, 2, 2}, 0.0, 1.0).data(), size_t(n)))
    model->end_shares.push_back({row.corner, row.size});
  const auto flow = std::make_shared<Array<double>>(given.get("flow", {t, n, n}, -1e300));
  model->flow = flow->data();
  model->owner = flow;
  model->shift = given.numbers("shift", {t, n}, 0.0);
  model->rate = given.numbers("rate", {t, n}, 0.0);
  model->weight = given.numbers("weight", {t}, 0.0, 1.0);
  if (arrays.contains("limit")) model->limit = given.numbers("limit", {t}, 0.0);
  model->carry_over = carry_over;
  return model;
}

py::tuple area_period_costs(const areas::Model& model, const Array<double>& array) {
  const areas::Plan plan = to_plan(model, array);
  Array<double> handling(model.periods), spend(model.periods);
  for (int t = 0; t < model.periods; ++t) {
    handling.mutable_at(t) = areas::handling_in(model, plan.data(), t);
    spend.mutable_at(t) = areas::spend_in(model, plan.data(), t);
  }
  return py::make_tuple(handling, spend);
}

Array<double> area_costs(const areas::Model& model, const Array<double>& plans, int threads) {
  const py::ssize_t count = plans.ndim() ? plans.shape(0) : 0;
  require_shape(plans, {count, model.periods, model.departments, 4}, "plans");
  Array<double> costs(count);
  double* cost = costs.mutable_data();
  const double* numbers = plans.data();
  const size_t size = model.plan_size(), piece = 1 + 200'000 / (size * model.departments);
  in_pieces(count, piece, threads, [&](size_t first, size_t some, BaseMonitor&) {
    for (size_t k = first; k < first + some; ++k) {
      cost[k] = areas::evaluate(model, to_rects(numbers + 4 * size * k, size).data());
    }
  });
  return costs;
}

py::list area_faults(const areas::Model& model, const Array<double>& array, size_t most) {
  py::list faults;
  areas::find_faults(model, to_plan(model, array).data(), [&](const areas::Fault& fault) {
    if (fault.rule == std::string_view("missing")) return true;
    faults.append(py::make_tuple(fault.rule, fault.period, fault.department, fault.excess,
                                 fault.other, fault.obstacle));
    return faults.size() < most;
  });
  return faults;
}

std::unique_ptr<areas::Monitor> make_area_monitor(const areas::Model& model, double elapsed,
                                                  double deadline, const py::object& target,
                                                  const py::object& on_poll) {
  return std::make_unique<areas::Monitor>(model,
                                          to_terms(elapsed, deadline, target, on_poll, false));
}

const Binding kAreaModel("areas", [](py::module_& module) {
  py::class_<areas::Model, std::shared_ptr<areas::Model>>(module, "Model")
      .def(py::init(&make_area_model), "arrays"_a, "confinements"_a, "spacings"_a,
           "straight_line"_a, "carry_over"_a)
      .def("cost",
           [](const areas::Model& model, const Array<double>& plan) {
             return areas::evaluate(model, to_plan(model, plan).data());
           })
      .def("is_feasible",
           [](const areas::Model& model, const Array<double>& plan) {
             return areas::is_feasible(model, to_plan(model, plan).data());
           })
      .def("period_costs", &area_period_costs)
      .def("costs", &area_costs, "plans"_a, "threads"_a)
      .def("faults", &area_faults, "plan"_a, "most"_a);
  py::class_<areas::Monitor, BaseMonitor>(module, "Monitor")
      .def(py::init(&make_area_monitor), "model"_a, "elapsed"_a, "deadline"_a, "target"_a,
           "on_poll"_a, py::keep_alive<1, 2>())
      .def("offer",
           [](areas::Monitor& monitor, const Array<double>& plan) {
             return monitor.offer(to_plan(monitor.model(), plan));
           })
      .def("best_plan", [](const areas::Monitor& monitor) {
        return from_plan(monitor.model(), monitor.best_plan());
      });
  module.def("least_handling", &areas::least_handling, "monitor"_a, py::call_guard<WithoutGil>());
  module.attr("TOLERANCE") = areas::kTolerance;
});

}  // namespace

}  // namespace dflpb::bindings
