// For assertions: what a change of plan truly costs, summed term by term with no table between.
#pragma once

#include <cmath>

#include "base/check.hpp"
#include "locations/model/model.hpp"

namespace dflpb {

struct TrueChange {
  double sum = 0, size = 0;  // of the terms, and of their magnitudes

  void add(double before, double after) {
    sum += after - before;
    size += std::abs(before) + std::abs(after);
  }

  // `slack` is the prediction's own rounding.
  bool is(double predicted, double slack = 0) const {
    return std::abs(predicted - sum) <= slack + 1e-12 * size;
  }
};

// pair(t, i, j, k, l) and move(t, i, from, to) give the terms, as in Costs but discounted.
template <class Pair, class Move>
TrueChange true_change(size_t n, const std::vector<int32_t>& initial, const Plan& before,
                       const Plan& after, Pair&& pair, Move&& move) {
  TrueChange change;
  for (size_t t = 0; t < before.size() / n; ++t) {
    const int32_t *a = &before[t * n], *b = &after[t * n];
    const int32_t *a0 = t ? a - n : initial.data(), *b0 = t ? b - n : initial.data();
    for (size_t i = 0; i < n; ++i) {
      if ((t || !initial.empty()) && (a[i] != b[i] || a0[i] != b0[i])) {
        change.add(move(t, i, a0[i], a[i]), move(t, i, b0[i], b[i]));
      }
      for (size_t k = 0; a[i] != b[i] && k < n; ++k) {
        change.add(pair(t, i, a[i], k, a[k]), pair(t, i, b[i], k, b[k]));
        if (a[k] == b[k]) change.add(pair(t, k, a[k], i, a[i]), pair(t, k, b[k], i, b[i]));
      }
    }
  }
  return change;
}

inline TrueChange true_change(const Model& model, const Plan& before, const Plan& after) {
  return model.visit([&](const auto& costs) {
    return true_change(
        model.departments, model.initial, before, after,
        [&](size_t t, auto... at) { return model.weight[t] * double(costs.pair(t, at...)); },
        [&](size_t t, auto... at) { return model.weight[t] * double(costs.move(t, at...)); });
  });
}

}  // namespace dflpb
