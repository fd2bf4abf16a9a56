// Changes to who moves when. They leave overlaps, for the springs to settle.
#pragma once

#include "areas/search/context.hpp"
#include "base/random.hpp"

namespace dflpb::areas {

// A few departments near each other each get a stay of their own, or take the place that they have
// before or after. Returns where that is.
Point restay(const Context& context, Plan& plan, Random& random);

// Gives whoever is lifted, or stands where it may not, a rectangle somewhere in its regions.
void drop_anywhere(const Context& context, Plan& plan, Random& random);

}  // namespace dflpb::areas
