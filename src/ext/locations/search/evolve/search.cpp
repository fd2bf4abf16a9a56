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

// A reproducible run plans each job when the one this many before it is learnt, in order, so the
// thread count changes nothing. It is also the most threads that such a run can keep busy.
constexpr int kReproducibleJobsAtOnce = 8;

template <class Real>
class Search {
 public:
  Search(Monitor& monitor, const SearchSettings& settings)
      : monitor_(monitor),
        settings_(settings),
        context_(monitor, settings.table, settings.seed),
        work_costs_{work_costs(kCoarse), work_costs(kFine)},
        jobs_at_once_(settings.iterations ? kReproducibleJobsAtOnce : settings.threads),
        strategy_(context_.geometry,
                  {work_costs_,
                   context_.penalty,
                   depth(),
                   has_regions(context_.coarse),
                   {context_.graph(kCoarse) != nullptr, context_.graph(kFine) != nullptr},
                   jobs_at_once_},
                  {monitor.best_plan(), *monitor.best_cost()}, settings.seed) {}

  double run() {
    began_ = monitor_.elapsed();
    for (int job = 0; job < jobs_at_once_; ++job) plan_job();
    run_workers(
        std::min(settings_.threads, jobs_at_once_), [&](int) { work(); },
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
    return 2 * context_.temperatures[kFine].hot * scaled.departments * scaled.stages / scaled.scale;
  }

  WorkCosts work_costs(Level level) const {
    return {context_.scaled(level), context_.scaled(level).all_stages()};
  }

  void work() {
    JobRunner<Real> runner(context_);
    while (!monitor_.stopped()) {
      std::unique_lock lock(mutex_);
      if (finished_) return;
      if (ready_.empty()) {
        changed_.wait_for(lock, std::chrono::milliseconds(5));
        continue;
      }
      Job job = std::move(ready_.front());
      ready_.pop_front();
      lock.unlock();
      Outcome outcome = runner.run(job);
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
      const bool in_order = settings_.iterations && monitor_.elapsed() < monitor_.deadline();
      if (in_order && next->first != learnt_) return;
      const auto& [job, outcome] = next->second;
      strategy_.learn(job, outcome);
      spent_ += outcome.work;
      in_hand_ -= planned_work(job);
      if (!outcome.plan.empty() && outcome.cost < *monitor_.best_cost()) {
        monitor_.offer(outcome.plan.data());
        for (const auto& enough : {monitor_.target(), settings_.bound}) {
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
    if (settings_.iterations && spent_ + in_hand_ >= total && planned_ > 0) {
      if (learnt_ == planned_) finish();
      return;
    }
    ready_.push_back(strategy_.next_job(spent_, total));
    in_hand_ += planned_work(ready_.back());
    ++planned_;
  }

  double planned_work(const Job& job) const { return job.sweeps * work_costs_[job.level].sweep(); }

  double total_work() const {
    if (settings_.iterations) return *settings_.iterations * work_costs_[kFine].scan;
    // Work is priced in about nanoseconds, which stands in for the rate until it is measured.
    const double now = monitor_.elapsed(), guess = 1e-3;
    const double rate = (spent_ + in_hand_ / 2 + guess * 1e9) / (now - began_ + guess);
    return spent_ + std::max(0.0, monitor_.deadline() - now) * (learnt_ ? rate : 1e9);
  }

  void finish() {
    finished_ = true;
    changed_.notify_all();
  }

  Monitor& monitor_;
  const SearchSettings& settings_;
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

double search(Monitor& monitor, const SearchSettings& settings) {
  const Model& model = monitor.model();
  const bool settled = settings.bound && !(*settings.bound < *monitor.best_cost());
  if (settled || model.locations < 2 || settings.iterations == 0.0 || monitor.stopped()) return 0;
  return needs_double_precision(model) ? Search<double>(monitor, settings).run()
                                       : Search<float>(monitor, settings).run();
}

}  // namespace dflpb
