// The maximal empty rectangles near some places on the floor.
#pragma once

#include <vector>

#include "areas/model/rect.hpp"

namespace dflpb::areas {

// A rectangle by its edges, which is quicker to compare.
struct Box {
  Point low, high;

  Box() = default;
  Box(const Rect& rect, double margin)
      : low{rect.corner[0] - margin, rect.corner[1] - margin},
        high{rect.end(0) + margin, rect.end(1) + margin} {}

  double size(int axis) const { return high[axis] - low[axis]; }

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

class Holes {
 public:
  explicit Holes(double rounding) : rounding_(rounding) {}

  // Only holes that meet one of the sites, and that have this much area and side, are kept.
  void reset(const Box& floor, const std::vector<Box>& sites, double area, double side) {
    holes_.assign(1, floor);
    sites_ = &sites, area_ = area * (1 - 1e-9), side_ = side - rounding_;
  }

  void block(const Box& taken) {
    for (const Box& hole : holes_) {
      if (hole.meets(taken, rounding_)) return split(taken);
    }
  }

  const std::vector<Box>& all() const { return holes_; }

 private:
  void split(const Box& taken);
  bool is_wanted(const Box& hole) const;

  const double rounding_;
  const std::vector<Box>* sites_ = nullptr;
  double area_ = 0, side_ = 0;
  std::vector<Box> holes_, parts_;
};

}  // namespace dflpb::areas
