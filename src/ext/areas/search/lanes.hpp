// Sixteen floats that are computed together, with the same bits on every instruction set.
#pragma once

namespace dflpb::areas {

constexpr int kLanes = 16;

// As they are stored. Kernels compute with them through lane_math.hpp.
struct alignas(64) Lanes {
  float lane[kLanes];

  void fill(float value) {
    for (float& own : lane) own = value;
  }
  float& operator[](int k) { return lane[k]; }
  float operator[](int k) const { return lane[k]; }
};

}  // namespace dflpb::areas
