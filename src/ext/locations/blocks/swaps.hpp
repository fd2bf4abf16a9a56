// What each exchange of two locations' occupants would change.
#pragma once

#include <functional>

#include "locations/model/model.hpp"

namespace dflpb {

// For the exchange of whatever stands at locations a and b in each period from `first` to `last`:
// change[a][b], the change of the plan's total, and feasible[a][b], whether the plan then keeps
// to the budget and the allowed locations. Total is int64_t just where the model's totals are.
// O(N L^2) a period. `pause` is called now and then, and may throw.
template <class Total>
void score_swaps(const Model& model, const int32_t* plan, int first, int last, Total* change,
                 bool* feasible, const std::function<void()>& pause);

}  // namespace dflpb
