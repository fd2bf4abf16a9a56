#include "locations/search/slots/slot_anneal.hpp"

#include "locations/search/slots/proposals.hpp"

namespace dflpb {

namespace {

double work_of(const RoundedModel& rounded, const Proposals& proposals, const SweepTally& tally) {
  const double dot = kDotWork.at(double(rounded.width) / kRowMultiple);
  const double rows = double(rounded.locations * rounded.width / rounded.half);
  return kSlotSweepWork + proposals.whole_slots * (kDrawWork + dot) +
         tally.spans * (kSpanWork + rounded.stages * dot) +
         tally.moved_slots * kSlotMoveWork.at(rows) + tally.swapped_stages * kStageSwapWork;
}

}  // namespace

Plan anneal_slots(const RoundedModel& rounded, const Plan& plan, const SlotSchedule& schedule,
                  Annealer& annealer, Random& random) {
  const double hot = schedule.hot / rounded.unit, began = annealer.work();
  Proposals proposals(rounded);
  SlotPlan slots(rounded, plan, kClosedPrice * hot);
  annealer.add_work(kSeatingWork.at(rounded.stages) * rounded.locations * rounded.width);
  const double warm = portable_log(schedule.heat / kSlotCold);
  const double turn = warm / (warm + kFreezingPace * portable_log(kSlotCold / kSlotFrozen));
  for (double progress = 0; progress < 1 && !annealer.stopped();) {
    const bool freezing = progress >= turn;
    const double heat =
        freezing
            ? kSlotCold * portable_power(kSlotFrozen / kSlotCold, (progress - turn) / (1 - turn))
            : schedule.heat * portable_power(kSlotCold / schedule.heat, progress / turn);
    if (freezing) proposals.whole_slots = int(kFreezingWholeSlots * rounded.locations);
    slots.adapt_prices();
    const SweepTally tally = DFLPB_KERNEL(sweep_slots)(slots, proposals, float(heat * hot), random);
    if (freezing) slots.keep_if_best();
    annealer.add_work(work_of(rounded, proposals, tally));
    progress = (annealer.work() - began) / schedule.work;
  }
  return slots.best();
}

}  // namespace dflpb
