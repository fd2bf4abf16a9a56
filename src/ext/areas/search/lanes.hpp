// What the kernels compute with. Their results have the same bits on every instruction set.
#pragma once

#include "areas/model/region.hpp"

namespace dflpb::areas {

constexpr int kLanes = 16;

// Sixteen floats, as they are stored. Kernels compute with them through lane_math.hpp.
struct alignas(64) Lanes {
  float lane[kLanes];

  void fill(float value) {
    for (float& own : lane) own = value;
  }
  float& operator[](int k) { return lane[k]; }
  float operator[](int k) const { return lane[k]; }
};

// A leg between the centres of two of a kernel's rectangles.
struct FloatLeg {
  int one, other;
  float flow;
};

// A region as the kernels read it, in some unit of length. Each is [axis][low or high side].
struct FloatRegion {
  FloatRegion() = default;
  FloatRegion(const Region& region, double unit) : draws(region.draws()) {
    for (int axis = 0; axis < 2; ++axis) {
      bounds[axis] = {float(region.bounds.corner[axis] / unit),
                      float(region.bounds.end(axis) / unit)};
      reach[axis] = {float(region.latest_start[axis] / unit),
                     float(region.earliest_end[axis] / unit)};
    }
  }

  friend bool operator==(const FloatRegion& a, const FloatRegion& b) {
    return a.bounds == b.bounds && a.reach == b.reach;
  }

  std::array<std::array<float, 2>, 2> bounds{}, reach{};
  bool draws = false;
};

}  // namespace dflpb::areas
