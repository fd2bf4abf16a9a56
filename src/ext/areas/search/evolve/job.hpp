// One piece of the search, which one thread does from its seed alone.
#pragma once

#include "areas/search/annealing.hpp"
#include "areas/search/context.hpp"

namespace dflpb::areas {

struct Job {
  uint64_t number = 0;
  int arm = -1;  // the bandit's
  Recipe recipe = Recipe::kMend;
  double heat = 1;  // times the recipe's first temperature
  double work = 0;
  Plan parent;                     // may break rules
  double parent_cost = kInfinity;  // finite if it is one of the population
};

struct Outcome {
  Plan plan;                // if it is not feasible, one that `mend` left, or none
  double cost = kInfinity;  // finite if it is feasible
  double work = 0;
};

Outcome run_job(const Context& context, const Job& job, uint64_t seed, BaseMonitor& monitor);

}  // namespace dflpb::areas
