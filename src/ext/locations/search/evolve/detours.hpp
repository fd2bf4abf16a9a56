// Takes plans off the pairs of locations between which there is no route.
#pragma once

#include <deque>

#include "locations/search/anneal/cooling.hpp"
#include "locations/search/evolve/job.hpp"

namespace dflpb {

// The same problem with ever dearer distances for those pairs, all below the problem's own.
class Detours {
 public:
  // `stand_ins` is as in SearchRequest, and may be empty.
  Detours(const Model& own, const std::vector<const Model*>& stand_ins);

  bool exist() const { return !coarse_.empty(); }

  // Whether the plan carries or moves anything where there is no route.
  bool is_needed(const Plan& plan) const;

  // Anneals at each price in turn, until the plan needs no detour. `range` is in the model's units.
  Plan take(Plan plan, Level level, const TemperatureRange& range, double sweeps,
            Annealer& annealer) const;

 private:
  const Model& own_;
  std::deque<ScaledModel<double>> coarse_, fine_;
};

}  // namespace dflpb
