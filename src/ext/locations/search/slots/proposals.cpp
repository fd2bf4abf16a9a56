#include "locations/search/slots/proposals.hpp"

#include "base/portable_math.hpp"

namespace dflpb {

namespace {

using Ranks = std::array<uint16_t, Proposals::kDraws>;

// Ranks below `count`. They are about equally likely up to `reach`, and then fall by a cube.
Ranks draw_ranks(size_t count, double reach) {
  std::vector<double> odds(count);
  double sum = 0;
  for (size_t rank = 0; rank < count; ++rank) {
    const double far = double(rank + 1) / reach;
    odds[rank] = sum += 1 / (1 + far * far * far);
  }
  Ranks ranks;
  for (size_t at = 0, rank = 0; at < ranks.size(); ++at) {
    while (odds[rank] < (double(at) + 0.5) / double(ranks.size()) * sum) ++rank;
    ranks[at] = uint16_t(rank);
  }
  return ranks;
}

}  // namespace

Proposals::Proposals(const RoundedModel& rounded)
    : ranks(draw_ranks(rounded.locations - 1, kNearRanks)), thresholds(exponential_draws()) {
  const bool has_moves = rounded.stages > 1 || !rounded.model.initial.empty();
  whole_slots = int(kWholeSlots * rounded.locations);
  returns = has_moves ? int(kReturns * rounded.locations) : 0;
  followers = int(kFollowers * rounded.locations);
}

}  // namespace dflpb
