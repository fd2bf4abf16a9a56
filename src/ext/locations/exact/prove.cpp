#include "locations/exact/prove.hpp"

#include <cmath>

#include "locations/exact/shortlists.hpp"
#include "locations/exact/stages.hpp"

namespace dflpb::exact {

namespace {

// A real total this close to the best plan's, relative to it, is a tie but for rounding.
constexpr double kTie = 1e-14;

// Where a proof leaves its bounds and plans.
template <class Total>
class Findings {
 public:
  Findings(Monitor& monitor, Progress& progress) : monitor_(monitor), progress_(progress) {}

  Total bound() const { return bound_; }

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
  template <class Periods>
  bool offer(const Periods& periods, const Path& path) {
    const Model& model = periods.model;
    Plan plan(model.plan_size());
    for (int t = 0; t < model.periods; ++t) {
      periods.layouts_of(t).expand(path[t], &plan[size_t(t) * model.departments]);
    }
    monitor_.offer(plan.data());
    return is_feasible(model, plan.data());
  }

 private:
  Monitor& monitor_;
  Progress& progress_;
  Total bound_ = std::numeric_limits<Total>::lowest();
};

// Offers the best plan below the ceiling, and returns whether there is one.
template <class Value, class Total, class Periods>
bool pass(Periods& periods, Total ceiling, Allowance& memory, Effort& effort,
          Findings<Total>& findings) {
  const auto [path, cost] =
      LabelPass<Value, Total, Periods>(periods, ceiling, memory, effort).best();
  findings.record(cost);
  if (path.empty() || findings.offer(periods, path)) return !path.empty();
  throw Stopped{};  // the plan's spend lies within rounding of the limit, on the wrong side
}

// The proof over every allowed layout.
template <class Value, class Total>
class TableProof {
 public:
  TableProof(const Model& model, const Costs<Value>& costs, const Layouts& layouts, Effort& effort,
             Findings<Total>& findings)
      : effort_(effort), findings_(findings), stages_(model, costs, layouts, effort) {}

  // Backward sweeps give bounds that prune the forward passes, which are exact. A wider sweep
  // costs more and prunes better, so it is widened whenever a pass would cost far more.
  void run(double label_memory) {
    findings_.record(stages_.before(stages_.model.periods));
    offer(stages_.best_still());
    const Total ceiling = findings_.to_beat();
    if (findings_.bound() >= ceiling) return;

    // The first width is what joining two periods adds, on average, to their separate optima.
    const Total span = ceiling - findings_.bound();
    for (double share = 1.0 / stages_.model.periods;; share *= 1.5) {
      const bool widest = share >= 1;
      const uint64_t before = effort_.steps();
      const Total width = widest ? kNever<Total> : part(span, share);
      const Path path =
          stages_.sweep(ceiling, width, [&](Total bound) { findings_.record(bound); });
      if (findings_.bound() >= ceiling || (!path.empty() && offer(path))) return;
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
    const Total floor = findings_.bound();
    for (const double share : {0.2, 0.4, 0.6, 0.8, 1.0}) {
      const Total reach = share < 1 ? floor + part(ceiling - floor, share) : ceiling;
      Allowance memory(label_memory);
      if (pass<Value>(stages_, reach, memory, effort_, findings_)) return;
    }
  }

  bool offer(const Path& path) { return findings_.offer(stages_, path); }

  Effort& effort_;
  Findings<Total>& findings_;
  Stages<Value, Total> stages_;
};

template <class Total, class Value>
void prove_in(Monitor& monitor, const Costs<Value>& costs, const Layouts& layouts,
              const Limits& limits, Effort& effort, Progress& progress) {
  const Model& model = monitor.model();
  Findings<Total> findings(monitor, progress);
  if (limits.layouts) {
    return TableProof<Value, Total>(model, costs, layouts, effort, findings)
        .run(limits.label_memory);
  }
  Allowance memory(limits.label_memory);
  Shortlists<Value, Total> lists(model, costs, layouts, monitor.best_plan(), memory, effort,
                                 [&](Total bound) { findings.record(bound); });
  pass<Value>(lists, findings.to_beat(), memory, effort, findings);
}

}  // namespace

void prove(Monitor& monitor, const std::vector<Choice>& choices, const Limits& limits,
           Progress& progress) {
  const Model& model = monitor.model();
  if (!monitor.best_cost()) throw std::invalid_argument("a proof needs a plan to beat");
  if (!limits.layouts && model.initial.empty()) {
    throw std::invalid_argument("without today's layout, a proof needs a count of the layouts");
  }
  Effort effort(monitor, limits.threads, limits.steps);
  try {
    const Layouts layouts =
        limits.layouts ? Layouts(model, choices, *limits.layouts, effort) : Layouts(model, choices);
    if (limits.layouts ? layouts.size() == 0 : !layouts.allows(monitor.best_plan())) {
      throw std::invalid_argument("the choices leave out every layout, or the best plan's");
    }
    model.visit([&](const auto& costs) {
      using Value = typename std::decay_t<decltype(costs)>::value_type;
      if (model.discounted) {
        prove_in<double>(monitor, costs, layouts, limits, effort, progress);
      } else {
        prove_in<Value>(monitor, costs, layouts, limits, effort, progress);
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
