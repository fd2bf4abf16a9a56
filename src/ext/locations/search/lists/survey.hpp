// What list walkers need to know of a plant beforehand: what is near, and how hot is hot.
#pragma once

#include "locations/search/anneal/cooling.hpp"
#include "locations/search/anneal/geometry.hpp"
#include "locations/search/lists/flow_lists.hpp"

namespace dflpb {

// [location]: the others that are nearest to it, in order. All lists are equally long.
using Nearest = std::vector<std::vector<uint16_t>>;

// Empty if the monitor stops first.
Nearest find_nearest(const Geometry& geometry, int locations, BaseMonitor& monitor, Random& random);

// For swaps over all stages, from the sizes of the flows and distances alone.
TemperatureRange list_temperatures(const ScaledModel<float>& scaled, const Nearest& nearest,
                                   Random& random);

}  // namespace dflpb
