// Bounds that pair the largest flows with the shortest distances. All allow for their rounding.
#pragma once

#include "base/monitor.hpp"
#include "locations/bounds/stages.hpp"

namespace dflpb {

// [s][i][j], a linear cost that no feasible plan's discounted handling and first period's spend
// fall below: the Gilmore-Lawler cost of department i at location j throughout stage s.
// Infinite where i cannot stand at j. Empty if a large model is stopped.
std::vector<double> placement_costs(const Model& model, const Stages& stages, BaseMonitor& monitor);

// The cheapest assignment under those costs, stage by stage. Minus infinity if stopped.
double gilmore_lawler_bound(const Model& model, BaseMonitor& monitor);

// A weaker bound that takes two passes over the flows. Minus infinity for general costs.
double coarse_bound(const Model& model);

}  // namespace dflpb
