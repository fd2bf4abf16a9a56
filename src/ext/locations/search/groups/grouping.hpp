// Finds the groups in a layout: members that hold each other in place, or stand close together.
#pragma once

#include "base/random.hpp"
#include "locations/search/groups/swap_table.hpp"

namespace dflpb {

// Groups nest, so the members can be put in an order in which each group is a range.
struct Grouping {
  struct Group {
    int first, size;
    double clarity;  // from 0 to 1: how much more it holds together than it holds on to others

    int end() const { return first + size; }
    bool overlaps(const Group& other) const { return first < other.end() && other.first < end(); }
  };

  // The layout should be a good one. Each call finds somewhat different groups.
  Grouping(const SwapTable& table, Random& random);

  std::vector<int> order;
  std::vector<Group> groups;  // of at least two members, and at most half of all
};

}  // namespace dflpb
