// A rectangle by its edges, which is quicker to compare.
#pragma once

#include "areas/model/rect.hpp"

namespace dflpb::areas {

struct Box {
  Point low, high;

  Box() = default;
  Box(const Rect& rect, double margin)
      : low{rect.corner[0] - margin, rect.corner[1] - margin},
        high{rect.end(0) + margin, rect.end(1) + margin} {}

  double size(int axis) const { return high[axis] - low[axis]; }
  double area() const { return size(0) * size(1); }
  Point centre() const { return {(low[0] + high[0]) / 2, (low[1] + high[1]) / 2}; }
  Rect rect() const { return {low, {size(0), size(1)}}; }

  Box widened(double margin) const {
    Box box = *this;
    for (int axis = 0; axis < 2; ++axis) box.low[axis] -= margin, box.high[axis] += margin;
    return box;
  }

  // Its sizes are negative where the two do not meet.
  Box within(const Box& other) const {
    Box box;
    for (int axis = 0; axis < 2; ++axis) {
      box.low[axis] = std::max(low[axis], other.low[axis]);
      box.high[axis] = std::min(high[axis], other.high[axis]);
    }
    return box;
  }

  // Whether they overlap by more than `depth`.
  bool meets(const Box& other, double depth) const {
    return std::min(std::min(high[0] - other.low[0], other.high[0] - low[0]),
                    std::min(high[1] - other.low[1], other.high[1] - low[1])) > depth;
  }
  bool holds(const Box& other, double rounding) const {
    return std::max(std::max(low[0] - other.low[0], other.high[0] - high[0]),
                    std::max(low[1] - other.low[1], other.high[1] - high[1])) <= rounding;
  }
  void include(const Box& other) {
    for (int axis = 0; axis < 2; ++axis) {
      low[axis] = std::min(low[axis], other.low[axis]);
      high[axis] = std::max(high[axis], other.high[axis]);
    }
  }
};

}  // namespace dflpb::areas
