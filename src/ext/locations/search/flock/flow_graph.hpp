// A scaled model as a flock sees it: flows as ties of small whole weights, on the floor's lattice.
#pragma once

#include "locations/search/anneal/scaled_model.hpp"
#include "locations/search/flock/floor_lattice.hpp"

namespace dflpb {

// Its members are the departments, and a stand-in for each spare location. They are numbered by
// their count of ties, so that the kernel's loops have like lengths in a row. A row is a member in
// a stage: member * stages + stage.
struct FlowGraph {
  static constexpr int kMostWeight = 255;  // of a tie; a heavier flow takes several
  static constexpr int kMostLoad = 12000;  // of all ties of a row

  struct Tie {
    uint32_t row;     // at its other end
    uint32_t weight;  // in each of the four bytes
  };

  // It has only flows between departments, and moves that cost the same wherever they go.
  template <class Real>
  static bool suits(const ScaledModel<Real>& scaled) {
    return scaled.pairs.empty() && scaled.standing.empty() &&
           !(scaled.has_moves() && scaled.moves_depend_on_location);
  }

  // A weight of 1 costs `unit` for each step, in the scaled model's units. That makes `finest_unit`
  // for each bay, or more if the busiest department needs it.
  template <class Real>
  FlowGraph(const ScaledModel<Real>& scaled, const FloorLattice& lattice, double finest_unit);

  int location(Cell cell) const { return locations[cell]; }
  bool allows(int member, Cell cell) const {
    return !restricted[member] || model.allows(department[member], location(cell));
  }

  const Model& model;
  const FloorLattice& lattice;
  const int members, stages;
  double unit;

  std::vector<int> department;              // [member]; a stand-in has a number past the last
  std::vector<uint8_t> pinned, restricted;  // [member]; restricted to some of the locations
  std::vector<Cell> initial;                // [member], empty without an initial layout
  std::vector<int32_t> locations;           // [cell]

  std::vector<Tie> ties;
  std::vector<uint32_t> first_tie;  // [row], and the end
  std::vector<int16_t> load;        // [row], the sum of its weights
  std::vector<int16_t> most_load;   // [member], in any stage

  // The weights between two members in each stage begin at mutual[first_mutual[i * members + k]].
  std::vector<uint32_t> first_mutual;
  std::vector<int16_t> mutual;

  // As in the scaled model, but in the flow graph's unit.
  std::vector<float> shift;           // [row]
  std::vector<double> weight, limit;  // [stage]
};

}  // namespace dflpb
