// The search for plans of rectangles.
#pragma once

#include <optional>

#include "areas/model/monitor.hpp"

namespace dflpb::areas {

struct SearchRequest {
  uint64_t seed = 0;
  int threads = 1;
  // An iteration is about a microsecond's work. Without a count, the search runs to the deadline.
  std::optional<double> iterations;
  std::optional<double> bound;  // no plan costs less, so one that costs this ends the search
};

struct SearchReport {
  double iterations = 0;
  // If no feasible plan was found, the one that came nearest. It keeps all rules but two: a
  // department that found no room has an empty rectangle, and it may exceed the budget.
  Plan nearest;
};

// Offers its plans to the monitor, and starts from the monitor's best if there is one.
SearchReport search(Monitor& monitor, const SearchRequest& request);

}  // namespace dflpb::areas
