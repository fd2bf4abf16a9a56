#include "locations/search/lists/list_anneal.hpp"

#include "base/threads.hpp"
#include "locations/search/lists/list_walker.hpp"

namespace dflpb {

namespace {

ListConditions conditions_at(const TemperatureRange& range, const Rung& rung, double progress) {
  const double cooled = std::min(1.0, progress / (1 - kQuench));
  const double left = std::clamp((1 - progress) / kQuench, 0.0, 1.0);  // of the quench
  const double temperature = left * left * range.at(rung.from + cooled * (rung.to - rung.from));
  return {temperature, std::max(1.0, temperature / range.at(rung.stiff)),
          1 - (1 - kAimedSpend) * left};
}

template <class Walker>
Plan cool(ListAnneal& anneal, const FlowLists& lists, const Plan& start, const Rung& rung,
          Quota quota) {
  struct End {
    double cost, work;
    Plan plan;
    Names used;
  };
  const Walker first(lists, anneal.nearest, lists.to_stages(start));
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
    ends[at] = {walker.cost(), annealer.work(), walker.plan(), annealer.used()};
  });
  End* best = &ends[0];
  double work = 0;
  for (End& end : ends) {
    work += end.work;
    if (end.cost < best->cost) best = &end;
  }
  anneal.work += work;
  monitor.count_work(work);
  const Plan plan = lists.to_periods(best->plan);
  best->used.push_back("lists");
  tally(monitor, best->used, work / anneal.iteration_work, evaluate(monitor.model(), plan.data()));
  monitor.offer(plan.data());
  return plan;
}

}  // namespace

Plan ListAnneal::run(const FlowLists& lists, const Plan& start, const Rung& rung, Quota quota) {
  return (lists.stages > 1 ? cool<ListWalker<true>> : cool<ListWalker<false>>)(*this, lists, start,
                                                                               rung, quota);
}

}  // namespace dflpb
