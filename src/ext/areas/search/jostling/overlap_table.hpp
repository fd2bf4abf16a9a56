// Everyone's rectangle in every period, kept so that one is costed against all in vector steps.
#pragma once

#include <vector>

#include "areas/search/context.hpp"
#include "areas/search/lanes.hpp"
#include "base/isa.hpp"

namespace dflpb::areas {

// Lengths are in mean sides, and costs in Context::cost_unit().
struct OverlapTable {
  struct Body {
    float centre[2], half[2];
  };

  // Sixteen bodies in one period. The departments come first, and then the obstacles.
  struct Group {
    Lanes centre[2], half[2];
    Lanes firmness;  // 0 for none
  };

  // Two bodies that come within their gap and the margin share a box. With its shorter side d and
  // its longer l, they cost hardness · both firmnesses · d · (d + breadth · l).
  struct Penalty {
    float hardness, margin, breadth;
  };

  OverlapTable(const Context& context, const Plan& plan);

  Body body_of(const Rect& rect) const {
    return {{float(rect.middle(0) * scale), float(rect.middle(1) * scale)},
            {float(rect.size[0] * scale / 2), float(rect.size[1] * scale / 2)}};
  }

  void put(Span span, int i, const Body& body) {
    for (int t = span.first; t <= span.last; ++t) {
      Group& group = groups[t * width + i / kLanes];
      for (int axis = 0; axis < 2; ++axis) {
        group.centre[axis][i % kLanes] = body.centre[axis];
        group.half[axis][i % kLanes] = body.half[axis];
      }
    }
  }

  float& firmness(int t, int i) { return groups[t * width + i / kLanes].firmness[i % kLanes]; }
  float firmness(int t, int i) const { return groups[t * width + i / kLanes].firmness[i % kLanes]; }

  const double scale;
  const int departments, width;  // the groups of a period
  const Distance distance;
  std::vector<Group> groups;  // [t][group]
  std::vector<Lanes> flows;   // [t][i][group]
  std::vector<Lanes> gaps;    // [i][group], the least

  Penalty penalty{};
};

}  // namespace dflpb::areas

namespace dflpb {

// What the handling and the overlaps rise by, if department i alone stood there during the span.
DFLPB_DECLARE_KERNEL(float rise_in_table(const areas::OverlapTable&, int i, areas::Span,
                                         const areas::OverlapTable::Body&));

// The handling's part of that, which takes only the centre.
DFLPB_DECLARE_KERNEL(float handling_rise_in_table(const areas::OverlapTable&, int i, areas::Span,
                                                  float x, float y));

// How deep department i reaches into another, or into an obstacle, in period t; 0 if not at all.
DFLPB_DECLARE_KERNEL(float depth_in_table(const areas::OverlapTable&, int t, int i));

// The department, other than i, that a point in period t is deepest inside, or nearest to.
DFLPB_DECLARE_KERNEL(int nearest_in_table(const areas::OverlapTable&, int t, int i, float x,
                                          float y));

}  // namespace dflpb
