#include "locations/search/evolve/recipe_bandit.hpp"

namespace dflpb {

RecipeBandit::RecipeBandit(bool has_stages, bool has_regions, bool has_groups,
                           double flock_effort) {
  const auto add = [&](const RecipeSettings& given, double effort, double share, bool by_flock) {
    const Recipe recipe = given.recipe;
    const bool needs_stages =
        recipe == Recipe::splice || recipe == Recipe::flatten || recipe == Recipe::windows;
    if ((needs_stages && !has_stages) || (is_chain(recipe) && !by_flock && !has_regions)) return;
    if (recipe == Recipe::groups && !has_groups) return;
    const double heat = has_stages ? given.staged_heat : given.heat;
    arms_.push_back({recipe, heat, given.effort * effort, by_flock});
    bandit_.add(arms_.back().effort, given.share * share);
  };
  for (const RecipeSettings& given : kWalkerRecipes) {
    const double beside_flocks = given.recipe == Recipe::fresh ? 0 : kBesideFlocks;
    add(given, 1, flock_effort > 0 ? beside_flocks : 1, false);
  }
  for (const RecipeSettings& given : kFlockRecipes) {
    if (flock_effort > 0) add(given, flock_effort, 1, true);
  }
}

void RecipeBandit::choose(Job& job, bool has_two_parents, Random& random) const {
  const auto is_open = [&](int arm) {
    const Recipe recipe = arms_[arm].recipe;
    return has_two_parents || (recipe != Recipe::cross && recipe != Recipe::splice);
  };
  job.arm = bandit_.choose(is_open, random);
  job.recipe = arms_[job.arm].recipe;
  job.by_flock = arms_[job.arm].by_flock;
  job.heat = arms_[job.arm].heat;
  job.sweeps *= arms_[job.arm].effort;
}

}  // namespace dflpb
