#include "areas/search/jostling/overlap_table.hpp"

#include <cstdint>

#include "base/kernel_begin.hpp"
// clang-format off
#include "areas/search/lane_math.hpp"
// clang-format on

namespace {

using areas::OverlapTable;

// In the same order on every instruction set.
DFLPB_INLINE float sum_of(const Lanes& lanes) {
  float sums[4];
  for (int k = 0; k < 4; ++k) sums[k] = (lanes[k] + lanes[k + 8]) + (lanes[k + 4] + lanes[k + 12]);
  return (sums[0] + sums[2]) + (sums[1] + sums[3]);
}

template <class Norm>
DFLPB_INLINE float rise_of(const OverlapTable& table, int i, areas::Span span,
                           const OverlapTable::Body& to) {
  Floats sum[kParts] = {};
  const float breadth = table.penalty.breadth;
  const int lane = i % kLanes, width = table.width;
  const Lanes* gaps = &table.gaps[i * width];
  for (int t = span.first; t <= span.last; ++t) {
    const OverlapTable::Group *groups = &table.groups[t * width], &own = groups[i / kLanes];
    const Lanes* flows = &table.flows[(std::size_t(t) * table.departments + i) * width];
    const OverlapTable::Body from{{own.centre[0][lane], own.centre[1][lane]},
                                  {own.half[0][lane], own.half[1][lane]}};
    const float hardness = table.penalty.hardness * own.firmness[lane],
                margin = table.penalty.margin;
    for (int g = 0; g < width; ++g) {
      const OverlapTable::Group& group = groups[g];
      DFLPB_EACH_PART(p) {
        const Floats gap = part(gaps[g], p) + margin;
        const Floats half[2] = {part(group.half[0], p) + gap, part(group.half[1], p) + gap};
        Floats lengths[2], strains[2];
        for (int k = 0; k < 2; ++k) {
          const OverlapTable::Body& body = k ? to : from;
          const Floats dx = magnitude(part(group.centre[0], p) - body.centre[0]);
          const Floats dy = magnitude(part(group.centre[1], p) - body.centre[1]);
          lengths[k] = Norm::length(dx, dy);
          const Floats x = half[0] + body.half[0] - dx;
          const Floats y = half[1] + body.half[1] - dy;
          const Floats depth = most(least(x, y), Floats{});
          strains[k] = depth * (depth + breadth * most(x, y));
        }
        const Floats firmness = where(part(kLaneNumbers, p) != float(i - g * kLanes),
                                      part(group.firmness, p) * hardness);
        sum[p] +=
            part(flows[g], p) * (lengths[1] - lengths[0]) + firmness * (strains[1] - strains[0]);
      }
    }
  }
  Lanes sums;
  DFLPB_EACH_PART(p) part(sums, p) = sum[p];
  return sum_of(sums);
}

template <class Norm>
DFLPB_INLINE float handling_rise_of(const OverlapTable& table, int i, areas::Span span, float x,
                                    float y) {
  Floats sum[kParts] = {};
  const int width = table.width;
  for (int t = span.first; t <= span.last; ++t) {
    const OverlapTable::Group *groups = &table.groups[t * width], &own = groups[i / kLanes];
    const Lanes* flows = &table.flows[(std::size_t(t) * table.departments + i) * width];
    const float from_x = own.centre[0][i % kLanes], from_y = own.centre[1][i % kLanes];
    for (int g = 0; g < width; ++g) {
      DFLPB_EACH_PART(p) {
        const Floats xs = part(groups[g].centre[0], p), ys = part(groups[g].centre[1], p);
        sum[p] += part(flows[g], p) *
                  (Norm::length(xs - x, ys - y) - Norm::length(xs - from_x, ys - from_y));
      }
    }
  }
  Lanes sums;
  DFLPB_EACH_PART(p) part(sums, p) = sum[p];
  return sum_of(sums);
}

}  // namespace

float handling_rise_in_table(const OverlapTable& table, int i, areas::Span span, float x, float y) {
  return DFLPB_WITH_DISTANCE(table.distance, handling_rise_of, table, i, span, x, y);
}

float rise_in_table(const OverlapTable& table, int i, areas::Span span,
                    const OverlapTable::Body& body) {
  return DFLPB_WITH_DISTANCE(table.distance, rise_of, table, i, span, body);
}

float depth_in_table(const OverlapTable& table, int t, int i) {
  const OverlapTable::Group *groups = &table.groups[t * table.width], &own = groups[i / kLanes];
  Lanes depths;
  DFLPB_EACH_PART(p) {
    Floats depth{};
    for (int g = 0; g < table.width; ++g) {
      Floats shared[2];
      for (int axis = 0; axis < 2; ++axis) {
        shared[axis] = part(groups[g].half[axis], p) + own.half[axis][i % kLanes] -
                       magnitude(part(groups[g].centre[axis], p) - own.centre[axis][i % kLanes]);
      }
      const Bits counts =
          (part(kLaneNumbers, p) != float(i - g * kLanes)) & (part(groups[g].firmness, p) > 0);
      depth = most(depth, where(counts, least(shared[0], shared[1]) +
                                            part(table.gaps[i * table.width + g], p)));
    }
    part(depths, p) = -depth;
  }
  return -least_of(depths);
}

int nearest_in_table(const OverlapTable& table, int t, int i, float x, float y) {
  constexpr float kFar = 1e30f;
  Lanes gaps, numbers;
  DFLPB_EACH_PART(p) {
    Floats gap = all(kFar), nearest = all(float(i));
    for (int g = 0; g < table.width; ++g) {
      const OverlapTable::Group& group = table.groups[t * table.width + g];
      const Floats number = part(kLaneNumbers, p) + float(g * kLanes);
      const Floats own = most(magnitude(part(group.centre[0], p) - x) - part(group.half[0], p),
                              magnitude(part(group.centre[1], p) - y) - part(group.half[1], p));
      const Bits is_nearer = (own < gap) & (number != float(i)) &
                             (number < float(table.departments)) & (part(group.firmness, p) > 0);
      gap = is_nearer ? own : gap, nearest = is_nearer ? number : nearest;
    }
    part(gaps, p) = gap, part(numbers, p) = nearest;
  }
  return int(numbers[least_lane(gaps)]);
}

#include "base/kernel_end.hpp"
