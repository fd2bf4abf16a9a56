// Shares the work among the recipes by what each has lately gained: a many-armed bandit.
#pragma once

#include "base/random.hpp"
#include "locations/search/evolve/job.hpp"

namespace dflpb {

class RecipeBandit {
 public:
  // `flock_effort` is a long flock's, in usual jobs, or 0 for no flocks.
  RecipeBandit(bool has_stages, bool has_regions, double flock_effort);

  // Sets the job's arm, recipe and heat, and scales its sweeps.
  void choose(Job& job, bool has_two_parents, Random& random) const;

  // `gain` is the child's over its first parent, and counts only if the population took the child.
  void record(int arm, bool admitted, double gain);

 private:
  struct Arm {
    Recipe recipe;
    double heat, effort, share;
    bool by_flock = false;
    double reward = 0, work = 0;
  };

  std::vector<Arm> arms_;
  double typical_gain_ = 0;
};

}  // namespace dflpb
