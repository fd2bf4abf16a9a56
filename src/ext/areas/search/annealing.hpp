// What the annealers share: the allowance of work, thresholds, and prices on rules.
#pragma once

#include <array>
#include <utility>

#include "areas/model/region.hpp"
#include "areas/search/settings.hpp"
#include "base/exponential_draws.hpp"
#include "base/monitor.hpp"
#include "base/portable_math.hpp"
#include "base/random.hpp"

namespace dflpb::areas {

// Counts a job's work, in about nanoseconds, and says when it is to end.
class Effort {
 public:
  explicit Effort(BaseMonitor& monitor) : monitor_(monitor) {}

  void add(double work) { done_ += work; }
  double done() const { return done_; }

  // Cheap enough for an inner loop, since it reads the clock only after some work.
  bool stopped() {
    if (done_ >= next_look_ && !stopped_) {
      next_look_ = done_ + kWorkBetweenLooks;
      stopped_ = monitor_.stopped();
    }
    return stopped_;
  }

 private:
  static constexpr double kWorkBetweenLooks = 2e5;

  BaseMonitor& monitor_;
  double done_ = 0, next_look_ = 0;
  bool stopped_ = false;
};

// Temperatures, in units of a department's mean pull over its mean side.
struct Heat {
  double first, last;
};

// The course of one anneal of so much work.
class Schedule {
 public:
  Schedule(Effort& effort, double work)
      : effort_(effort), began_(effort.done()), work_(std::max(work, 1.0)) {}

  double progress() const { return (effort_.done() - began_) / work_; }
  bool over() const { return progress() >= 1 || effort_.stopped(); }

  // From `first` to `last`, by a constant factor.
  double between(double first, double last) const {
    return first * portable_power(last / first, progress());
  }

 private:
  Effort& effort_;
  const double began_, work_;
};

inline bool chance(Random& random, double share) { return random.uniform() < share; }

inline double either_way(Random& random) { return 2 * random.uniform() - 1; }

// An exponential draw from the low ten bits. A rise below this times the temperature is taken.
inline float draw_threshold(uint64_t bits) { return exponential_draws()[bits % kExponentialDraws]; }

// The price of breaking a rule, steered so that the rule is kept for a given share of the time.
class Price {
 public:
  explicit Price(double first) : value_(first), first_(first) {}

  double value() const { return value_; }

  // `step` is the share by which it changes, if the rule is to be kept for half of the time.
  void steer(bool kept, double share, double step) {
    value_ =
        std::clamp(value_ * (1 + 2 * step * (share - kept)), first_ * kLowest, first_ * kHighest);
  }

 private:
  static constexpr double kLowest = 1e-2, kHighest = 1e4;  // times the first price

  double value_;
  const double first_;
};

}  // namespace dflpb::areas
