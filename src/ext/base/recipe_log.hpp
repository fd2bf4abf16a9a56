// Which recipes a run may use, and what each of them has done.
#pragma once

#include <map>
#include <mutex>
#include <set>
#include <string>
#include <string_view>

namespace dflpb {

class RecipeLog {
 public:
  struct Tally {
    long jobs = 0;
    long without_plan = 0;  // jobs that ended with no feasible plan
    long improvements = 0;  // jobs that found the run's best plan so far
    double work = 0;
    double gain = 0;  // what those took off the best cost; a first plan gains nothing

    Tally& operator+=(const Tally& other) {
      jobs += other.jobs, without_plan += other.without_plan, improvements += other.improvements;
      work += other.work, gain += other.gain;
      return *this;
    }
  };

  // For measuring what a recipe or a kind of change earns. Call it before a search begins.
  void switch_off(std::string name) { off_.insert(std::move(name)); }

  // Too slow for an inner loop: ask once, and keep the answer.
  bool uses(std::string_view name) const { return off_.find(name) == off_.end(); }

  void add(std::string_view recipe, const Tally& tally) {
    const std::lock_guard lock(mutex_);
    tallies_[std::string(recipe)] += tally;
  }

  std::map<std::string, Tally> tallies() const {
    const std::lock_guard lock(mutex_);
    return tallies_;
  }

 private:
  std::set<std::string, std::less<>> off_;
  mutable std::mutex mutex_;  // guards the tallies
  std::map<std::string, Tally> tallies_;
};

}  // namespace dflpb
