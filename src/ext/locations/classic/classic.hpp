// Two published heuristics to compare our methods with; see docs/researchers/methods.md.
#pragma once

#include "locations/model/monitor.hpp"

namespace dflpb::classic {

struct Settings {
  uint64_t seed;
  uint64_t work;    // the trials of the first cooling, or the number of starts
  bool open_ended;  // go on past that work until the monitor stops, on `threads` threads
  int threads;
  bool keep_start;  // begin with the monitor's plan rather than a random one
};

// Each offers its plans to the monitor, which must hold a feasible one, and returns the work done.
uint64_t anneal(Monitor& monitor, const Settings& settings, bool across_periods);
uint64_t exchange_pairwise(Monitor& monitor, const Settings& settings);

}  // namespace dflpb::classic
