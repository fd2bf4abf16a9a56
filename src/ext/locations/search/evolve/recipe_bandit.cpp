#include "locations/search/evolve/recipe_bandit.hpp"

namespace dflpb {

RecipeBandit::RecipeBandit(const RecipeLog& log, bool has_stages, bool has_regions, bool has_groups,
                           Engine engine, double founder_effort) {
  const auto add = [&](RecipeSettings arm, Engine by, double effort) {
    if (!log.uses(arm.name)) return;
    arm.effort *= effort;
    arms_.emplace_back(arm, by);
    bandit_.add(arm.effort, arm.share);
  };
  for (const RecipeSettings& arm : kWalkerRecipes) {
    const Recipe recipe = arm.recipe;
    const bool needs_stages =
        recipe == Recipe::splice || recipe == Recipe::flatten || recipe == Recipe::windows;
    if ((needs_stages && !has_stages) || (is_chain(recipe) && !has_regions)) continue;
    if (recipe == Recipe::groups && !has_groups) continue;
    if (recipe != Recipe::fresh || engine == Engine::walker) add(arm, Engine::walker, 1);
  }
  if (engine == Engine::flock && !has_stages) add(kFlockCross, engine, founder_effort);
}

bool RecipeBandit::choose(Job& job, bool has_two_parents, Random& random) const {
  const auto is_open = [&](int arm) {
    const Recipe recipe = arms_[arm].first.recipe;
    return has_two_parents || (recipe != Recipe::cross && recipe != Recipe::splice);
  };
  const int arm = arms_.empty() ? -1 : bandit_.choose(is_open, random);
  if (arm < 0 || !is_open(arm)) return false;
  const auto& [chosen, engine] = arms_[arm];
  job.arm = arm, job.name = chosen.name, job.recipe = chosen.recipe, job.engine = engine;
  job.heat = chosen.heat;
  job.sweeps *= chosen.effort;
  return true;
}

}  // namespace dflpb
