// What is to be sliced, and how trees become plans.
#pragma once

#include "areas/search/context.hpp"
#include "areas/search/slicing/tree.hpp"
#include "base/random.hpp"

namespace dflpb::areas {

// The leaves are the departments, then the obstacles, then the fillers.
struct TreeLeaves {
  Rect box;                     // reaches half the gap beyond the departments
  std::vector<Span> stages;     // each has one tree
  std::vector<Rect> obstacles;  // drawn to their places
  std::vector<double> fillers;  // areas of empty space

  int count(const Context& context) const {
    return context.departments + int(obstacles.size() + fillers.size());
  }
};

struct Sliced {
  TreeLeaves leaves;
  std::vector<Tree> trees;  // [stage]
};

// Leaves with as few stages as the areas allow, and a box and empty space drawn at random. The box
// is sliced by area alone, which gives cells that are near to squares.
Sliced draw_tiling(const Context& context, Random& random);

// Gives more periods a stage of their own. The plan stays the same.
void split_stages(const Context& context, Sliced& sliced, Random& random);

// The room that each leaf takes in a stage.
std::vector<double> leaf_areas(const Context& context, const TreeLeaves& leaves, Span stage);

// A department's regions, where the sides of the box stand in for edges that lie beyond it.
std::vector<Region> regions_in_box(const Shape& shape, const Rect& box);

// Each department in the middle of its cell. Where a cell does not hold it, the plan breaks rules.
Plan plan_from(const Context& context, const Sliced& sliced);

template <class Real>
Cell<Real> cell_of(const Rect& rect, double unit) {
  return {{{Real(rect.corner[0] / unit), Real(rect.end(0) / unit)},
           {Real(rect.corner[1] / unit), Real(rect.end(1) / unit)}}};
}

}  // namespace dflpb::areas
