// Population annealing: many plans cool side by side, and the best ones replace the worst.
#pragma once

#include "kernels/flock.hpp"
#include "search/cooling.hpp"

namespace dflpb {

class Flock {
 public:
  explicit Flock(const Web& web);

  // Plans have a layout for each stage, and keep to the allowed locations.
  void place(int lane, const Plan& plan);
  Plan plan(int lane) const;

  // From now on only those move that stand on one of these locations, at some time in lane 0.
  void confine(const std::vector<int>& places);

  // Cools the plans in about `work`, and returns the lane of the best. Temperatures are those of a
  // swap over all stages, in the landscape's units. The plans keep the budget only on average.
  int cool(double from, double to, double work, Annealer& annealer, Random& random);

  FlockState& state() { return state_; }

 private:
  double choose_proposals(Random& random);  // these return their work
  double set_charges();
  void set_allowances(double temperature);
  void replace_worst(EachPlan<double>& scores);

  const Web& web_;
  FlockState state_;
  std::vector<uint8_t> held_;  // [member]
  std::vector<Proposal> proposals_;
  std::vector<float> draws_;    // exponential, with mean 1
  std::vector<double> prices_;  // [stage], for each unit spent against its limit
};

}  // namespace dflpb
