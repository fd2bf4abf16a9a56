// The last step of the paper's method: draw many plans and keep the cheapest.
#pragma once

#include "locations/blocks/sampler.hpp"
#include "locations/model/monitor.hpp"

namespace dflpb {

// Of the costs of the plans drawn.
struct Spread {
  uint64_t count = 0;
  Cost best, worst;
  double mean = 0, deviation = 0;
};

// Draws plans 0 to count - 1 of the seed, or fewer if the monitor stops, and offers it the best.
// Unless the clock stops it, nothing depends on the number of threads.
Spread best_of(const Sampler& sampler, Monitor& monitor, uint64_t seed, uint64_t count,
               int threads);

}  // namespace dflpb
