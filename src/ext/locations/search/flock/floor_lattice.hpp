// The floor on a lattice, where rectilinear distances stand in for the problem's own.
#pragma once

#include <optional>

#include "locations/model/model.hpp"

namespace dflpb {

using Cell = uint16_t;  // x in the low byte, y in the high one

struct FloorLattice {
  static constexpr int kMostSteps = 126;  // between opposite corners

  std::vector<Cell> cells;  // [location], all different
  double step;              // in the model's units of distance
  int steps_per_bay;        // between the two closest locations
  double error;             // the root mean square of the distances' relative errors
};

// Fits the lattice to the distances alone. Gives none where no lattice comes close to them.
std::optional<FloorLattice> fit_lattice(const Model& model);

}  // namespace dflpb
