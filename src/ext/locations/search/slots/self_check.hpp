// For assertions: whether a change of plan costs what a slot plan took it to.
#pragma once

#include "locations/model/self_check.hpp"
#include "locations/search/slots/rounded_model.hpp"

namespace dflpb {

inline bool changes_by(const RoundedModel& rounded, const Plan& before, const Plan& after,
                       double predicted) {
  const auto pair = [&](size_t t, size_t i, size_t j, int k, size_t l) -> double {
    const int16_t* distance = &rounded.distance[j * rounded.width + l];
    for (const auto& tie : rounded.ties(t, i)) {
      if (tie.other != k) continue;
      const double skew = tie.skew_flow ? tie.skew_flow * distance[rounded.half] : 0;
      return (tie.flow * distance[0] + skew) / 2;
    }
    return 0;
  };
  const auto move = [&](size_t t, size_t i, int from, int to) {
    return rounded.weight[t] * rounded.charge(t, i, from, to);
  };
  // Less than half a unit, as handling is in whole ones.
  const double slack = 0.25 + 1e-9 * std::abs(predicted);
  return true_change(rounded.departments, rounded.model.initial, before, after, pair, move)
      .is(predicted, slack);
}

}  // namespace dflpb
