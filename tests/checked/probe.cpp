// The steps of flocks, slots and lists, laid open to be checked against the naive model.
// tests/sanitize.py adds this file to the bindings of its own builds; no other build has it.
#include <numeric>

#include "bindings/locations/convert.hpp"
#include "locations/search/flock/flock.hpp"
#include "locations/search/lists/list_walker.hpp"
#include "locations/search/slots/proposals.hpp"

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
    flock.set_thresholds(0);
    const Proposal proposal(flock.graph_, member(one), member(other));
    DFLPB_KERNEL(propose)(flock.state_, {proposal}, random);
    return DFLPB_KERNEL(flock_costs)(flock.state_);
  }
};

namespace bindings {

constexpr int kProbedSweeps = 6;

std::vector<int> all_periods(const Model& model) {
  std::vector<int> periods(model.periods);
  std::iota(periods.begin(), periods.end(), 0);
  return periods;
}

// Each plan after the swap, and its cost as the flock sees it: less a constant, and exact where
// flows for each bay and moving costs are small whole numbers.
py::list swap_in_flock(const Model& model, const std::vector<Array<int32_t>>& plans, int one,
                       int other) {
  if (std::min(one, other) < 0 || std::max(one, other) >= model.departments || one == other) {
    throw py::value_error("a swap needs two different departments");
  }
  const ScaledModel<double> scaled(model, all_periods(model));
  const auto lattice = fit_lattice(model);
  if (!lattice || !FlowGraph::suits(scaled) || plans.empty() || plans.size() > kFlockSize) {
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

// The plan after each sweep, and what the sweeps so far have added to its cost, as slots see it.
py::list sweep_in_slots(const Model& model, const Array<int32_t>& start, double temperature) {
  const ScaledModel<float> scaled(model, all_periods(model));
  if (!RoundedModel::suits(scaled) || model.locations < 2) {
    throw py::value_error("slots cannot hold this plan");
  }
  const RoundedModel rounded(scaled, Geometry(model), model);
  const double unit = rounded.unit / scaled.scale;
  const Proposals proposals(rounded);
  SlotPlan slots(rounded, to_plan(model, start), 0);
  Random random(0, 0);
  py::list answer;
  for (int sweep = 0; sweep < kProbedSweeps; ++sweep) {
    DFLPB_KERNEL(sweep_slots)(slots, proposals, float(temperature / unit), random);
    answer.append(py::make_tuple(from_plan(model, slots.plan()), slots.cost() * unit));
  }
  return answer;
}

// The same for a list walker, which holds its layout through the periods of each of its stages.
py::list sweep_in_lists(Monitor& monitor, const Array<int32_t>& start, double temperature,
                        int stages) {
  const Model& model = monitor.model();
  const ScaledModel<float> scaled(model, all_periods(model));
  if (!FlowLists::suits(scaled) || model.locations <= kLeastReach + 1 || stages < 1 ||
      stages > scaled.stages) {
    throw py::value_error("lists cannot hold this plan");
  }
  const FlowLists lists(scaled, stages);
  Random random(0, 0);
  const Nearest nearest = find_nearest(Geometry(model), model.locations, monitor, random);
  if (nearest.empty()) throw py::value_error("the run has stopped");
  Annealer annealer(monitor, random, 0);
  py::list answer;
  const auto walk = [&](auto walker) {
    const double first = walker.cost();
    for (int sweep = 0; sweep < kProbedSweeps; ++sweep) {
      walker.sweep({temperature * scaled.scale, 1, 1}, annealer, random);
      answer.append(py::make_tuple(from_plan(model, lists.to_periods(walker.plan())),
                                   (walker.cost() - first) / scaled.scale));
    }
  };
  const Plan plan = lists.to_stages(to_plan(model, start));
  stages > 1 ? walk(ListWalker<true>(lists, nearest, plan))
             : walk(ListWalker<false>(lists, nearest, plan));
  return answer;
}

const Binding kProbe("probe", [](py::module_& module) {
  module.def("swap_in_flock", &swap_in_flock);
  module.def("sweep_in_slots", &sweep_in_slots);
  module.def("sweep_in_lists", &sweep_in_lists);
});

}  // namespace bindings

}  // namespace dflpb
