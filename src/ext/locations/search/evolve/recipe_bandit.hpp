// The recipes that suit a problem, and the choice among them.
#pragma once

#include "base/bandit.hpp"
#include "locations/search/evolve/job.hpp"

namespace dflpb {

class RecipeBandit {
 public:
  // `flock_effort` is a long flock's, in usual jobs, or 0 for no flocks.
  RecipeBandit(bool has_stages, bool has_regions, bool has_groups, double flock_effort);

  // Sets the job's arm, recipe and heat, and scales its sweeps.
  void choose(Job& job, bool has_two_parents, Random& random) const;

  void record(int arm, bool admitted, double gain) { bandit_.record(arm, admitted, gain); }

 private:
  struct Arm {
    Recipe recipe;
    double heat, effort;
    bool by_flock;
  };

  std::vector<Arm> arms_;
  Bandit bandit_;
};

}  // namespace dflpb
