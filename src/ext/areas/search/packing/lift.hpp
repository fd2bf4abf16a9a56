// A few departments that are to be lifted during some periods, and put down at one or two sites.
#pragma once

#include "areas/search/packing/stay_index.hpp"

namespace dflpb::areas {

constexpr int kMostInAHole = 8;  // that are sliced into it together

// Its rectangle is the one that it had in the span's first period.
struct LiftedStay : Stay {
  int from = 0, to = 0;  // sites
  int follows = 0;       // -1 or 1 to take its place of the period before or after, if that is free
};

// The first stay is the one that must change.
struct Lift {
  void begin(Span during) {
    span = during;
    stays.clear(), numbers.clear();
  }

  bool has(int number) const {
    return std::find(numbers.begin(), numbers.end(), number) != numbers.end();
  }

  Span span;  // holds every stay's
  std::vector<LiftedStay> stays;
  std::vector<int> numbers;  // in the index, of those that are out of the way during the span
  std::array<Box, 2> site{};
  int sites = 1;
};

}  // namespace dflpb::areas
