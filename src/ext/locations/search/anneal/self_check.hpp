// For assertions: whether a change of plan costs what a walker took it to.
#pragma once

#include "locations/model/self_check.hpp"
#include "locations/search/anneal/scaled_model.hpp"

namespace dflpb {

// How far a walker's tables may have drifted after so many steps. No scaled term is far above 1.
template <class Real>
double drift(const ScaledModel<Real>& scaled, double steps) {
  const double rounding = sizeof(Real) == sizeof(float) ? 1e-6 : 1e-14;
  return rounding * double(scaled.model.plan_size()) * std::sqrt(1 + steps);
}

// A whole problem is judged by the model itself. A region has only its own tables, and is judged
// by the model once it is pasted back.
template <class Real>
bool changes_by(const ScaledModel<Real>& scaled, const Plan& before, const Plan& after,
                double predicted, double steps) {
  if (!scaled.first_periods.empty()) {
    return true_change(scaled.model, scaled.to_periods(before), scaled.to_periods(after))
        .is(predicted / scaled.scale, drift(scaled, steps) / scaled.scale);
  }
  const auto pair = [&](size_t t, size_t i, int j, size_t k, int l) -> double {
    if (j == scaled.outside || l == scaled.outside) return 0;
    const size_t row = (t * scaled.occupants + i) * scaled.width, route = j * scaled.width + l;
    if (i == k) return scaled.standing[row + j];
    const double skew = scaled.skew_flow.empty()
                            ? 0
                            : double(scaled.skew_flow[row + k]) * scaled.skew_distance[route];
    return (double(scaled.flow[row + k]) * scaled.distance[route] + skew) / 2;
  };
  const auto move = [&](size_t t, size_t i, int from, int to) {
    return from == to ? 0 : scaled.weight[t] * scaled.exact_shift[t * scaled.width + i];
  };
  return true_change(scaled.departments, scaled.initial, before, after, pair, move)
      .is(predicted, drift(scaled, steps));
}

}  // namespace dflpb
