#include "locations/search/evolve/recipe_bandit.hpp"

#include <algorithm>

namespace dflpb {

namespace {
constexpr double kMemory = 0.995;  // of a record, from one job to the next
constexpr double kDoubt = 2;       // rewards that it takes to move an arm from the average
constexpr double kRegionShare = 1.0;
constexpr double kWindowShare = 2.0;
constexpr double kBesideFlocks = 0.5;  // of their shares, that the walkers keep
}  // namespace

RecipeBandit::RecipeBandit(bool has_stages, bool has_regions, double flock_effort)
    : arms_{{Recipe::cross, 0.3, 0.4, 1},
            {Recipe::cross, 0.65, 1, 1},
            {Recipe::reheat, 0.65, 1, 0.5},
            {Recipe::blocks, 0.4, 0.4, 0.5},
            {Recipe::fresh, 1, 1, 0.3}} {
  if (has_stages) {
    arms_.push_back({Recipe::splice, 0.4, 0.4, 0.5});
    arms_.push_back({Recipe::flatten, 0.6, 0.5, 0.8});
  }
  if (has_regions) arms_.push_back({Recipe::regions, 1, 1, kRegionShare});
  if (has_regions && has_stages) arms_.push_back({Recipe::windows, 1, 1, kWindowShare});
  if (flock_effort > 0) add_flocks(has_stages, flock_effort);
}

void RecipeBandit::add_flocks(bool has_stages, double long_effort) {
  for (Arm& arm : arms_) arm.share *= arm.recipe == Recipe::fresh ? 0 : kBesideFlocks;
  const auto add = [&](Recipe recipe, double heat, double staged_heat, double effort,
                       double share) {
    arms_.push_back({recipe, has_stages ? staged_heat : heat, effort * long_effort, share, true});
  };
  add(Recipe::cross, 0.55, 1, 0.7, 2);
  add(Recipe::blocks, 0.55, 1, 0.7, 1);
  add(Recipe::reheat, 0.75, 1.5, 1.4, 2);
  add(Recipe::regions, 0.9, 1.5, 0.1, 3);
  add(Recipe::fresh, 1, kMeltedOutline, 1, 0.5);
  if (has_stages) add(Recipe::flatten, 1, 1, 0.7, 1);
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
  for (Arm& arm : arms_) arm.reward *= kMemory, arm.work *= kMemory;
  Arm& arm = arms_[number];
  arm.work += arm.effort;
  if (admitted && gain > 0) {
    typical_gain_ += (gain - typical_gain_) * (typical_gain_ > 0 ? 0.1 : 1);
    arm.reward += 0.4 + 0.6 * std::min(3.0, gain / typical_gain_);
  } else if (admitted) {
    arm.reward += 0.2;
  }
}

}  // namespace dflpb
