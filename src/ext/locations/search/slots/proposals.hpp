// Which exchanges are tried on a slot plan, and the kernel that scores them.
#pragma once

#include <array>

#include "base/exponential_draws.hpp"
#include "locations/search/slots/slot_plan.hpp"

namespace dflpb {

struct Proposals {
  static constexpr int kDraws = kExponentialDraws;

  explicit Proposals(const RoundedModel& rounded);

  // To draw from: places in a list of the nearest locations, and exponential numbers with mean 1.
  std::array<uint16_t, kDraws> ranks;
  std::array<float, kDraws> thresholds;

  // Of each kind in a sweep. The last two exchange two slots' occupants over the best span.
  int whole_slots;  // a slot changes places with a near one
  int returns;      // with the slot that an occupant came from
  int followers;    // with a slot near one that an occupant has flows with
};

struct SweepTally {
  int spans = 0;                            // exchanges whose best span was sought
  int moved_slots = 0, swapped_stages = 0;  // of those taken
};

// The temperature is that of an exchange over all stages, in the rounded model's units.
DFLPB_DECLARE_KERNEL(SweepTally sweep_slots(SlotPlan&, const Proposals&, float temperature,
                                            Random&));

}  // namespace dflpb
