// The recipes that suit a problem, and the choice among them.
#pragma once

#include "base/bandit.hpp"
#include "locations/search/evolve/job.hpp"

namespace dflpb {

class RecipeBandit {
 public:
  RecipeBandit() = default;

  // `founder_effort` is that of the founding engine's anneal, in a walker's usual jobs.
  RecipeBandit(const RecipeLog& log, bool has_stages, bool has_regions, bool has_groups,
               Engine engine, double founder_effort);

  // Sets the job's arm, recipe and heat, and scales its sweeps, unless no recipe is open.
  bool choose(Job& job, bool has_two_parents, Random& random) const;

  void record(int arm, bool admitted, double gain) { bandit_.record(arm, admitted, gain); }

 private:
  std::vector<std::pair<RecipeSettings, Engine>> arms_;
  Bandit bandit_;
};

}  // namespace dflpb
