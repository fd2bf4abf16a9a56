// One step of a flock, laid open so that it can be checked against a naive model.
#pragma once

#include <optional>

#include "locations/model/model.hpp"

namespace dflpb {

struct Probe {
  Plan plan;
  double cost;  // as the flock sees it: less a constant, and with flows rounded
};

// Puts the plans in the lanes of a flock, and tries in each to swap two different departments.
// Costs are exact where flows for each bay and moving costs are small multiples of `unit`.
// Gives nothing if a flock cannot hold that many plans, or any plan of this model.
std::optional<std::vector<Probe>> probe_flock(const Model& model, const std::vector<Plan>& plans,
                                              int one, int other, double unit);

}  // namespace dflpb
