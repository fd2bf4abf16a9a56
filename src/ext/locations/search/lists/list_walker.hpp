// One plan that is annealed on lists of flows, by swaps with partners that are likely to suit.
// Unlike a walker's and a flock's, its steps cost no more on a large floor than on a small one.
#pragma once

#include <optional>

#include "base/exponential_draws.hpp"
#include "locations/search/anneal/budget_prices.hpp"
#include "locations/search/anneal/cooling.hpp"
#include "locations/search/lists/survey.hpp"

namespace dflpb {

struct ListConditions {
  double temperature;   // of a swap over all stages, in the scaled model's units
  double stiffening;    // of moves between stages, to keep those related while they are hot
  double budget_share;  // that the price of spending aims at
};

// A step swaps two departments, or moves one to an empty location, over its best span of stages.
// No step breaks a rule or the budget.
template <bool kStaged>  // one stage is worth code of its own
class ListWalker {
 public:
  // Plans have a layout for each of the lists' stages.
  ListWalker(const FlowLists& lists, const Nearest& nearest, const Plan& plan);
  Plan plan() const;
  double cost() const;  // in the scaled model's units

  // Proposes a few swaps for each department, unless the annealer stops first.
  void sweep(const ListConditions& conditions, Annealer& annealer, Random& random);

 private:
  // What a span of the swap adds, less its threshold, where that is below zero.
  struct Choice {
    Span span;
    float change;
  };

  void set_prices(const ListConditions& conditions);
  void visit(int i, float temperature, Random& random);
  bool propose(int i, int k, int location, float threshold);
  void add_handling(int i, const int32_t* places, bool is_visited, float* sums) const;
  void cost_handling(int i);
  template <bool kByDistance>
  void add_moves(int i, int k);
  std::optional<Choice> best_span() const;
  bool pay_for(int i, int k, Span span);
  void take(int i, int k, Span span);
  bool changed_by(const Plan& before, double predicted) const;

  int stages() const { return kStaged ? lists_.stages : 1; }
  int32_t* places(int i) { return &place_[size_t(i) * stages()]; }

  const FlowLists& lists_;
  const ScaledModel<float>& scaled_;
  const Nearest& nearest_;
  const int n_;  // department n_ stands for an empty location
  BudgetPrices budget_;
  Spend spend_;

  std::vector<int32_t> place_;       // [row]
  std::vector<int32_t> initial_;     // [department]; all 0 without an initial layout
  std::vector<int32_t> occupant_;    // [location][stage]
  std::vector<float> handling_;      // [row], where it stands
  std::vector<float> mutual_;        // [row], its flow with the department that is being visited
  std::vector<uint8_t> is_partner_;  // [department], whether it has such a flow in any stage
  std::vector<float> fixed_, rate_;  // [row], the charges for moving at today's prices
  std::vector<double> prices_;       // [stage]

  // [stage]: what the proposed swap adds if its span opens in the stage, goes on through it, or has
  // closed just before it; and what it spends.
  std::vector<float> opening_, within_, closing_;
  Spend added_spend_;

  const std::array<float, kExponentialDraws>& draws_ = exponential_draws();
  double reach_;               // how many of the nearest locations are proposed
  int tried_ = 0, taken_ = 0;  // of those, in this sweep
  double work_ = 0;
  bool to_partners_ = true, to_own_ = true;  // whether those kinds of proposal are switched on
};

}  // namespace dflpb
