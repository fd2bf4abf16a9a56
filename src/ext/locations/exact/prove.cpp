#include "locations/exact/prove.hpp"

#include <cmath>

#include "locations/exact/labels.hpp"

namespace dflpb::exact {

namespace {

// A real total this close to the best plan's, relative to it, is a tie but for rounding.
constexpr double kTie = 1e-14;

template <class Value, class Total>
class Proof {
 public:
  Proof(Monitor& monitor, const Costs<Value>& costs, const Layouts& layouts, Effort& effort,
        Progress& progress)
      : monitor_(monitor),
        effort_(effort),
        progress_(progress),
        stages_(monitor.model(), costs, layouts, effort) {}

  // Backward sweeps give bounds that prune the forward passes, which are exact. A wider sweep
  // costs more and prunes better, so it is widened whenever a pass would cost far more.
  void run(double label_memory) {
    record(stages_.before(stages_.model.periods));
    offer(stages_.best_still());
    const Total ceiling = to_beat();
    if (bound_ >= ceiling) return;

    // The first width is what joining two periods adds, on average, to their separate optima.
    const Total span = ceiling - bound_;
    for (double share = 1.0 / stages_.model.periods;; share *= 1.5) {
      const bool widest = share >= 1;
      const uint64_t before = effort_.steps();
      const Total width = widest ? kNever<Total> : part(span, share);
      const Path path = stages_.sweep(ceiling, width, [&](Total bound) { record(bound); });
      if (bound_ >= ceiling || (!path.empty() && offer(path))) return;
      const uint64_t allowance = widest ? kNever<uint64_t> : 2 * (effort_.steps() - before);
      try {
        if (effort_.within(allowance, [&] { pass_forward(ceiling, label_memory); })) return;
      } catch (const std::bad_alloc&) {
        if (widest) throw;
      }
    }
  }

 private:
  static Total part(Total whole, double share) {
    return Total(share * double(whole)) + (std::is_integral_v<Total> ? 1 : 0);
  }

  // Labels multiply with the room under the ceiling, so passes with little room come first.
  // They cost next to nothing, and each either finds the optimum or raises the bound.
  void pass_forward(Total ceiling, double label_memory) {
    const Total floor = bound_;
    for (const double share : {0.2, 0.4, 0.6, 0.8, 1.0}) {
      const Total reach = share < 1 ? floor + part(ceiling - floor, share) : ceiling;
      const auto [path, cost] = LabelPass(stages_, reach, label_memory, effort_).best();
      record(cost);
      if (path.empty()) continue;
      if (offer(path)) return;
      throw Stopped{};  // the plan's spend lies within rounding of the limit, on the wrong side
    }
  }

  Total to_beat() const {
    const Cost best = monitor_.best_cost().value();
    if constexpr (std::is_integral_v<Total>) {
      return best.whole;
    } else {
      return best.real - kTie * std::abs(best.real);
    }
  }

  void record(Total bound) {
    bound_ = std::max(bound_, bound);
    progress_.bound = Cost{double(bound_), std::is_integral_v<Total> ? int64_t(bound_) : 0};
  }

  // Returns whether the plan keeps to the budget.
  bool offer(const Path& path) {
    const Model& model = stages_.model;
    Plan plan(model.plan_size());
    for (size_t t = 0; t < path.size(); ++t) {
      stages_.layouts.expand(path[t], &plan[t * model.departments]);
    }
    monitor_.offer(plan.data());
    return is_feasible(model, plan.data());
  }

  Monitor& monitor_;
  Effort& effort_;
  Progress& progress_;
  Stages<Value, Total> stages_;
  Total bound_ = std::numeric_limits<Total>::lowest();
};

}  // namespace

void prove(Monitor& monitor, const std::vector<Choice>& choices, const Limits& limits,
           Progress& progress) {
  const Model& model = monitor.model();
  Effort effort(monitor, limits.threads, limits.steps);
  try {
    const Layouts layouts(model, choices, limits.layouts, effort);
    if (layouts.size() == 0) throw std::invalid_argument("the choices allow no layout");
    model.visit([&](const auto& costs) {
      using Value = typename std::decay_t<decltype(costs)>::value_type;
      if (model.discounted) {
        Proof<Value, double>(monitor, costs, layouts, effort, progress).run(limits.label_memory);
      } else {
        Proof<Value, Value>(monitor, costs, layouts, effort, progress).run(limits.label_memory);
      }
    });
    progress.complete = true;
  } catch (const Stopped&) {
  } catch (const std::bad_alloc&) {
    progress.out_of_memory = true;
  }
  progress.steps = effort.steps();
}

}  // namespace dflpb::exact
