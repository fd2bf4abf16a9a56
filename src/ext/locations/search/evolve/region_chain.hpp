// Improves a plan by annealing one small region after another.
//
// Regions of a large floor are nearly independent, so their gains add up, where one anneal of the
// whole would add up their errors. Accepting some losses lets whole groups of departments migrate.
#pragma once

#include "locations/search/evolve/search_context.hpp"

namespace dflpb {

// Whether regions can be cut from this scaled model, and are much smaller than it.
template <class Real>
bool has_regions(const ScaledModel<Real>& scaled) {
  return scaled.locations >= kLeastForRegions && scaled.pairs.empty() &&
         !scaled.moves_depend_on_location;
}

// The best plan, by stages, that differs from the job's first parent; empty if there was none.
template <class Real>
Plan anneal_regions(Task<Real>& task);

}  // namespace dflpb
