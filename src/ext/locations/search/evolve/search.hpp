// The search: a population of plans, bred by simulated annealing on all threads.
#pragma once

#include <optional>

#include "locations/model/monitor.hpp"

namespace dflpb {

// What can be switched off in the monitor's log. A job is tallied under each one that it used.
constexpr std::string_view kRecipeNames[] = {"flock",   "slots",   "lists",   "coarse", "detours",
                                             "fresh",   "reheat",  "cross",   "splice", "blocks",
                                             "flatten", "regions", "windows", "groups"};
constexpr std::string_view kChangeNames[] = {
    "walker.departments", "regions.blocks",  "regions.flatten", "regions.rigid",
    "flock.cross",        "flock.outline",   "flock.replace",   "slots.whole",
    "slots.returns",      "slots.followers", "lists.partners",  "lists.returns"};

struct SearchRequest {
  uint64_t seed = 0;
  int threads = 1;

  // An iteration is the work of scoring one location's swaps with all others over all spans.
  // With a count, the plan depends on the seed alone, unless the deadline comes first. Without,
  // the search fits itself to the monitor's deadline, which must be finite.
  std::optional<double> iterations;

  const double* table = nullptr;  // [t][i][j]: weights to sample starting plans from
  std::optional<Cost> bound;      // no plan costs less, so one that costs this ends the search

  // Where huge distances mean "no route": the same problem with modest ones in their place. The
  // first shows the floor's shape, the second is annealed, and the rest, ever dearer, mend plans.
  // Plans are still ranked by the monitor's model.
  std::vector<const Model*> stand_ins{};
};

// Offers its plans to the monitor, which must hold one already. Returns the iterations done.
double search(Monitor& monitor, const SearchRequest& request);

// Descends from a feasible plan by the search's swaps, within the rules, until it finds none that
// improves or is `stopped`. Scores are rounded, so a swap that gains very little can be left.
Plan improve(const Model& model, Plan plan, const std::function<bool()>& stopped);

}  // namespace dflpb
