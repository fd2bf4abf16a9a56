// Urban's steepest descent by pairwise exchanges, over forecast windows of every length.
#include <algorithm>

#include "base/threads.hpp"
#include "locations/classic/classic.hpp"
#include "locations/classic/window.hpp"
#include "locations/model/feasibility.hpp"
#include "locations/model/self_check.hpp"

namespace dflpb::classic {

namespace {

// A saving below this share of the window's costs may be rounding, and could make a descent cycle.
constexpr double kLeastSaving = 1e-12;

template <class Value>
class Planner {
 public:
  Planner(Monitor& monitor, const Costs<Value>& costs)
      : monitor_(monitor), model_(monitor.model()), costs_(costs), window_(model_, costs) {}

  // Lays out each period in turn for the flows of the next `length` periods, and offers the plan.
  // If the run stops, the last layout is held to the horizon, which spends nothing.
  void plan(Floor floor, int length) {
    Plan plan = hold(model_, floor.location);
    const size_t n = model_.departments;
    Value spent = 0;
    const auto hold_from = [&](int first) {
      for (int t = first; t < model_.periods; ++t) {
        std::copy(floor.location.begin(), floor.location.end(), &plan[t * n]);
      }
      monitor_.offer(plan.data());
    };
    for (int t = 0; t < model_.periods; ++t) {
      const int32_t* before = model_.layout_before(plan.data(), t);
      if (!model_.carry_over) spent = 0;
      const int end = std::min(t + length, model_.periods);
      bool finished = false;
      try {
        finished =
            window_.cover(monitor_, costs_, t, end, floor) && descend(t, end, before, spent, floor);
      } catch (...) {
        hold_from(t);
        throw;
      }
      if (!finished) return hold_from(t);
      std::copy(floor.location.begin(), floor.location.end(), &plan[t * n]);
      spent += spend(costs_, t, before, floor.location.data());
    }
    monitor_.offer(plan.data());
  }

 private:
  // Makes the affordable exchange that saves most until none saves. False if the run stopped.
  bool descend(int t, int end, const int32_t* before, Value spent_earlier, Floor& floor) {
    while (!monitor_.stopped()) {
      const Value now = spend(costs_, t, before, floor.location.data());
      double steepest = -kLeastSaving * (window_.magnitude() + model_.weight[t] * double(now));
      int mover = kEmpty, destination = 0;
      for (int i = 0; i < model_.departments; ++i) {
        if (i % 64 == 63 && monitor_.stopped()) return false;
        for (int b = 0; b < model_.locations; ++b) {
          if (floor.holder[b] > i || !floor.may_exchange(model_, i, b)) continue;
          const Value extra = floor.spend_change(costs_, t, before, i, b);
          if (costs_.limit && spent_earlier + now + extra > costs_.limit[t]) continue;
          const double change = window_.change(floor, i, b) + model_.weight[t] * double(extra);
          if (change < steepest) steepest = change, mover = i, destination = b;
        }
      }
      if (mover == kEmpty) return true;
      DFLPB_ASSERT(is_true(t, end, before, floor, mover, destination, steepest));
      window_.exchange(floor, mover, destination);
    }
    return false;
  }

  // For assertions: whether the exchange changes periods [t, end) by `predicted`.
  bool is_true(int t, int end, const int32_t* before, Floor floor, int i, int b,
               double predicted) const {
    const auto old = floor.location;
    floor.exchange(i, b);
    const int32_t *from = old.data(), *to = floor.location.data();
    TrueChange change;
    change.add(model_.weight[t] * double(spend(costs_, t, before, from)),
               model_.weight[t] * double(spend(costs_, t, before, to)));
    for (int u = t; u < end; ++u) {
      change.add(model_.weight[u] * double(handling_cost(costs_, u, from)),
                 model_.weight[u] * double(handling_cost(costs_, u, to)));
    }
    return change.is(predicted, kLeastSaving * window_.magnitude());
  }

  Monitor& monitor_;
  const Model& model_;
  const Costs<Value>& costs_;
  Window window_;
};

}  // namespace

uint64_t exchange_pairwise(Monitor& monitor, const Settings& settings) {
  const Model& model = monitor.model();
  const Plan given = monitor.best_plan();
  if (given.empty()) return 0;
  const bool keep_first = settings.keep_start || !model.initial.empty();
  std::atomic<uint64_t> starts{0}, done{0};
  const auto work = [&](int) {
    model.visit([&](const auto& costs) {
      if (monitor.stopped()) return;
      Planner planner(monitor, costs);
      for (uint64_t number; (number = starts++) < settings.work || settings.open_ended; ++done) {
        Random random(settings.seed, number);
        const Floor first = keep_first && number == 0
                                ? Floor(model, given.data())
                                : random_floor(model, costs, given.data(), random);
        // The longest window first: if time is short, its plan is the best to be left with.
        for (int length = model.periods; length > 0; --length) {
          if (monitor.stopped()) return;
          planner.plan(first, length);
        }
      }
    });
  };
  run_workers(settings.open_ended ? settings.threads : 1, work, [&] { monitor.stop(); });
  return done;
}

}  // namespace dflpb::classic
