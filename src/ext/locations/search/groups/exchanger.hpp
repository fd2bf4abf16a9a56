// The step that exchanges two whole groups, and settles each in its new places.
#pragma once

#include "locations/search/anneal/cooling.hpp"
#include "locations/search/groups/grouping.hpp"

namespace dflpb {

class Exchanger {
 public:
  struct Trial {
    double change = 0;   // in cost
    double barrier = 0;  // the most that it had risen while the groups crossed, swap by swap
    int swaps = 0;       // that the crossing took
  };

  // Finds the groups of `slots`, which is as Region::rigid makes it.
  Exchanger(const ScaledModel<float>& slots, Annealer& annealer, Random& random);

  // Whether any two groups are alike enough to exchange. Without, there can be no step.
  bool has_pairs() const { return !pairs_.empty(); }

  // Tries a random exchange, and takes it if it adds less than `threshold`.
  Trial step(double threshold);

  const Plan& places() const { return table_.places(); }
  double swaps() const { return swaps_; }  // so far, tried ones included

 private:
  using Group = Grouping::Group;

  struct Pair {
    Group one, other;
  };

  Trial cross_over(int split);
  double descend(int first, int end);  // these two return the change in cost
  double swap(int u, int v);

  const ScaledModel<float>& slots_;
  SwapTable table_;
  const Grouping grouping_;
  Annealer& annealer_;
  Random& random_;
  std::vector<Pair> pairs_;
  std::vector<double> odds_;  // of each pair and those before it
  SwapTable part_;            // the two groups of a step
  std::vector<int> members_, ones_, others_;
  double swaps_ = 0;
};

}  // namespace dflpb
