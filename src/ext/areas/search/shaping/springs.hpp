// Sixteen arrangements of the same blocks that come to rest at once. Flows pull the blocks
// together, and blocks that overlap push each other apart like springs.
#pragma once

#include <vector>

#include "areas/model/model.hpp"
#include "areas/search/lanes.hpp"
#include "base/isa.hpp"

namespace dflpb::areas {

// Lengths are in mean sides.
struct Springs {
  struct Body {
    Lanes centre[2], half[2];
    Lanes force[2], pressure[2], speed[3];  // the kernel's
  };

  struct Limits {
    float mass;
    float quarter_area, least_half, most_half;  // the area is 0 where the size is given
    FloatRegion region;
  };

  struct Pair {
    int one, other;
    float gap, stiffness;
  };

  std::vector<Body> bodies;    // the free ones first
  std::vector<Limits> limits;  // [free body]
  std::vector<FloatLeg> legs;
  std::vector<Pair> pairs, near;  // all that must not overlap; room for those that might
  Distance distance;
  float softness = 0;   // about how deep a typical flow presses two bodies into each other
  float hardening = 1;  // the factor on the softness in each step
  float rate = 0, momentum = 0, smoothing = 0;

  // At rest: the handling, and what it would rise by to first order if nothing overlapped.
  Lanes handling, strain;
};

}  // namespace dflpb::areas

namespace dflpb {

// Returns how many pairs it worked on, over all steps.
DFLPB_DECLARE_KERNEL(int come_to_rest(areas::Springs& springs, int steps));

}  // namespace dflpb
