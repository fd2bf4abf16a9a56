#include "search/probe.hpp"

#include <numeric>

#include "search/flock.hpp"

namespace dflpb {

std::optional<std::vector<Probe>> probe_flock(const Model& model, const std::vector<Plan>& plans,
                                              int one, int other, double unit) {
  std::vector<int> periods(model.periods);
  std::iota(periods.begin(), periods.end(), 0);
  const Landscape<double> land(model, periods);
  const auto chart = draw_chart(model);
  if (!chart || !Web::can_show(land) || plans.empty() || plans.size() > kFlockSize) return {};
  const Web web(land, *chart, unit * land.scale);
  Flock flock(web);
  for (int lane = 0; lane < kFlockSize; ++lane) flock.place(lane, plans[lane % plans.size()]);
  const auto costs = flock.try_swap(one, other);
  std::vector<Probe> probes;
  for (int lane = 0; lane < int(plans.size()); ++lane) {
    probes.push_back({flock.plan(lane), double(costs[lane]) * web.unit / land.scale});
  }
  return probes;
}

}  // namespace dflpb
