#include "locations/search/flock/probe.hpp"

#include <numeric>

#include "locations/search/flock/flock.hpp"

namespace dflpb {

std::optional<std::vector<Probe>> probe_flock(const Model& model, const std::vector<Plan>& plans,
                                              int one, int other, double unit) {
  std::vector<int> periods(model.periods);
  std::iota(periods.begin(), periods.end(), 0);
  const ScaledModel<double> scaled(model, periods);
  const auto lattice = fit_lattice(model);
  if (!lattice || !FlowGraph::can_show(scaled) || plans.empty() || plans.size() > kFlockSize)
    return {};
  const FlowGraph graph(scaled, *lattice, unit * scaled.scale);
  Flock flock(graph);
  for (int lane = 0; lane < kFlockSize; ++lane) flock.place(lane, plans[lane % plans.size()]);
  const auto costs = flock.try_swap(one, other);
  std::vector<Probe> probes;
  for (int lane = 0; lane < int(plans.size()); ++lane) {
    probes.push_back({flock.plan(lane), double(costs[lane]) * graph.unit / scaled.scale});
  }
  return probes;
}

}  // namespace dflpb
