// The exact method: dynamic programming over every allowed layout, or those within reach of
// today's.
#pragma once

#include <optional>

#include "locations/exact/layouts.hpp"
#include "locations/model/monitor.hpp"

namespace dflpb::exact {

struct Limits {
  // How many the choices allow, at most. Without it, the proof goes forward from today's layout.
  std::optional<size_t> layouts;
  double label_memory;  // bytes
  uint64_t steps;
  int threads;
};

// Filled in as the proof goes, so that it is valid after an exception too.
struct Progress {
  std::optional<Cost> bound;  // with real totals, before allowing for rounding
  bool complete = false;      // the monitor's plan is optimal
  bool out_of_memory = false;
  uint64_t steps = 0;
};

// Looks for a plan cheaper than the monitor's, and offers it.
void prove(Monitor& monitor, const std::vector<Choice>& choices, const Limits& limits,
           Progress& progress);

}  // namespace dflpb::exact
