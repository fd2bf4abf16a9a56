// Annealing in which departments may overlap, at a price that rises. So they can trade places and
// change when they move far more freely than in packing.
#pragma once

#include <functional>

#include "areas/search/annealing.hpp"
#include "areas/search/context.hpp"

namespace dflpb::areas {

// Nobody may be lifted. The anneal runs from `stage` to 1, where 0 is the usual beginning. At its
// end the rectangles overlap a little, and `finish` is to make a copy of them feasible. While it
// cannot, those whom it leaves at fault are pressed harder, a few times over.
void jostle(const Context& context, Plan& plan, double stage, double work, Random& random,
            Effort& effort, const std::function<bool(Plan&)>& finish);

}  // namespace dflpb::areas
