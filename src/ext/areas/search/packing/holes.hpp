// The maximal empty rectangles near a place on the floor.
#pragma once

#include <vector>

#include "areas/search/packing/box.hpp"

namespace dflpb::areas {

class Holes {
 public:
  explicit Holes(double rounding) : rounding_(rounding) {}

  // Only holes in the region that meet the site, and that have this much area and side, are kept.
  void reset(const Box& region, const Box& site, double area, double side);

  void block(const Box& taken) {
    for (const Box& hole : holes_) {
      if (hole.meets(taken, rounding_)) return split(taken);
    }
  }

  const std::vector<Box>& all() const { return holes_; }

 private:
  void split(const Box& taken);
  template <Point Box::* kEnd>
  void add_parts(int axis, double edge, std::size_t kept);

  double rounding_;
  Box site_{};
  double area_ = 0, side_ = 0;
  std::vector<Box> holes_, broken_;
};

}  // namespace dflpb::areas
