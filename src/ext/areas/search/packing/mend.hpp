// The way from a plan that breaks rules to one that keeps them.
#pragma once

#include "areas/search/annealing.hpp"
#include "areas/search/context.hpp"

namespace dflpb::areas {

// Lifts whoever breaks a rule, and seeks room for all within the budget. Returns whether the plan
// is then feasible; if not, it is the one that came nearest, and may have lifted departments.
// With `care`, the plan's cost weighs too, so that less of a good plan is lost.
bool mend(const Context& context, Plan& plan, double work, Random& random, Effort& effort,
          double care = 0);

// How far such a plan is from feasible: the area that is lifted, then the overspend.
std::pair<double, double> shortfall(const Model& model, const Plan& plan);

}  // namespace dflpb::areas
