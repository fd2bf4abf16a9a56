// The sampler's distribution for FreePlacement and FlatPlacement, with one plan in each vector
// lane.
#pragma once

#include <optional>

#include "base/isa.hpp"
#include "locations/model/model.hpp"

namespace dflpb {

struct LaneTables {
  static constexpr size_t kStep = 4;  // locations are read this many at a time

  // Nothing unless the data fits: every location allowed, moves that the budget counts in 30 bits
  // whatever their length, and weights within the range of a float.
  static std::optional<LaneTables> make(const Model& model, const double* table);

  size_t width = 0;  // L, rounded up to the step
  // [t][i][width]. A zero is stored as a weight so small that any true one absorbs it, which
  // leaves an even draw just where all the open locations have none.
  std::vector<float> weight;
  std::vector<int32_t> shift, limit;  // [t][i] and [t]; empty without a budget
};

// As Sampler::draw_many. Lanes never mix, so their number does not change a plan.
DFLPB_DECLARE_KERNEL(void draw_in_lanes(const Model& model, const LaneTables& tables, uint64_t seed,
                                        uint64_t first, size_t count, int32_t* plans));

}  // namespace dflpb
