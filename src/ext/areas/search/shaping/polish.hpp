// The best positions and shapes, once it is settled who is left of or below whom.
#pragma once

#include "areas/search/annealing.hpp"
#include "areas/search/shaping/arrangement.hpp"

namespace dflpb::areas {

// Each pair keeps the side on which it is farthest apart, or overlaps least. Returns whether the
// free blocks then fit; if not, they are left where they break the rules least.
bool polish(Arrangement& arrangement, Effort& effort);

}  // namespace dflpb::areas
