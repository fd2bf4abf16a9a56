// Sixteen changes to one slicing tree, all with the same mover, costed at once.
#pragma once

#include "areas/search/slicing/draft.hpp"
#include "base/isa.hpp"

namespace dflpb::areas {

// What a leaf asks of its cell. A filler of empty space asks nothing.
struct Wish {
  float shorter = 0, longer = 0;  // the least sides
  int long_axis = -1;             // where the longer must lie along one
  float pull = 0;                 // the cost per distance of a centre outside `centres`
  Cell<float> centres{};

  friend bool operator==(const Wish& a, const Wish& b) {
    return a.shorter == b.shorter && a.longer == b.longer && a.long_axis == b.long_axis &&
           a.pull == b.pull && a.centres == b.centres;
  }
};

struct Link {
  int from, to;  // leaves
  float flow;
};

// The flows of some periods. A leaf's links are those from `first[leaf]` up to the next leaf's.
struct Links {
  std::vector<Link> once, by_leaf;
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
  std::vector<Link> inner;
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

// Sets the trial's rectangles and misshape, and its handling to the pull of the zones.
DFLPB_DECLARE_KERNEL(void cut_cells(const areas::Slicing&, const areas::Wish*, areas::Trial&));

// Adds the handling. Returns how many links that took.
DFLPB_DECLARE_KERNEL(int add_handling(const areas::Slicing&, const areas::Links&, bool straight,
                                      areas::Trial&));

// Sets the rectangles of the leaves outside the nodes from `first` up to `end`, in all lanes.
DFLPB_DECLARE_KERNEL(void spread_cells(const areas::Slicing&, int first, int end,
                                       areas::LaneRect*));

DFLPB_DECLARE_KERNEL(areas::Lanes spend_between(const areas::LaneRect* before,
                                                const areas::LaneRect* after,
                                                const areas::MoveCosts&, bool straight));

}  // namespace dflpb
