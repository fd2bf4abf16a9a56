// A plan's costs. The plan need not keep the rules.
#pragma once

#include "areas/model/model.hpp"

namespace dflpb::areas {

// Both undiscounted.
double handling_in(const Model& model, const Rect* plan, int t);
double spend_in(const Model& model, const Rect* plan, int t);

double overspend(const Model& model, const Rect* plan);

// The discounted total of handling and spend.
double evaluate(const Model& model, const Rect* plan);

}  // namespace dflpb::areas
