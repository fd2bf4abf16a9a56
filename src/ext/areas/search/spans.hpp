// The periods that a change to one department is to cover.
#pragma once

#include "areas/search/annealing.hpp"
#include "areas/search/context.hpp"

namespace dflpb::areas {

// A span around t within department i's life. Mostly its stay, which adds no move.
inline Span draw_span(const Context& context, const Plan& plan, int t, int i, Random& random) {
  const Span life = context.life(t, i), stay = context.stay(plan, t, i);
  if (chance(random, settings::kWholeStay)) return stay;
  const std::array<Span, 5> spans{{{t, stay.last},
                                   {stay.first, t},
                                   {stay.first, life.last},
                                   {t, life.last},
                                   {t, t + random.below(life.last - t + 1)}}};
  return spans[random.below(int(spans.size()))];
}

}  // namespace dflpb::areas
