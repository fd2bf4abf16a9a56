#include "locations/search/lists/list_anneal.hpp"

#include "base/threads.hpp"
#include "locations/search/lists/list_walker.hpp"

namespace dflpb {

namespace {

ListConditions conditions_at(const TemperatureRange& range, const Rung& rung, double progress) {
  const double cooled = std::min(1.0, progress / (1 - kListQuench));
  const double left = std::clamp((1 - progress) / kListQuench, 0.0, 1.0);  // of the quench
  const double temperature = left * left * range.at(rung.from + cooled * (rung.to - rung.from));
  return {temperature, std::max(1.0, temperature / range.at(rung.stiff)),
          1 - (1 - kAimedSpend) * left};
}

// Copying the better walkers over the worse on the way gains nothing, so none waits for another.
template <class Walker>
Plan cool(ListAnneal& anneal, const Walker& first, const Rung& rung, Quota quota) {
  struct End {
    double cost, work;
    Plan plan;
  };
  Monitor& monitor = anneal.monitor;
  const double began = monitor.elapsed(), each = quota.work / anneal.walkers;
  const uint64_t seed = anneal.random.next();
  std::vector<End> ends(anneal.walkers);
  parallel_for(ends.size(), anneal.threads, [&](size_t at, int) {
    Walker walker = first;
    Random random(seed, at);
    Annealer annealer(monitor, random, 0);
    for (double progress = each > 0 && quota.seconds > 0 ? 0 : 1; !annealer.stopped();) {
      walker.sweep(conditions_at(anneal.range, rung, progress), annealer, random);
      if (progress >= 1) break;
      progress = std::max(annealer.work() / each, (monitor.elapsed() - began) / quota.seconds);
    }
    ends[at] = {walker.cost(), annealer.work(), walker.plan()};
  });
  const End* best = &ends[0];
  for (const End& end : ends) {
    anneal.work += end.work;
    monitor.count_work(end.work);
    if (end.cost < best->cost) best = &end;
  }
  return best->plan;
}

}  // namespace

Plan ListAnneal::run(const FlowLists& lists, const Plan& start, const Rung& rung, Quota quota) {
  const Plan first = lists.to_stages(start);
  const Plan plan = lists.to_periods(
      lists.stages > 1 ? cool(*this, ListWalker<true>(lists, nearest, first), rung, quota)
                       : cool(*this, ListWalker<false>(lists, nearest, first), rung, quota));
  monitor.offer(plan.data());
  return plan;
}

}  // namespace dflpb
