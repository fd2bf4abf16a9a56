// How native work hears from Python while it runs without the GIL.
#pragma once

#include <cmath>

#include "base/monitor.hpp"
#include "base/threads.hpp"
#include "bindings/convert.hpp"

namespace dflpb::bindings {

inline void check_signals() {
  const WithGil gil;
  if (PyErr_CheckSignals() != 0) throw py::error_already_set();
}

// What Python passes to the monitor of any kind of problem.
inline BaseMonitor::Terms to_terms(double elapsed, double deadline, const py::object& target,
                                   py::object on_poll, bool whole_costs) {
  auto poll = [on_poll = std::move(on_poll)] {
    const WithGil gil;
    check_signals();
    if (!on_poll.is_none()) call_python(on_poll);
  };
  return {std::move(poll), elapsed, deadline, to_cost(target, whole_costs), whole_costs};
}

// A search that passes this ends.
inline void check_effort(const BaseMonitor& monitor, int threads,
                         std::optional<double> iterations) {
  if (threads < 1 || threads > 1 << 16) throw py::value_error("threads is out of range");
  if (iterations ? !(*iterations >= 0) : !std::isfinite(monitor.deadline())) {
    throw py::value_error("the search needs a count of iterations or a deadline");
  }
}

// Calls body(first, count, monitor) for pieces of at most `size` that cover [0, items), without
// the GIL and open to Ctrl-C.
template <class F>
void in_pieces(size_t items, size_t size, int threads, F&& body) {
  BaseMonitor monitor({check_signals});
  const WithoutGil released;
  parallel_for((items + size - 1) / size, threads, [&](size_t piece, int) {
    monitor.stopped();
    body(piece * size, std::min(size, items - piece * size), monitor);
  });
}

}  // namespace dflpb::bindings
