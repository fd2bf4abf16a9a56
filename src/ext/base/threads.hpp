// Threads that live for one call. No pool outlives it, so the process can fork at any other time.
#pragma once

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <functional>

namespace dflpb {

// Runs work(worker) on up to `threads` threads, the calling one being worker 0. Where the system
// refuses a thread, fewer run, so workers must draw their work from a shared source. If one throws,
// cancel() is called, and the first exception is thrown again once all have returned.
void run_workers(int threads, const std::function<void(int)>& work,
                 const std::function<void()>& cancel);

// Calls body(item, worker) once for each item in [0, items).
template <class F>
void parallel_for(std::size_t items, int threads, F&& body) {
  std::atomic<std::size_t> next{0};
  run_workers(
      int(std::min<std::size_t>(items, std::max(threads, 1))),
      [&](int worker) {
        for (std::size_t item; (item = next++) < items;) body(item, worker);
      },
      [&] { next = items; });
}

}  // namespace dflpb
