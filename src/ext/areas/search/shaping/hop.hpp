// Basin hopping: disturb a few blocks, let all come to rest, and keep the outcome if it is good.
#pragma once

#include "areas/search/annealing.hpp"
#include "areas/search/shaping/arrangement.hpp"

namespace dflpb::areas {

struct Hopping {
  double warmth;                         // times the usual first temperature
  double first_softness, last_softness;  // of the springs
};

// The blocks may overlap before, and overlap a little after: polish them.
void hop(Arrangement& arrangement, Hopping hopping, double work, Random& random, Effort& effort);

}  // namespace dflpb::areas
