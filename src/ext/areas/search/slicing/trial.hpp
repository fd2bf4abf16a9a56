// Sixteen changes to one slicing tree, all with the same mover, costed at once.
#pragma once

#include "areas/search/slicing/draft.hpp"
#include "base/isa.hpp"

namespace dflpb::areas {

// What a leaf asks of its cell. A filler of empty space asks nothing.
struct ShapeLimits {
  float shorter = 0, longer = 0;  // the least sides
  int long_axis = -1;             // where the longer must lie along one
  // Its centre is to lie within the bounds of one of these, and its edges to reach as that asks.
  std::vector<FloatRegion> goals;

  friend bool operator==(const ShapeLimits& a, const ShapeLimits& b) {
    return a.shorter == b.shorter && a.longer == b.longer && a.long_axis == b.long_axis &&
           a.goals == b.goals;
  }
};

// What all leaves ask. A cell that misses a goal or a gap is pulled; one that falls short of an
// edge or a gap is misshapen too, since springs cannot mend that on a full floor.
struct CellRules {
  struct Gap {
    int one, other;
    float least;

    friend bool operator==(Gap a, Gap b) {
      return a.one == b.one && a.other == b.other && a.least == b.least;
    }
  };

  std::vector<ShapeLimits> leaves;
  std::vector<Gap> gaps;
  float sides = 0;  // mean sides in a unit of length
  float pull = 0;   // the cost of missing by a unit

  friend bool operator==(const CellRules& a, const CellRules& b) {
    return a.leaves == b.leaves && a.gaps == b.gaps;
  }
};

// The flows of some periods. A leaf's legs are those from `first[leaf]` up to the next leaf's.
struct LegLists {
  std::vector<FloatLeg> once, by_leaf;
  std::vector<int> first;
};

// A tree with its cells, in units of the floor's longer side.
struct Slicing {
  Tree tree;
  std::vector<float> area;        // [node]
  std::vector<Cell<float>> cell;  // [node]
};

struct LaneRect {
  Lanes centre[2], size[2];
};

struct Trial {
  explicit Trial(int leaves)
      : rect(leaves), area(2 * leaves), cell(2 * leaves), targeted(2 * leaves), order(2 * leaves) {}

  Draft draft;

  // Only what lies in the scope is set or counted, so compare each lane with the first.
  std::vector<LaneRect> rect;  // [leaf]
  Lanes misshape, handling;

  // Room for the kernel.
  struct LaneCell {
    Lanes edge[2][2];
  };
  struct Outward {
    int from;
    float flow, to[2];
  };
  std::vector<Lanes> area;
  std::vector<LaneCell> cell;
  std::vector<uint8_t> targeted;
  std::vector<int> order;
  std::vector<FloatLeg> inner;
  std::vector<Outward> outward;
};

// What moves cost at the start of one stage.
struct MoveCosts {
  std::vector<float> shift, rate;  // [department]
};

constexpr float kLeastMisshape = 0.05f;  // of a cell that does not hold its leaf
constexpr float kCellRounding = 1e-5f;

}  // namespace dflpb::areas

namespace dflpb {

// Sets the trial's rectangles and misshape, and its handling to the pull of the goals and gaps.
DFLPB_DECLARE_KERNEL(void cut_cells(const areas::Slicing&, const areas::CellRules&, areas::Trial&));

// Adds the handling. Returns how many legs that took.
DFLPB_DECLARE_KERNEL(int add_handling(const areas::Slicing&, const areas::LegLists&,
                                      areas::Distance, areas::Trial&));

// Sets the rectangles of the leaves outside the nodes from `first` up to `end`, in all lanes.
DFLPB_DECLARE_KERNEL(void spread_cells(const areas::Slicing&, int first, int end,
                                       areas::LaneRect*));

DFLPB_DECLARE_KERNEL(areas::Lanes spend_between(const areas::LaneRect* before,
                                                const areas::LaneRect* after,
                                                const areas::MoveCosts&, areas::Distance));

}  // namespace dflpb
