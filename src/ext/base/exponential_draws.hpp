// A table to draw exponential numbers from, where a logarithm for each would take too long.
#pragma once

#include <array>

#include "base/portable_math.hpp"

namespace dflpb {

constexpr int kExponentialDraws = 1024;

// Evenly spaced quantiles of the distribution with mean 1.
inline const std::array<float, kExponentialDraws>& exponential_draws() {
  static const auto draws = [] {
    std::array<float, kExponentialDraws> table;
    for (int at = 0; at < kExponentialDraws; ++at) {
      table[at] = float(-portable_log((at + 0.5) / kExponentialDraws));
    }
    return table;
  }();
  return draws;
}

}  // namespace dflpb
