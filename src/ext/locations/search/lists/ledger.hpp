// What a plan on flow lists spends, what its budget still allows, and the price of spending.
#pragma once

#include "locations/search/lists/flow_lists.hpp"

namespace dflpb {

class SpendLedger {
 public:
  explicit SpendLedger(const FlowLists& lists);

  // What department i spends to move into a stage. The empty location's stand-in spends nothing.
  double charge(int stage, int i, int from, int to) const;

  // Enters a change of spend for each stage, unless that breaks the budget.
  bool enter(const std::vector<double>& change);

  // Each limit has a price, which rises while more than a `share` of it is spent and else falls.
  // Gives what each unit spent in a stage costs: its own worth and the limits that it counts for.
  std::vector<double> adjust_prices(double share);

  void open(std::vector<double> spend) { spend_ = std::move(spend); }
  double weight(int stage) const { return lists_.scaled.weight[lists_.first_stages[stage]]; }

 private:
  double limit(int stage) const { return lists_.scaled.limit[lists_.first_stages[stage]]; }

  const FlowLists& lists_;
  const bool has_budget_, carried_;
  std::vector<double> spend_, prices_;  // [stage]
};

}  // namespace dflpb
