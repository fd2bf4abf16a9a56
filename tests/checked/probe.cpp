// One step of a flock, laid open to be checked against the naive model. tests/sanitize.py adds this
// file to the bindings of its own builds; no other build has it.
#include <numeric>

#include "bindings/locations/convert.hpp"
#include "locations/search/flock/flock.hpp"

namespace dflpb {

struct FlockProbe {
  // Without heat, swaps two departments in each plan over the span that gains most.
  static EachPlan<int64_t> costs_after_swap(Flock& flock, int one, int other) {
    const auto& departments = flock.graph_.department;
    const auto member = [&](int i) {
      return int(std::find(departments.begin(), departments.end(), i) - departments.begin());
    };
    Random random(0, 0);
    flock.set_charges(1);
    flock.set_allowances(0);
    const Proposal proposal(flock.graph_, member(one), member(other));
    DFLPB_KERNEL(propose)(flock.state_, {proposal}, random);
    return DFLPB_KERNEL(flock_costs)(flock.state_);
  }
};

namespace bindings {

// Each plan after the swap, and its cost as the flock sees it: less a constant, and exact where
// flows for each bay and moving costs are small whole numbers.
py::list swap_in_flock(const Model& model, const std::vector<Array<int32_t>>& plans, int one,
                       int other) {
  if (std::min(one, other) < 0 || std::max(one, other) >= model.departments || one == other) {
    throw py::value_error("a swap needs two different departments");
  }
  std::vector<int> periods(model.periods);
  std::iota(periods.begin(), periods.end(), 0);
  const ScaledModel<double> scaled(model, periods);
  const auto lattice = fit_lattice(model);
  if (!lattice || !FlowGraph::can_show(scaled) || plans.empty() || plans.size() > kFlockSize) {
    throw py::value_error("a flock cannot hold these plans");
  }
  const FlowGraph graph(scaled, *lattice, scaled.scale);
  Flock flock(graph);
  for (int lane = 0; lane < kFlockSize; ++lane) {
    flock.place(lane, to_plan(model, plans[lane % plans.size()]));
  }
  const auto costs = FlockProbe::costs_after_swap(flock, one, other);
  py::list answer;
  for (int lane = 0; lane < int(plans.size()); ++lane) {
    const double cost = double(costs[lane]) * graph.unit / scaled.scale;
    answer.append(py::make_tuple(from_plan(model, flock.plan(lane)), cost));
  }
  return answer;
}

const Binding kProbe("probe",
                     [](py::module_& module) { module.def("swap_in_flock", &swap_in_flock); });

}  // namespace bindings

}  // namespace dflpb
