// A first layout for a floor with next to nothing to spare, where only exact fits leave room for
// all.
#pragma once

#include "areas/search/annealing.hpp"
#include "areas/search/context.hpp"

namespace dflpb::areas {

// Whether the floor is so full, and the departments so few, that `piece_together` is worth its
// work.
bool is_jigsaw(const Context& context);

// Lays out one period, and keeps everyone at that place in the others, where it may break rules.
// Whoever found no room is lifted.
Plan piece_together(const Context& context, double work, Random& random, Effort& effort);

}  // namespace dflpb::areas
