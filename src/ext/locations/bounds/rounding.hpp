// How far floating point can carry a sum of a model's costs from its true value.
#pragma once

#include <cmath>

#include "locations/model/evaluate.hpp"

namespace dflpb {

// Covers the rounding in a bound and in the costing of the plan that it is compared with.
class Rounding {
 public:
  explicit Rounding(const Model& model) {
    const Extents largest(model);
    const double rows = double(model.plan_size());
    const double handling = rows * model.departments * largest.handling;
    if (model.integer_totals() && handling + rows * largest.move < 0x1p50) return;
    relative_ = 0x1p-51 * (model.departments + model.locations + model.periods + 8);
    if (largest.negative) cancelling_ = handling;
  }

  // A number that is safely at most the true value of `sum`, which is `share` of a plan's terms.
  double lowered(double sum, double share = 1) const {
    return sum - relative_ * (std::abs(sum) + share * cancelling_);
  }

 private:
  double relative_ = 0;    // 0 where doubles hold every sum exactly
  double cancelling_ = 0;  // how large terms of opposite signs can be; 0 if none is negative
};

}  // namespace dflpb
