#include "locations/search/evolve/search.hpp"

#include <condition_variable>
#include <deque>
#include <map>

#include "base/threads.hpp"
#include "locations/search/evolve/job_runner.hpp"
#include "locations/search/evolve/region_chain.hpp"
#include "locations/search/evolve/strategy.hpp"

namespace dflpb {

namespace {

template <class Real>
class Search {
 public:
  Search(Monitor& monitor, const SearchRequest& request)
      : monitor_(monitor),
        request_(request),
        context_(monitor, request.table, request.seed),
        work_costs_{work_costs(kCoarse), work_costs(kFine)},
        jobs_at_once_(request.iterations ? kReproducibleJobsAtOnce : request.threads),
        strategy_(context_.geometry,
                  {work_costs_,
                   context_.penalty,
                   depth(),
                   has_regions(context_.coarse),
                   {context_.graph(kCoarse) != nullptr, context_.graph(kFine) != nullptr},
                   jobs_at_once_},
                  {monitor.best_plan(), *monitor.best_cost()}, request.seed) {}

  double run() {
    began_ = monitor_.elapsed();
    for (int job = 0; job < jobs_at_once_; ++job) plan_job();
    run_workers(
        std::min(request_.threads, jobs_at_once_), [&](int) { work(); },
        [&] {
          monitor_.stop();
          const std::lock_guard lock(mutex_);
          finish();
        });
    return spent_ / work_costs_[kFine].scan;
  }

 private:
  double depth() const {
    const auto& scaled = context_.scaled(kFine);
    return kDepthInHots * context_.temperatures[kFine].hot * scaled.departments * scaled.stages /
           scaled.scale;
  }

  WorkCosts work_costs(Level level) const {
    return {context_.scaled(level), context_.scaled(level).all_stages()};
  }

  void work() {
    Subjects subjects;
    while (!monitor_.stopped()) {
      std::unique_lock lock(mutex_);
      if (finished_) return;
      if (ready_.empty()) {
        changed_.wait_for(lock, std::chrono::milliseconds(kIdleMilliseconds));
        continue;
      }
      Job job = std::move(ready_.front());
      ready_.pop_front();
      lock.unlock();
      Outcome outcome = run_job(context_, job, subjects);
      lock.lock();
      done_.emplace(job.number, std::pair(std::move(job), std::move(outcome)));
      learn_what_is_due();
      changed_.notify_all();
    }
    changed_.notify_all();
  }

  void learn_what_is_due() {
    while (!finished_ && !done_.empty()) {
      const auto next = done_.begin();
      // Once the deadline has passed, the order no longer matters, and no plan should be lost.
      const bool in_order = request_.iterations && monitor_.elapsed() < monitor_.deadline();
      if (in_order && next->first != learnt_) return;
      const auto& [job, outcome] = next->second;
      strategy_.learn(job, outcome);
      spent_ += outcome.work;
      in_hand_ -= planned_work(job);
      if (!outcome.plan.empty() && outcome.cost < *monitor_.best_cost()) {
        monitor_.offer(outcome.plan.data());
        for (const auto& enough : {monitor_.target(), request_.bound}) {
          if (enough && !(*enough < outcome.cost)) finish();
        }
      }
      done_.erase(next);
      ++learnt_;
      plan_job();
    }
  }

  void plan_job() {
    const double total = total_work();
    if (request_.iterations && spent_ + in_hand_ >= total && planned_ > 0) {
      if (learnt_ == planned_) finish();
      return;
    }
    ready_.push_back(strategy_.next_job(spent_, total));
    in_hand_ += planned_work(ready_.back());
    ++planned_;
  }

  double planned_work(const Job& job) const { return job.sweeps * work_costs_[job.level].sweep(); }

  double total_work() const {
    if (request_.iterations) return *request_.iterations * work_costs_[kFine].scan;
    // Work is priced in about nanoseconds, which stands in for the rate until it is measured.
    const double now = monitor_.elapsed(), guess = kGuessedSeconds;
    const double rate = (spent_ + in_hand_ / 2 + guess * 1e9) / (now - began_ + guess);
    return spent_ + std::max(0.0, monitor_.deadline() - now) * (learnt_ ? rate : 1e9);
  }

  void finish() {
    finished_ = true;
    changed_.notify_all();
  }

  Monitor& monitor_;
  const SearchRequest& request_;
  const SearchContext<Real> context_;
  const std::array<WorkCosts, 2> work_costs_;
  const int jobs_at_once_;

  std::mutex mutex_;  // guards all below
  std::condition_variable changed_;
  Strategy strategy_;
  std::deque<Job> ready_;
  std::map<uint64_t, std::pair<Job, Outcome>> done_;
  uint64_t planned_ = 0, learnt_ = 0;
  double began_ = 0, spent_ = 0, in_hand_ = 0;
  bool finished_ = false;
};

}  // namespace

double search(Monitor& monitor, const SearchRequest& request) {
  const Model& model = monitor.model();
  const bool settled = request.bound && !(*request.bound < *monitor.best_cost());
  if (settled || model.locations < 2 || request.iterations == 0.0 || monitor.stopped()) return 0;
  return needs_double_precision(model) ? Search<double>(monitor, request).run()
                                       : Search<float>(monitor, request).run();
}

}  // namespace dflpb
