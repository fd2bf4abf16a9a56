// Annealing over slicing trees, one for each stage of the horizon.
#pragma once

#include "areas/search/annealing.hpp"
#include "areas/search/slicing/leaves.hpp"

namespace dflpb::areas {

// Leaves the best trees met. Those that keep the shapes and the budget come before all others.
void anneal_trees(const Context& context, Sliced& sliced, Heat heat, double work, Random& random,
                  Effort& effort);

}  // namespace dflpb::areas
