// Sixteen places for one department that differ a little, costed at once against all others.
#pragma once

#include "areas/search/jostling/overlap_table.hpp"
#include "base/random.hpp"

namespace dflpb::areas {

struct Fit {
  // How each lane differs from the first, in strides, and each lane's threshold.
  struct Steps {
    Lanes centre[2], stretch, threshold;
    Lanes hinge[2];  // -1, 0 or 1: the edge or the middle that stays as the shape changes
  };

  // Half lengths.
  struct Limits {
    float area, narrowest, widest;  // the area is 0 where the shape is given
  };

  int department;
  Span span;
  OverlapTable::Body body;
  const Limits& limits;
  const FloatRegion& region;
  const Steps& steps;
  float stride, temperature;

  // The lane that costs least, less its threshold, and what it costs more than the first.
  int lane = 0;
  float rise = 0;
  int others = 0;  // how many it was costed against
};

Fit::Limits limits_of(const OverlapTable& table, const Shape& shape);
Fit::Steps draw_steps(Random& random);

}  // namespace dflpb::areas

namespace dflpb {

// Changes the fit's body to the chosen one.
DFLPB_DECLARE_KERNEL(void fit_in_table(const areas::OverlapTable&, areas::Fit&));

}  // namespace dflpb
