// Moves whole groups of departments, such as cells between halls, where no chain of swaps would.
// Plans have a layout for each stage. The tables are in single precision, so the model must be.
#pragma once

#include "locations/search/anneal/cooling.hpp"
#include "locations/search/anneal/geometry.hpp"

namespace dflpb {

// Whether the plan has groups that are far cheaper to exchange whole than to take apart on the way.
// The better the plan, the surer the answer. It takes some milliseconds at most.
bool has_groups(const ScaledModel<float>& scaled, const Geometry& geometry, const Plan& plan);

// Anneals the places of the plan's groups for at least this much `work`, alike in all stages or in
// those of a span. The result may break the budget: a walker must finish it.
void move_groups(const ScaledModel<float>& scaled, const Geometry& geometry, Plan& plan,
                 double work, Annealer& annealer, Random& random);

}  // namespace dflpb
