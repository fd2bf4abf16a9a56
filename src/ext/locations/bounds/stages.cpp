#include "locations/bounds/stages.hpp"

#include <algorithm>
#include <limits>

#include "base/tables.hpp"

namespace dflpb {

namespace {

// Whether some change of layout may fit period t's limit.
template <class Value>
bool can_move(const Costs<Value>& costs, size_t t) {
  const size_t n = costs.departments, size = costs.locations;
  if (size == 1) return false;
  if (!costs.limit) return true;
  const Value nearest = costs.rate ? least_off_diagonal(costs.distance, size) : 0;
  Value cheapest = std::numeric_limits<Value>::max(), second = cheapest;
  for (size_t row = t * n; row < (t + 1) * n; ++row) {
    const Value move = costs.rearrangement
                           ? least_off_diagonal(costs.rearrangement + row * size * size, size)
                           : costs.shift[row] + (costs.rate ? costs.rate[row] * nearest : 0);
    second = std::min(second, std::max(cheapest, move));
    cheapest = std::min(cheapest, move);
  }
  // On a full floor no department can move alone.
  return (n == size ? cheapest + second : cheapest) <= costs.limit[t];
}

}  // namespace

Stages::Stages(const Model& model) : first{0} {
  const size_t n = model.departments, size = model.locations;
  model.visit([&](const auto& costs) {
    for (int t = 1; t < model.periods; ++t) {
      if (can_move(costs, t)) first.push_back(t);
    }
    first.push_back(model.periods);

    open.assign(count() * n * size, 1);
    for (int s = 0; s < count(); ++s) {
      std::copy(model.allowed.begin(), model.allowed.end(), &open[s * n * size]);
    }
    if (model.initial.empty() || !costs.limit) return;
    const bool moves = can_move(costs, 0);
    for (size_t i = 0; i < n; ++i) {
      const size_t from = model.initial[i];
      for (size_t j = 0; j < size; ++j) {
        if (j == from || (moves && costs.move(0, i, from, j) <= costs.limit[0])) continue;
        open[i * size + j] = 0;
      }
    }
  });
}

}  // namespace dflpb
