// The changes of one trial, as they fall in one tree.
#pragma once

#include "areas/search/annealing.hpp"
#include "areas/search/context.hpp"
#include "areas/search/lanes.hpp"
#include "areas/search/slicing/tree.hpp"

namespace dflpb::areas {

struct Draft {
  // Draws a mover, a change for each lane but the first, and each lane's threshold. A local one
  // keeps to a small subtree.
  void draw(const Context& context, const Tree& tree, bool is_local, Random& random,
            Lanes& thresholds);

  // The same changes in another tree, where a node stands for the least that holds its two ends.
  void carry(const Draft& source, const Tree& from, const Tree& to);

  int scope = 0, mover = 0;           // the scope holds the mover's parent and every target
  std::array<Change, kLanes> change;  // the first lane changes nothing
};

}  // namespace dflpb::areas
