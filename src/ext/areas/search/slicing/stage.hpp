// What the tree of one stage is judged by. Lengths are in the floor's longer side.
#pragma once

#include "areas/search/annealing.hpp"
#include "areas/search/slicing/leaves.hpp"
#include "areas/search/slicing/trial.hpp"

namespace dflpb::areas {

struct Stage {
  Stage(const Context& context, const TreeLeaves& leaves, Span span);

  std::vector<float> area;  // [leaf], as a share of the box
  CellRules rules;
  MoveCosts move_costs;
  float weight, limit;  // of the spend at its start
};

// Today's rectangles in every lane; empty if there are none.
std::vector<LaneRect> today_in_lanes(const Context& context, const TreeLeaves& leaves);

// The flows of each run of stages, summed when they are first needed.
class LegTable {
 public:
  LegTable(const Context& context, const TreeLeaves& leaves) : context_(context), leaves_(leaves) {}

  // It lasts until the next call.
  const LegLists& of(Span stages, Effort& effort);

 private:
  const Context& context_;
  const TreeLeaves& leaves_;
  std::vector<LegLists> legs_;  // [first stage][last stage]
  double kept_ = 0;
};

}  // namespace dflpb::areas
