#include "locations/search/evolve/recipe_bandit.hpp"

namespace dflpb {

RecipeBandit::RecipeBandit(bool has_stages, bool has_regions, double flock_effort) {
  const auto add = [&](const RecipeSettings& given, double effort, double share, bool by_flock) {
    const Recipe recipe = given.recipe;
    const bool needs_stages =
        recipe == Recipe::splice || recipe == Recipe::flatten || recipe == Recipe::windows;
    if ((needs_stages && !has_stages) || (is_chain(recipe) && !by_flock && !has_regions)) return;
    const double heat = has_stages ? given.staged_heat : given.heat;
    arms_.push_back({recipe, heat, given.effort * effort, given.share * share, by_flock});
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
  double reward = 1, work = 1, sum = 0;
  for (const Arm& arm : arms_) reward += arm.reward, work += arm.work;
  std::vector<double> sums;
  for (const Arm& arm : arms_) {
    const double record = (arm.reward + kDoubt) / (arm.work * reward / work + kDoubt);
    const bool mates = arm.recipe == Recipe::cross || arm.recipe == Recipe::splice;
    if (has_two_parents || !mates) sum += arm.share * record * record / arm.effort;
    sums.push_back(sum);
  }
  job.arm =
      int(std::upper_bound(sums.begin(), sums.end() - 1, random.uniform() * sum) - sums.begin());
  job.recipe = arms_[job.arm].recipe;
  job.by_flock = arms_[job.arm].by_flock;
  job.heat = arms_[job.arm].heat;
  job.sweeps *= arms_[job.arm].effort;
}

void RecipeBandit::record(int number, bool admitted, double gain) {
  for (Arm& arm : arms_) arm.reward *= kRecordMemory, arm.work *= kRecordMemory;
  Arm& arm = arms_[number];
  arm.work += arm.effort;
  if (admitted && gain > 0) {
    typical_gain_ += (gain - typical_gain_) * (typical_gain_ > 0 ? kTypicalGainStep : 1);
    arm.reward += kGainReward.at(std::min(kMostGain, gain / typical_gain_));
  } else if (admitted) {
    arm.reward += kAdmittedReward;
  }
}

}  // namespace dflpb
