// The jobs that anneal a flock of plans, where others anneal one.
#pragma once

#include "locations/search/evolve/search_context.hpp"

namespace dflpb {

using PlanOfLane = std::function<Plan(int lane)>;

// Cools a flock of plans from `start(lane)`, and returns the best, or none if the run has stopped.
// Plans have a layout for each stage. The result was judged by rounded costs, and may break the
// budget: a walker must finish it.
//
// Heat 1 melts a single layout. With several stages it is as hot as they can be and stay related,
// and a hotter founder begins with an outline, which is guided by the first parent.
template <class Real>
Plan anneal_flock(Task<Real>& task, const PlanOfLane& start);

}  // namespace dflpb
