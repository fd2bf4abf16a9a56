// What the tree of one stage is judged by. Lengths are in the floor's longer side.
#pragma once

#include "areas/search/annealing.hpp"
#include "areas/search/slicing/stock.hpp"
#include "areas/search/slicing/trial.hpp"

namespace dflpb::areas {

struct Stage {
  Stage(const Context& context, const Stock& stock, Span span);

  std::vector<float> area;  // [leaf], as a share of the box
  CellRules rules;
  MoveCosts move_costs;
  float weight, limit;  // of the spend at its start
};

// Today's rectangles in every lane; empty if there are none.
std::vector<LaneRect> today_in_lanes(const Context& context, const Stock& stock);

// The flows of each run of stages, summed when they are first needed.
class LinkTable {
 public:
  LinkTable(const Context& context, const Stock& stock) : context_(context), stock_(stock) {}

  // It lasts until the next call.
  const Links& of(Span stages, Effort& effort);

 private:
  const Context& context_;
  const Stock& stock_;
  std::vector<Links> links_;  // [first stage][last stage]
  double kept_ = 0;
};

}  // namespace dflpb::areas
