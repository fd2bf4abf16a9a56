// The slicing trees of a plan that was made in any way.
#pragma once

#include "areas/search/slicing/leaves.hpp"

namespace dflpb::areas {

// Exact where the departments fill a rectangle and cuts right across can part them. Elsewhere each
// cut is the one that crosses least, and the empty space is shared among all cells.
Sliced retrace(const Context& context, const Plan& plan, Random& random);

}  // namespace dflpb::areas
