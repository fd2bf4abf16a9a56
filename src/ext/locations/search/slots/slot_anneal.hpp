// Simulated annealing of a slot plan, by exchanges over mostly short distances.
#pragma once

#include "locations/search/anneal/cooling.hpp"
#include "locations/search/slots/rounded_model.hpp"

namespace dflpb {

// Plans have a layout for each stage. The result is the best plan within the budget, or if there
// was none the last. `hot` is the coarse level's hot temperature, in the scaled model's units.
Plan anneal_slots(const RoundedModel& rounded, const Plan& plan, double hot, double work,
                  Annealer& annealer, Random& random);

}  // namespace dflpb
