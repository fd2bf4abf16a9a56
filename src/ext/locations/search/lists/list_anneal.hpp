// An anneal of a list walker on each thread, of which the best counts.
#pragma once

#include "locations/model/monitor.hpp"
#include "locations/search/lists/survey.hpp"

namespace dflpb {

// How long something may go on: until either is used up. Each may be infinite.
struct Quota {
  double work, seconds;

  Quota times(double share) const { return {work * share, seconds * share}; }
};

struct ListAnneal {
  Monitor& monitor;
  const Nearest nearest;
  const TemperatureRange range;
  const int walkers, threads;
  const double iteration_work;
  Random random;
  double work = 0;  // of all anneals so far

  // Cools a feasible plan between the rung's heats and then quenches it. Offers the result to the
  // monitor, and returns it. Both plans have a layout for each period.
  Plan run(const FlowLists& lists, const Plan& start, const Rung& rung, Quota quota);
};

}  // namespace dflpb
