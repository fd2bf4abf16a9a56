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

Plan anneal_slots(const RoundedModel& rounded, const Plan& plan, double hot, double work,
                  Annealer& annealer, Random& random) {
  hot /= rounded.unit;
  const double began = annealer.work();
  Proposals proposals(rounded);
  if (!annealer.uses("slots.whole")) proposals.whole_slots = 0;
  if (!annealer.uses("slots.returns")) proposals.returns = 0;
  if (!annealer.uses("slots.followers")) proposals.followers = 0;
  SlotPlan slots(rounded, plan, kClosedPrice * hot);
  annealer.add_work(kSeatingWork.at(rounded.stages) * rounded.locations * rounded.width);
  const double warm = portable_log(kSlotMelted / kSlotCold);
  const double turn = warm / (warm + kFreezingPace * portable_log(kSlotCold / kSlotFrozen));
  for (double progress = 0; progress < 1 && !annealer.stopped();) {
    const bool freezing = progress >= turn;
    const double heat =
        freezing
            ? kSlotCold * portable_power(kSlotFrozen / kSlotCold, (progress - turn) / (1 - turn))
            : kSlotMelted * portable_power(kSlotCold / kSlotMelted, progress / turn);
    if (freezing && proposals.whole_slots)
      proposals.whole_slots = int(kFreezingWholeSlots * rounded.locations);
    slots.adapt_prices();
    const SweepTally tally = DFLPB_KERNEL(sweep_slots)(slots, proposals, float(heat * hot), random);
    if (freezing) slots.keep_if_best();
    annealer.add_work(work_of(rounded, proposals, tally));
    progress = (annealer.work() - began) / work;
  }
  return slots.best();
}

}  // namespace dflpb
