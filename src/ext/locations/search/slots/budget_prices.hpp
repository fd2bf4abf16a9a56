// What spending costs an anneal that may overspend on its way: an augmented Lagrangian. Each limit
// has a price, which settles where the plan keeps the limit on average, and a spring that holds
// the spend near there.
#pragma once

#include "locations/search/slots/rounded_model.hpp"

namespace dflpb {

using Spend = std::vector<double>;  // [stage]

class BudgetPrices {
 public:
  explicit BudgetPrices(const RoundedModel& rounded);

  // The cost of this spend, less a constant.
  double cost(const Spend& spend) const;

  // Takes it for the plan's own spend from now on, and returns whether it keeps the budget.
  bool settle(const Spend& spend);

  // For each unit more or less than the plan's own spend in a stage; [depth].
  const float* marginal() const { return marginal_.data(); }

  // Moves the prices towards balance.
  void adapt(const Spend& spend);

 private:
  // Calls f(stage, excess over its limit, price at that excess).
  template <class F>
  void each_limit(const Spend& spend, F&& f) const;

  const RoundedModel& rounded_;
  std::vector<double> price_, now_;  // [stage]
  std::vector<double> spring_;       // [stage], how fast its price grows with overspending
  std::vector<float> marginal_;
};

}  // namespace dflpb
