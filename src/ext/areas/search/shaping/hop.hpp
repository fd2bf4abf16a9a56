// Basin hopping: disturb a few blocks, let all come to rest, and keep the outcome if it is good.
#pragma once

#include "areas/search/annealing.hpp"
#include "areas/search/shaping/arrangement.hpp"

namespace dflpb::areas {

// Lengths are in mean sides.
struct Hopping {
  Heat heat;
  double first_softness, last_softness;  // of the springs
  double pull = 1;                       // times the flows
  double margin = 0;                     // kept free around each block
};

// The blocks may overlap before, and overlap a little after: polish them.
void hop(Arrangement& arrangement, Hopping hopping, double work, Random& random, Effort& effort);

}  // namespace dflpb::areas
