// A rectangle on the floor. Whatever has two axes is indexed by them: 0 is x, and 1 is y.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>

namespace dflpb::areas {

using Point = std::array<double, 2>;

// Laid out as a plan's four numbers: x, y, width, height. All zeros for an absent department.
struct Rect {
  Point corner{}, size{};

  static Rect around(Point centre, Point size) {
    return {{centre[0] - size[0] / 2, centre[1] - size[1] / 2}, size};
  }

  bool empty() const { return !(size[0] > 0); }
  double area() const { return size[0] * size[1]; }
  double end(int axis) const { return corner[axis] + size[axis]; }
  double middle(int axis) const { return corner[axis] + size[axis] / 2; }
  Point centre() const { return {middle(0), middle(1)}; }
  Point at(Point shares) const {
    return {corner[0] + size[0] * shares[0], corner[1] + size[1] * shares[1]};
  }

  friend bool operator==(const Rect& a, const Rect& b) {
    return a.corner[0] == b.corner[0] && a.corner[1] == b.corner[1] && a.size[0] == b.size[0] &&
           a.size[1] == b.size[1];
  }
  friend bool operator!=(const Rect& a, const Rect& b) { return !(a == b); }
};

// The length that two rectangles share along an axis; negative where there is a gap.
inline double shared_length(const Rect& a, const Rect& b, int axis) {
  return std::min(a.end(axis), b.end(axis)) - std::max(a.corner[axis], b.corner[axis]);
}

// How deep one reaches into the other. If negative, they are that far apart in x or in y.
inline double overlap(const Rect& a, const Rect& b) {
  return std::min(shared_length(a, b, 0), shared_length(a, b, 1));
}

// How far `inner` sticks out of `outer`; not positive if it is inside.
inline double overhang(const Rect& inner, const Rect& outer) {
  return std::max({outer.corner[0] - inner.corner[0], inner.end(0) - outer.end(0),
                   outer.corner[1] - inner.corner[1], inner.end(1) - outer.end(1)});
}

// Its sizes are negative where the two do not meet.
inline Rect common_part(const Rect& a, const Rect& b) {
  if (overhang(a, b) <= 0) return a;
  return {{std::max(a.corner[0], b.corner[0]), std::max(a.corner[1], b.corner[1])},
          {shared_length(a, b, 0), shared_length(a, b, 1)}};
}

// The largest difference among the four numbers.
inline double difference(const Rect& a, const Rect& b) {
  return std::max({std::abs(a.corner[0] - b.corner[0]), std::abs(a.corner[1] - b.corner[1]),
                   std::abs(a.size[0] - b.size[0]), std::abs(a.size[1] - b.size[1])});
}

}  // namespace dflpb::areas
