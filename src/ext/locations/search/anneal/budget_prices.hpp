// What spending costs an anneal of flocks, slots or lists. Each limit of the budget has a price,
// which settles where the plan keeps the limit on average.
#pragma once

#include <vector>

#include "locations/search/settings.hpp"

namespace dflpb {

using Spend = std::vector<double>;  // [stage]

class BudgetPrices {
 public:
  // `weight` and `limit` are as in a scaled model. Only springs need the charge of a usual move.
  BudgetPrices(std::vector<double> weight, std::vector<double> limit, bool carry_over,
               double usual_charge = 1);

  // Raises the price of each limit of which more than a `share` is spent, and lowers the others.
  // Gives what a unit spent in each stage then costs. Its own cost counts `stiffening` times
  // between stages.
  std::vector<double> steer(const Spend& spend, double share, double stiffening);

  // Whether the spend can change so without passing a limit, or passing it further.
  bool can_afford(const Spend& spend, const Spend& change) const;

  // The rest is for slots. They overspend for a while, so each price also has a spring that holds
  // the spend near its limit: an augmented Lagrangian.

  // The cost of this spend, less a constant.
  double cost(const Spend& spend) const;

  // Takes it for the plan's own spend from now on, and returns whether it keeps the budget.
  bool settle(const Spend& spend);

  // For each unit more or less than the plan's own spend; [stage], and zeros to fill a vector.
  const float* marginal() const { return marginal_.data(); }

  // Moves the prices towards balance.
  void adapt(const Spend& spend);

 private:
  // Calls f(stage, excess over its limit, price at that excess).
  template <class F>
  void each_limit(const Spend& spend, F&& f) const;
  void add_up(const std::vector<double>& prices);

  std::vector<double> weight_, limit_;
  bool carry_over_;
  double usual_charge_;
  std::vector<double> price_, now_;  // [stage]
  std::vector<double> spring_;       // [stage], how fast its price grows with overspending
  std::vector<float> marginal_;
};

}  // namespace dflpb
