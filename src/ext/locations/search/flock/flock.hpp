// Population annealing: many plans cool side by side, and the best ones replace the worst.
#pragma once

#include "locations/search/anneal/budget_prices.hpp"
#include "locations/search/anneal/cooling.hpp"
#include "locations/search/flock/flock_state.hpp"

namespace dflpb {

class Flock {
 public:
  explicit Flock(const FlowGraph& graph);

  // Plans have a layout for each stage, and keep to the allowed locations.
  void place(int lane, const Plan& plan);
  Plan plan(int lane) const;

  // Temperatures are those of a swap over all stages, in the scaled model's units.
  struct Schedule {
    double from, to;
    double stiff;  // above this, moves get dearer with the heat, to keep the stages related
    double work;
  };

  // Returns the lane of the best plan. The plans keep the budget only on average.
  int cool(const Schedule& schedule, Annealer& annealer, Random& random);

 private:
  friend struct FlockProbe;  // tests/checked/probe.cpp

  double choose_proposals(Random& random);  // these return their work
  double set_charges(double stiffening);
  Spend mean_spend() const;
  void set_thresholds(double temperature);
  void replace_worst(EachPlan<double>& scores);

  const FlowGraph& graph_;
  FlockState state_;
  std::vector<Proposal> proposals_;
  std::vector<float> draws_;  // exponential, with mean 1
  BudgetPrices prices_;
};

}  // namespace dflpb
