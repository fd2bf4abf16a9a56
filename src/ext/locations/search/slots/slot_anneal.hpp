// Simulated annealing of a slot plan, by exchanges over mostly short distances.
#pragma once

#include "locations/search/anneal/cooling.hpp"
#include "locations/search/slots/rounded_model.hpp"

namespace dflpb {

struct SlotSchedule {
  double hot;   // the coarse level's hot temperature, in the scaled model's units
  double heat;  // at the start, as a share of that
  double work;
};

// Plans have a layout for each stage. The result is the best plan within the budget, or if there
// was none the last.
Plan anneal_slots(const RoundedModel& rounded, const Plan& plan, const SlotSchedule& schedule,
                  Annealer& annealer, Random& random);

}  // namespace dflpb
