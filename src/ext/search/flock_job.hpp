// The jobs that anneal a flock: where they apply, and how hot they run.
#pragma once

#include <functional>

#include "search/terrain.hpp"

namespace dflpb {

// Cools a flock of plans from `start(lane)`, and returns the best. Plans have a layout for each
// stage. The result is judged by rounded costs, and may break the budget: a walker must finish it.
template <class Real>
Plan anneal_flock(const Terrain<Real>& terrain, const Job& job,
                  const std::function<Plan(int lane)>& start, Annealer& annealer, Random& random);

}  // namespace dflpb
