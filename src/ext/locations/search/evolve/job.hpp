// A piece of the search's work, and what comes of it. A job depends on nothing that can change.
#pragma once

#include "locations/model/model.hpp"

namespace dflpb {

// How a job makes its plan. Each ends by annealing.
enum class Recipe {
  fresh,    // from a sample or a random layout
  reheat,   // from a parent
  cross,    // from both parents, by parts of the floor
  splice,   // from both parents, by periods
  blocks,   // from the first parent with two blocks of the floor exchanged
  flatten,  // from the first parent with the moves in a span of periods undone
  regions,  // a chain of small anneals, each of one part of the floor
  windows,  // the same, each in one span of periods
};

// The coarse level holds one layout throughout, which is far cheaper to search.
enum Level { kCoarse, kFine };

// The heat from which a flock of plans with several stages forgets its start.
constexpr double kMeltedOutline = 2.6;

struct Job {
  uint64_t number = 0;
  int phase = 0, arm = -1;
  Level level = kFine;
  Recipe recipe = Recipe::fresh;
  bool by_flock = false;  // whether many such plans cool together, in the work of `sweeps`
  double heat = 1, sweeps = 0, penalty = 0;
  double tolerance = 0;       // from 0 to 1: how readily a chain of regions accepts a worse plan
  std::vector<Plan> parents;  // with a layout for each period
  Cost parent_cost;
};

struct Outcome {
  Plan plan;  // feasible; empty if the job found none
  Cost cost;
  double work = 0, penalty = 0;
};

}  // namespace dflpb
