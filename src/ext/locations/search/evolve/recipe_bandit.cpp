#include "locations/search/evolve/recipe_bandit.hpp"

namespace dflpb {

RecipeBandit::RecipeBandit(bool has_stages, bool has_regions, bool has_groups, Engine engine,
                           double founder_effort) {
  const auto add = [&](const RecipeSettings& given, Engine by, double effort, double share) {
    const Recipe recipe = given.recipe;
    const bool needs_stages =
        recipe == Recipe::splice || recipe == Recipe::flatten || recipe == Recipe::windows;
    if (needs_stages && !has_stages) return;
    if (is_chain(recipe) && !has_regions) return;
    if (recipe == Recipe::groups && !has_groups) return;
    const double heat = has_stages ? given.staged_heat : given.heat;
    arms_.push_back({recipe, heat, given.effort * effort, by});
    bandit_.add(arms_.back().effort, given.share * share);
  };
  const double beside = engine == Engine::flock ? kBesideFlocks : kBesideSlots;
  for (const RecipeSettings& given : kWalkerRecipes) {
    const bool is_own = engine == Engine::walker || given.recipe == Recipe::groups;
    if (is_own || given.recipe != Recipe::fresh) add(given, Engine::walker, 1, is_own ? 1 : beside);
  }
  if (engine == Engine::flock) {
    for (const RecipeSettings& given : kFlockRecipes) add(given, engine, founder_effort, 1);
  } else if (engine == Engine::slots) {
    add(kSlotRecipe, engine, founder_effort, 1);
  }
}

void RecipeBandit::choose(Job& job, bool has_two_parents, Random& random) const {
  const auto is_open = [&](int arm) {
    const Recipe recipe = arms_[arm].recipe;
    return has_two_parents || (recipe != Recipe::cross && recipe != Recipe::splice);
  };
  job.arm = bandit_.choose(is_open, random);
  job.recipe = arms_[job.arm].recipe;
  job.engine = arms_[job.arm].engine;
  job.heat = arms_[job.arm].heat;
  job.sweeps *= arms_[job.arm].effort;
}

}  // namespace dflpb
