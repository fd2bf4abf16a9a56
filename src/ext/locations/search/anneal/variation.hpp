// Large changes that make a new plan to anneal. Plans here have any number of layouts.
// All keep to the allowed locations; none minds the budget.
#pragma once

#include "locations/search/anneal/geometry.hpp"
#include "locations/search/anneal/scaled_model.hpp"

namespace dflpb {

// One layout, reached from `layout` by random swaps.
Plan scramble(const Model& model, Plan layout, Random& random);

// The first plan on one part of the floor, and as far as possible the second on the rest.
Plan cross(const Model& model, const Geometry& geometry, const Plan& first, const Plan& second,
           Random& random);

// The first plan, with the second's layouts before or after some period.
Plan splice(const Model& model, const Geometry& geometry, const Plan& first, const Plan& second,
            Random& random);

// As often a first part, a last part or a middle one.
Span random_span(int stages, Random& random);

// Moves whatever stands at p to image[p], throughout the span.
template <class Real>
void relabel(const ScaledModel<Real>& scaled, const std::vector<int32_t>& image, Span span,
             Plan& plan);

// Exchanges a block around location `from` with one of the same shape around `to`, if the rules
// allow. Where the two overlap, that mirrors or turns a block. `places` gives the scaled model's
// locations their numbers on the floor.
template <class Real>
void move_blocks(const ScaledModel<Real>& scaled, const Geometry& geometry,
                 const std::vector<int>& places, int from, int to, Span span, Plan& plan,
                 Random& random);

// Holds one of the layouts in or beside the span throughout it, as far as a region lets it.
template <class Real>
void flatten(const ScaledModel<Real>& scaled, Span span, Plan& plan, Random& random);

}  // namespace dflpb
