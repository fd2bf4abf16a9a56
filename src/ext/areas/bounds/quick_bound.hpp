// A lower bound on handling, explained in docs/researchers/areas.md.
#pragma once

#include "areas/model/monitor.hpp"

namespace dflpb::areas {

// No plan that keeps the rules exactly has a lower discounted total of handling. Once the monitor
// has stopped, the rest is bounded pair by pair only, which takes a few evaluations' time.
double least_handling(Monitor& monitor);

}  // namespace dflpb::areas
