// Where a rectangle may stand.
#pragma once

#include <limits>

#include "areas/model/rect.hpp"

namespace dflpb::areas {

constexpr double kInfinity = std::numeric_limits<double>::infinity();

// A rectangle is in the region if it lies within the bounds, and its edges reach far enough out.
struct Region {
  Rect bounds;
  Point latest_start{kInfinity, kInfinity}, earliest_end{-kInfinity, -kInfinity};

  bool draws(int axis) const {
    return latest_start[axis] < kInfinity || earliest_end[axis] > -kInfinity;
  }
  bool draws() const { return draws(0) || draws(1); }

  // Whether the bounds are the only rectangle in it.
  bool is_exact() const {
    return latest_start == bounds.corner && earliest_end == Point{bounds.end(0), bounds.end(1)};
  }

  // The range of the corner of a rectangle with this side.
  double lowest(int axis, double side) const {
    return std::max(bounds.corner[axis], earliest_end[axis] - side);
  }
  double highest(int axis, double side) const {
    return std::min(bounds.end(axis) - side, latest_start[axis]);
  }

  // How far short a rectangle's edges fall; not positive if they reach.
  double shortfall(const Rect& rect) const {
    return std::max({rect.corner[0] - latest_start[0], earliest_end[0] - rect.end(0),
                     rect.corner[1] - latest_start[1], earliest_end[1] - rect.end(1)});
  }

  // Not positive for a rectangle in the region.
  double miss(const Rect& rect) const { return std::max(overhang(rect, bounds), shortfall(rect)); }

  // The rectangle, slid as little as brings it in.
  Rect slide_in(Rect rect) const {
    for (int axis = 0; axis < 2; ++axis) {
      const double side = rect.size[axis];
      rect.corner[axis] =
          std::max(std::min(rect.corner[axis], highest(axis, side)), lowest(axis, side));
    }
    return rect;
  }
};

// Of one or more, the region that the rectangle misses least.
template <class Regions>
const Region& nearest_region(const Regions& regions, const Rect& rect) {
  return *std::min_element(regions.begin(), regions.end(), [&](const Region& a, const Region& b) {
    return a.miss(rect) < b.miss(rect);
  });
}

}  // namespace dflpb::areas
