// A piece of the search's work, and what comes of it. A job depends on nothing that can change.
#pragma once

#include "locations/model/model.hpp"
#include "locations/search/anneal/cooling.hpp"

namespace dflpb {

inline bool is_chain(Recipe recipe) {
  return recipe == Recipe::regions || recipe == Recipe::windows;
}

// The coarse level holds one layout throughout, which is far cheaper to search.
enum Level { kCoarse, kFine };

// What anneals a plan. The others are faster than a walker, but do not suit every problem.
enum class Engine { walker, flock, slots };
constexpr std::string_view kEngineNames[] = {"walker", "flock", "slots"};

struct Job {
  uint64_t number = 0;
  int phase = 0, arm = -1;
  Level level = kFine;
  Recipe recipe = Recipe::fresh;
  std::string_view name;           // of the recipe, as its engine does it; empty for a founder
  Engine engine = Engine::walker;  // each does the work of a walker's `sweeps`
  double heat = 1, sweeps = 0, penalty = 0;
  double tolerance = 0;       // from 0 to 1: how readily a chain of regions accepts a worse plan
  std::vector<Plan> parents;  // with a layout for each period
  Cost parent_cost;
};

struct Outcome {
  Plan plan;  // feasible; empty if the job found none
  Cost cost;
  double work = 0, penalty = 0;
  Names used{};
};

}  // namespace dflpb
