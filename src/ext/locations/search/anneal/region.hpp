// A few locations and stages of a large problem as a small one of their own, all else held still.
#pragma once

#include <optional>

#include "locations/search/anneal/scaled_model.hpp"

namespace dflpb {

template <class Real>
struct Region {
  // Takes locations from `candidates`, in order, while they and all their occupants during `span`
  // fit in rows of `width`. `whole` must have flows and distances, and moves of a fixed cost.
  Region(const ScaledModel<Real>& whole, const Plan& whole_plan, const std::vector<int>& candidates,
         Span span, int width);

  // Writes a plan of the region into the plan that it was cut from.
  void paste(const Plan& region_plan, Plan& whole_plan) const;

  // One stage whose departments are the region's places, each with all that it holds during the
  // span. Rearranging those relabels the places throughout it, and keeps the moves within it.
  // Moves into and out of the span cost `surcharge` more for each unit.
  ScaledModel<Real> rigid(double surcharge) const;

  std::vector<int> places, members;         // by their numbers in the whole
  std::optional<ScaledModel<Real>> scaled;  // absent if there is nothing to swap
  Plan plan;

  // The scaled model has the span and, held still, the stage on either side.
  int offset;  // of its first stage in the whole
  Span free;   // the span, in its own numbers
  int whole_departments;
};

}  // namespace dflpb
