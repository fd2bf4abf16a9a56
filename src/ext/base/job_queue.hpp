// Runs a search's jobs on all threads. Work is counted in about nanoseconds.
#pragma once

#include <condition_variable>
#include <deque>
#include <map>

#include "base/monitor.hpp"
#include "base/threads.hpp"

namespace dflpb {

struct Allowance {
  // A run of counted work plans each job when the one this many before it is learnt, in order, so
  // the thread count changes nothing. It is also the most threads that such a run can keep busy.
  static constexpr int kReproducibleJobsAtOnce = 8;

  int threads = 1;
  std::optional<double> iterations;  // without a count, the monitor's deadline must be finite
  double iteration_work = 1;

  int jobs_at_once() const { return iterations ? kReproducibleJobsAtOnce : threads; }
};

// A Search has the types Job, Outcome (with its `work`) and Workspace (one for each thread), and:
//   Job next_job(double spent, double total);
//   double planned_work(const Job&);
//   Outcome run(const Job&, Workspace&);     the only one that is called by several threads at once
//   bool learn(const Job&, const Outcome&);  true once there is no need to go on
template <class Search>
class JobQueue {
 public:
  JobQueue(Search& search, BaseMonitor& monitor, Allowance allowance)
      : search_(search), monitor_(monitor), allowance_(allowance) {}

  // Returns the iterations done.
  double run() {
    began_ = monitor_.elapsed();
    for (int job = 0; job < allowance_.jobs_at_once(); ++job) plan_job();
    run_workers(
        std::min(allowance_.threads, allowance_.jobs_at_once()), [&](int) { work(); },
        [&] {
          monitor_.stop();
          const std::lock_guard lock(mutex_);
          finish();
        });
    return spent_ / allowance_.iteration_work;
  }

 private:
  using Job = typename Search::Job;
  using Outcome = typename Search::Outcome;

  static constexpr std::chrono::milliseconds kIdle{5};
  // Until the rate of work is measured, its price stands in for it, with the weight of this time.
  static constexpr double kWorkPerSecond = 1e9, kGuessedSeconds = 1e-3;

  void work() {
    typename Search::Workspace workspace;
    while (!monitor_.stopped()) {
      std::unique_lock lock(mutex_);
      if (finished_) return;
      if (ready_.empty()) {
        changed_.wait_for(lock, kIdle);
        continue;
      }
      auto [number, job] = std::move(ready_.front());
      ready_.pop_front();
      lock.unlock();
      Outcome outcome = search_.run(job, workspace);
      lock.lock();
      done_.emplace(number, std::pair(std::move(job), std::move(outcome)));
      learn_what_is_due();
      changed_.notify_all();
    }
    changed_.notify_all();
  }

  void learn_what_is_due() {
    while (!finished_ && !done_.empty()) {
      const auto next = done_.begin();
      // Once the deadline has passed, the order no longer matters, and no plan should be lost.
      const bool in_order = allowance_.iterations && monitor_.elapsed() < monitor_.deadline();
      if (in_order && next->first != learnt_) return;
      const auto& [job, outcome] = next->second;
      monitor_.count_work(outcome.work);
      if (search_.learn(job, outcome)) finish();
      spent_ += outcome.work;
      in_hand_ -= search_.planned_work(job);
      done_.erase(next);
      ++learnt_;
      plan_job();
    }
  }

  void plan_job() {
    const double total = total_work();
    if (allowance_.iterations && spent_ + in_hand_ >= total && planned_ > 0) {
      if (learnt_ == planned_) finish();
      return;
    }
    ready_.emplace_back(planned_++, search_.next_job(spent_, total));
    in_hand_ += search_.planned_work(ready_.back().second);
  }

  double total_work() const {
    if (allowance_.iterations) return *allowance_.iterations * allowance_.iteration_work;
    const double now = monitor_.elapsed(), guess = kGuessedSeconds;
    const double rate = (spent_ + in_hand_ / 2 + guess * kWorkPerSecond) / (now - began_ + guess);
    return spent_ + std::max(0.0, monitor_.deadline() - now) * (learnt_ ? rate : kWorkPerSecond);
  }

  void finish() {
    finished_ = true;
    changed_.notify_all();
  }

  Search& search_;
  BaseMonitor& monitor_;
  const Allowance allowance_;

  std::mutex mutex_;  // guards the search, but for its `run`, and all below
  std::condition_variable changed_;
  std::deque<std::pair<uint64_t, Job>> ready_;
  std::map<uint64_t, std::pair<Job, Outcome>> done_;
  uint64_t planned_ = 0, learnt_ = 0;
  double began_ = 0, spent_ = 0, in_hand_ = 0;
  bool finished_ = false;
};

}  // namespace dflpb
