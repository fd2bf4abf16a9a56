// A bound on a linear assignment with real costs.
#pragma once

#include <vector>

namespace dflpb {

// No assignment costs less, but for the one rounding of this result. Infinite costs are barred.
// `plain` promises that none is barred, and that the costs are close to a product of a row's and a
// column's number. Those get a much quicker answer that is slightly lower than the least cost.
double least_assignment(const std::vector<double>& table, int rows, int columns, bool plain);

}  // namespace dflpb
