// What every method shares during one run: the clock, the reasons to stop and the best cost.
#pragma once

#include <atomic>
#include <chrono>
#include <functional>
#include <limits>
#include <mutex>
#include <optional>
#include <thread>
#include <vector>

#include "base/cost.hpp"
#include "base/recipe_log.hpp"

namespace dflpb {

// Each kind of problem derives its keeper of the best plan from this. Safe from any thread.
class BaseMonitor {
 public:
  struct Terms {
    std::function<void()> poll{};  // how the caller hears of signals and shows progress; may throw
    double elapsed = 0;            // since the run began
    double deadline = std::numeric_limits<double>::infinity();
    std::optional<Cost> target{};
    bool whole_costs = false;  // whether Cost::whole holds the totals
  };

  struct Improvement {
    double seconds;
    Cost cost;
    double work;  // that the searches had counted by then
  };

  // What the searches of a run have seen, besides the improvements.
  struct Evidence {
    double work = 0;
    std::vector<double> ends;  // each independent search's cost; infinite if it found no plan
  };

  explicit BaseMonitor(Terms terms) : terms_(std::move(terms)) {}

  double elapsed() const;
  double deadline() const { return deadline_; }
  void set_deadline(double seconds) { deadline_ = seconds; }
  std::optional<Cost> target() const { return terms_.target; }
  bool whole_costs() const { return terms_.whole_costs; }

  // Whether to return now. Costs one clock reading; call it at least every few milliseconds.
  // On the thread that built the monitor it also polls, at most every 50 ms, and so may throw.
  bool stopped();
  void stop() { stop_ = true; }

  std::optional<Cost> best_cost() const;
  std::vector<Improvement> history() const;

  void count_work(double work);

  // An independent search has its own start and random numbers, is free in every period, and never
  // sees where another put a department.
  void note_independent_search(double cost);
  Evidence evidence() const;

  RecipeLog& recipes() { return recipes_; }

 protected:
  // If the cost is the least so far, calls `keep` under the mutex to store the plan, and stops the
  // run once the target is met. Returns whether it was the least.
  bool record(Cost cost, const std::function<void()>& keep);

  mutable std::mutex mutex_;  // guards the history, the evidence and the keeper's plan

 private:
  static constexpr double kPollSeconds = 0.05;

  const std::chrono::steady_clock::time_point created_ = std::chrono::steady_clock::now();
  const std::thread::id owner_ = std::this_thread::get_id();
  const Terms terms_;
  double next_poll_ = terms_.elapsed + kPollSeconds;
  std::atomic<double> deadline_{terms_.deadline};
  std::atomic<bool> stop_{false};
  std::vector<Improvement> history_;
  Evidence evidence_;
  RecipeLog recipes_;
};

}  // namespace dflpb
