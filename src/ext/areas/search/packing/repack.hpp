// Annealing that lifts a few departments at a time, and puts them down again.
#pragma once

#include "areas/search/annealing.hpp"
#include "areas/search/context.hpp"

namespace dflpb::areas {

// From a feasible plan, the best feasible one met. It may overspend on the way, at a price.
Plan repack(const Context& context, const Plan& plan, Heat heat, double work, Random& random,
            Effort& effort);

}  // namespace dflpb::areas
