// A few departments that are to be lifted during some periods, and put down at one or two sites.
#pragma once

#include "areas/search/packing/stays.hpp"

namespace dflpb::areas {

constexpr int kMostInAHole = 8;  // that are sliced into it together

struct Item {
  int department;
  Span span;
  Rect former{};         // in the span's first period
  int from = 0, to = 0;  // sites
  int follows = 0;       // -1 or 1 to take its place of the period before or after, if that is free
};

// The first item is the one that must change.
struct Lift {
  void begin(Span during) {
    span = during;
    items.clear(), stays.clear();
  }

  bool has(int stay) const { return std::find(stays.begin(), stays.end(), stay) != stays.end(); }

  Span span;  // holds every item's
  std::vector<Item> items;
  std::vector<int> stays;  // those that are out of the way during the span
  std::array<Box, 2> site{};
  int sites = 1;
};

}  // namespace dflpb::areas
