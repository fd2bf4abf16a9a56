// Shares a search's work among its recipes by what each has lately gained: a many-armed bandit.
#pragma once

#include <functional>
#include <vector>

#include "base/random.hpp"

namespace dflpb {

class Bandit {
 public:
  // Arms are numbered as they are added. `effort` is a job's length, in usual jobs, and `share` is
  // the arm's part of the work while all do equally well.
  void add(double effort, double share) { arms_.push_back({effort, share}); }

  // At least one arm must be open.
  int choose(const std::function<bool(int)>& is_open, Random& random) const;

  // `gain` is the child's over its first parent, and counts only if the population took the child.
  void record(int arm, bool admitted, double gain);

 private:
  struct Arm {
    double effort, share;
    double reward = 0, work = 0;
  };

  std::vector<Arm> arms_;
  double typical_gain_ = 0;
};

}  // namespace dflpb
