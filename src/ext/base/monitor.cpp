#include "base/monitor.hpp"

namespace dflpb {

double BaseMonitor::elapsed() const {
  const std::chrono::duration<double> age = std::chrono::steady_clock::now() - created_;
  return terms_.elapsed + age.count();
}

bool BaseMonitor::stopped() {
  const double now = elapsed();
  if (std::this_thread::get_id() == owner_ && terms_.poll && now >= next_poll_) {
    next_poll_ = now + kPollSeconds;
    terms_.poll();
  }
  return stop_ || now >= deadline_;
}

bool BaseMonitor::record(Cost cost, const std::function<void()>& keep) {
  const std::lock_guard lock(mutex_);
  if (!history_.empty() && !(cost < history_.back().cost)) return false;
  keep();
  history_.push_back({elapsed(), cost, evidence_.work});
  if (terms_.target && !(*terms_.target < cost)) stop();
  return true;
}

std::optional<Cost> BaseMonitor::best_cost() const {
  const std::lock_guard lock(mutex_);
  if (history_.empty()) return std::nullopt;
  return history_.back().cost;
}

std::vector<BaseMonitor::Improvement> BaseMonitor::history() const {
  const std::lock_guard lock(mutex_);
  return history_;
}

void BaseMonitor::count_work(double work) {
  const std::lock_guard lock(mutex_);
  evidence_.work += work;
}

void BaseMonitor::note_independent_search(double cost) {
  const std::lock_guard lock(mutex_);
  evidence_.ends.push_back(cost);
}

BaseMonitor::Evidence BaseMonitor::evidence() const {
  const std::lock_guard lock(mutex_);
  return evidence_;
}

}  // namespace dflpb
