// Whether any plan keeps the rules.
#pragma once

#include "locations/model/model.hpp"

namespace dflpb {

// The allowed layout that is cheapest to reach from the initial one; empty if none is allowed.
// Staying is free, so some plan fits the budget exactly when holding this layout throughout does.
std::vector<int32_t> least_spend_layout(const Model& model);

// The plan that holds one layout in every period.
Plan hold(const Model& model, const std::vector<int32_t>& layout);

}  // namespace dflpb
