#include "areas/search/jostling/fit.hpp"

#include "areas/search/annealing.hpp"

namespace dflpb::areas {

using namespace settings;

Fit::Limits limits_of(const OverlapTable& table, const Shape& shape) {
  const double scale = table.scale / 2;
  return {shape.rigid ? 0 : float(shape.area * scale * scale), float(shape.narrowest * scale),
          float(shape.widest * scale)};
}

Fit::Steps draw_steps(Random& random) {
  Fit::Steps steps{};
  for (float& own : steps.threshold.lane) own = float(-portable_log(draw_threshold(random.next())));
  for (int k = 1; k < kLanes; ++k) {
    const double size = portable_power(kLeastStep, random.uniform());
    const auto draw = [&](double share) {
      return chance(random, share) ? size * either_way(random) : 0;
    };
    while (steps.centre[0][k] == 0 && steps.centre[1][k] == 0 && steps.stretch[k] == 0) {
      for (Lanes& centre : steps.centre) centre[k] = float(draw(kStepSlides));
      steps.stretch[k] = float(draw(kStepStretches) * kStretch);
    }
    for (Lanes& hinge : steps.hinge) hinge[k] = float(random.below(3) - 1);
  }
  return steps;
}

}  // namespace dflpb::areas
