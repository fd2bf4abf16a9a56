// The search of a plant so large that the time allows few anneals, and no population of them.
#pragma once

#include "base/job_queue.hpp"
#include "locations/model/monitor.hpp"

namespace dflpb {

struct ListOutcome {
  double iterations = 0;
  bool is_final = false;  // whether it has used up the run; else a population should have the rest
};

// Takes all of a run that is short for the plant's size, and little or none of another. It ends
// early at a plan that costs `bound`. The model must be one that single precision serves.
ListOutcome search_on_lists(Monitor& monitor, uint64_t seed, Allowance allowance,
                            std::optional<Cost> bound);

}  // namespace dflpb
