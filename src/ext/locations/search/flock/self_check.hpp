// For assertions: whether a swap in one plan of a flock costs what the kernel took it to.
#pragma once

#include <cstdlib>

#include "base/check.hpp"
#include "locations/search/flock/flock_state.hpp"

namespace dflpb {

// Before the swap is made. Costs are the flock's own, in whole units, so the two agree exactly,
// unless the kernel's 16-bit sums may have saturated.
inline bool swap_changes_by(const FlockState& flock, const Proposal& swap, int lane, Span span,
                            int predicted) {
  const FlowGraph& graph = flock.graph;
  const auto cell = [&](int member, int stage, bool swapped) {
    if (stage < 0) return graph.initial[member];
    if (swapped && stage >= span.first && stage <= span.last) {
      member = member == swap.i ? swap.k : member == swap.k ? swap.i : member;
    }
    return flock.cells[member * graph.stages + stage][lane];
  };
  const auto steps = [](int a, int b) {
    return std::abs(a % 256 - b % 256) + std::abs(a / 256 - b / 256);
  };
  int64_t change = 0;
  bool saturated = false;
  for (int t = span.first; t <= std::min(span.last + 1, graph.stages - 1); ++t) {
    for (const int member : {swap.i, swap.k}) {
      const int row = member * graph.stages + t;
      for (const bool swapped : {false, true}) {
        const Cell here = cell(member, t, swapped);
        int64_t cost =
            flock.charge[row] && here != cell(member, t - 1, swapped) ? flock.charge[row] : 0;
        for (uint32_t at = graph.first_tie[row]; at < graph.first_tie[row + 1]; ++at) {
          const FlowGraph::Tie tie = graph.ties[at];
          cost += (tie.weight & 255) * steps(here, cell(tie.row / graph.stages, t, swapped));
        }
        change += swapped ? cost : -cost;
      }
    }
    const bool far = steps(cell(swap.i, t, false), cell(swap.k, t, false)) > swap.reach;
    const int charges = 2 * FlockState::kMostCharge;
    saturated |= (far && t <= span.last) || std::abs(change) + charges >= INT16_MAX;
  }
  return change == predicted || saturated;
}

}  // namespace dflpb
