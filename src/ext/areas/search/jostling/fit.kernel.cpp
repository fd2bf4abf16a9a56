#include "areas/search/jostling/fit.hpp"

#include <cstdint>

#include "base/kernel_begin.hpp"
// clang-format off
#include "areas/search/lane_math.hpp"
// clang-format on

namespace {

using areas::Fit;
using areas::OverlapTable;

struct Places {
  Lanes centre[2], half[2];
};

DFLPB_INLINE void draw_places(const Fit& fit, Places& places) {
  const Fit::Limits& limits = fit.limits;
  const Fit::Steps& steps = fit.steps;
  const OverlapTable::Body& body = fit.body;
  const float longer = body.half[0] > body.half[1] ? body.half[0] : body.half[1];
  const float stretch = (fit.stride < longer ? fit.stride : longer) / (2 * longer);
  DFLPB_EACH_PART(p) {
    Floats half[2] = {all(body.half[0]), all(body.half[1])};
    if (limits.area > 0) {
      const Floats wanted = body.half[0] * (1 + stretch * part(steps.stretch, p));
      const Floats own = least(most(wanted, all(limits.narrowest)), all(limits.widest));
      half[0] = own, half[1] = limits.area / own;
    }
    for (int axis = 0; axis < 2; ++axis) {
      const Floats centre = body.centre[axis] + fit.stride * part(steps.centre[axis], p) +
                            (half[axis] - body.half[axis]) * part(steps.hinge[axis], p);
      const auto &bounds = fit.region.bounds[axis], &reach = fit.region.reach[axis];
      const Floats lowest = most(bounds[0] + half[axis], reach[1] - half[axis]);
      const Floats highest = least(bounds[1] - half[axis], reach[0] + half[axis]);
      const Bits is_first = part(kLaneNumbers, p) == 0;
      part(places.half[axis], p) = is_first ? all(body.half[axis]) : half[axis];
      part(places.centre[axis], p) =
          is_first ? all(body.centre[axis]) : most(least(centre, highest), lowest);
    }
  }
}

// How far the places reach from the centre of the first.
DFLPB_INLINE float reach_of(const Places& places, int axis) {
  Lanes negated;
  DFLPB_EACH_PART(p) {
    part(negated, p) = -magnitude(part(places.centre[axis], p) - places.centre[axis][0]) -
                       part(places.half[axis], p);
  }
  return -least_of(negated);
}

// Whoever stands still for some periods is costed once, with the sum of those periods' weights.
template <class Norm>
DFLPB_INLINE void cost_places(const OverlapTable& table, Fit& fit, const Places& places,
                              Lanes& costs) {
  const int i = fit.department, width = table.width;
  const OverlapTable::Body& body = fit.body;
  const float margin = table.penalty.margin, breadth = table.penalty.breadth;
  const float reach[2] = {reach_of(places, 0) + margin, reach_of(places, 1) + margin};
  Floats sum[kParts] = {};
  int others = 0;
  for (int g = 0; g < width; ++g) {
    const Lanes& gaps = table.gaps[i * width + g];
    Lanes flows{}, firmness{};
    for (int t = fit.span.first; t <= fit.span.last; ++t) {
      const OverlapTable::Group& group = table.groups[t * width + g];
      const Lanes& own_flows = table.flows[(std::size_t(t) * table.departments + i) * width + g];
      const float hardness =
          table.penalty.hardness * table.groups[t * width + i / kLanes].firmness[i % kLanes];
      const bool is_last = t == fit.span.last;
      const OverlapTable::Group& next = (&group)[is_last ? 0 : width];
      unsigned with_flow = 0, near = 0;
      Bits stays[kParts];
      DFLPB_EACH_PART(p) {
        const Floats x = part(group.centre[0], p), y = part(group.centre[1], p);
        stays[p] = (x == part(next.centre[0], p)) & (y == part(next.centre[1], p)) &
                   (part(group.half[0], p) == part(next.half[0], p)) &
                   (part(group.half[1], p) == part(next.half[1], p)) & (is_last ? 0 : -1);
        part(flows, p) += part(own_flows, p);
        part(firmness, p) += part(group.firmness, p) * hardness;
        const Bits meets =
            most(magnitude(x - body.centre[0]) - part(group.half[0], p) - reach[0],
                 magnitude(y - body.centre[1]) - part(group.half[1], p) - reach[1]) < part(gaps, p);
        with_flow |= bits_of(~stays[p] & (part(flows, p) != 0)) << p * kWidth;
        near |= bits_of(~stays[p] & meets & (part(firmness, p) > 0)) << p * kWidth;
      }
      near &= ~(unsigned(g == i / kLanes) << i % kLanes);
      for (; with_flow; with_flow &= with_flow - 1, ++others) {
        const int k = __builtin_ctz(with_flow);
        DFLPB_EACH_PART(p) {
          sum[p] += flows[k] * Norm::length(part(places.centre[0], p) - group.centre[0][k],
                                            part(places.centre[1], p) - group.centre[1][k]);
        }
      }
      for (; near; near &= near - 1, ++others) {
        const int k = __builtin_ctz(near);
        DFLPB_EACH_PART(p) {
          Floats shared[2];
          for (int axis = 0; axis < 2; ++axis) {
            shared[axis] = part(places.half[axis], p) + (group.half[axis][k] + gaps[k] + margin) -
                           magnitude(part(places.centre[axis], p) - group.centre[axis][k]);
          }
          const Floats depth = most(least(shared[0], shared[1]), Floats{});
          sum[p] += firmness[k] * depth * (depth + breadth * most(shared[0], shared[1]));
        }
      }
      DFLPB_EACH_PART(p) {
        part(flows, p) = where(stays[p], part(flows, p));
        part(firmness, p) = where(stays[p], part(firmness, p));
      }
    }
  }
  DFLPB_EACH_PART(p) part(costs, p) = sum[p];
  fit.others = others;
}

}  // namespace

void fit_in_table(const OverlapTable& table, Fit& fit) {
  Places places;
  Lanes costs;
  draw_places(fit, places);
  DFLPB_WITH_DISTANCE(table.distance, cost_places, table, fit, places, costs);
  Lanes scores;
  DFLPB_EACH_PART(p)
  part(scores, p) = part(costs, p) - fit.temperature * part(fit.steps.threshold, p);
  const int lane = fit.lane = least_lane(scores);
  fit.rise = costs[lane] - costs[0];
  fit.body = {{places.centre[0][lane], places.centre[1][lane]},
              {places.half[0][lane], places.half[1][lane]}};
}

#include "base/kernel_end.hpp"
