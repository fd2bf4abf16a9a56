// Counts a proof's work and memory, and unwinds it when the run stops or either is used up.
#pragma once

#include <atomic>
#include <cstdint>
#include <new>

#include "base/monitor.hpp"
#include "base/threads.hpp"

namespace dflpb::exact {

struct Stopped {};

// Counts memory, and throws std::bad_alloc before more than so many bytes are in use.
class Allowance {
 public:
  explicit Allowance(double bytes) : bytes_(bytes) {}

  // The allocator's own records and holes take up to as much again.
  void claim(size_t bytes) {
    if (2 * double(used_ += bytes) > bytes_) throw std::bad_alloc();
  }
  void release(size_t bytes) { used_ -= bytes; }

 private:
  const double bytes_;
  std::atomic<size_t> used_{0};
};

// A step is about one look at a node or a layout. The count does not depend on the thread count.
class Effort {
 public:
  // One thread's share of the count.
  class Meter {
   public:
    explicit Meter(Effort& effort) : effort_(effort) {}

    void count(uint64_t steps) {
      if ((pending_ += steps) >= kStepsBetweenChecks) check();
    }

    void check() {
      const uint64_t total = effort_.steps_ += pending_;
      pending_ = 0;
      if (effort_.monitor_.stopped() || effort_.stopped_ || total > effort_.allowed_) {
        throw Stopped{};
      }
    }

   private:
    static constexpr uint64_t kStepsBetweenChecks = 1 << 15;
    Effort& effort_;
    uint64_t pending_ = 0;
  };

  Effort(BaseMonitor& monitor, int threads, uint64_t allowed)
      : monitor_(monitor), threads_(threads), allowed_(allowed) {}

  uint64_t steps() const { return steps_; }

  // Returns whether body() finished in so many steps; if not, it counts as exactly that many.
  template <class F>
  bool within(uint64_t steps, F&& body) {
    const uint64_t overall = allowed_;
    if (steps >= overall - steps_) {
      body();
      return true;
    }
    const uint64_t own = allowed_ = steps_ + steps;
    try {
      body();
    } catch (const Stopped&) {
      if (steps_ <= own) throw;
      steps_ = own;
      stopped_ = false;
      allowed_ = overall;
      return false;
    } catch (...) {
      stopped_ = false;
      allowed_ = overall;
      throw;
    }
    allowed_ = overall;
    return true;
  }

  // Calls body(begin, end, meter) on ranges of `chunk` items that cover [0, items).
  template <class F>
  void share(size_t items, size_t chunk, F&& body) {
    parallel_for((items + chunk - 1) / chunk, threads_, [&](size_t part, int) {
      if (stopped_) return;
      // Caught here so that it cannot take the place of another thread's KeyboardInterrupt.
      try {
        Meter meter(*this);
        body(part * chunk, std::min(items, (part + 1) * chunk), meter);
        meter.check();
      } catch (const Stopped&) {
        stopped_ = true;
      } catch (...) {
        stopped_ = true;
        throw;
      }
    });
    if (stopped_) throw Stopped{};
  }

  // Calls body(item) for each item in [0, items), in order, on this thread. Each is part of a step.
  template <class F>
  void each(size_t items, F&& body) {
    Meter meter(*this);
    for (size_t begin = 0; begin < items; begin += kBatch) {
      const size_t end = std::min(items, begin + kBatch);
      for (size_t item = begin; item < end; ++item) body(item);
      meter.count((end - begin) / 4 + 1);
    }
    meter.check();
  }

 private:
  static constexpr size_t kBatch = 1024;

  BaseMonitor& monitor_;
  const int threads_;
  uint64_t allowed_;
  std::atomic<uint64_t> steps_{0};
  std::atomic<bool> stopped_{false};
};

}  // namespace dflpb::exact
