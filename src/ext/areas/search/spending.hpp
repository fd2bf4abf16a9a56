// What a plan under change spends in each period, and how far that goes beyond the budget.
#pragma once

#include <utility>

#include "areas/model/evaluate.hpp"
#include "areas/search/context.hpp"

namespace dflpb::areas {

// An annealer may overspend, at a steered price for each unit of the excess. That is the sum of all
// limits' overspends, where a deep one counts for more, which limits the swings of the price.
class Spending {
 public:
  Spending(const Context& context, const Plan& plan)
      : model_(context.model),
        steepness_(settings::kExcessSteepness / context.move_cost),
        periods_(context.periods) {
    for (int t = 0; t < context.periods; ++t) add(t, spend_in(model_, plan.data(), t));
    keep_back(0);
  }

  // From now on the excess begins this share below each limit.
  void keep_back(double share) { usable_ = 1 - share, is_changed_ = true, commit(); }

  // Then commit or undo what was added.
  void add(int t, double spend) { periods_[t].more += spend, is_changed_ |= spend != 0; }

  void commit() {
    if (!is_changed_) return;
    cost_ = cost(), excess_ = excess();
    model_.each_limit(*this, [&](int t, double spent) { periods_[t].over = over(t, spent); });
    for (Period& period : periods_) period.spend += period.more;
    undo();
  }

  void undo() {
    if (!std::exchange(is_changed_, false)) return;
    for (Period& period : periods_) period.more = 0;
  }

  // These include what was added.
  double operator()(int t) const { return periods_[t].spend + periods_[t].more; }
  double overspend() const { return model_.overspend(*this); }

  double cost() const {  // discounted
    if (!is_changed_) return cost_;
    double cost = 0;
    for (int t = 0; t < model_.periods; ++t) cost += model_.weight[t] * (*this)(t);
    return cost;
  }

  double excess() const {
    if (!is_changed_) return excess_;
    double excess = 0;
    model_.each_limit(*this, [&](int t, double spent) { excess += excess_of(over(t, spent)); });
    return excess;
  }

  // Of the cost and the excess at this price: by what was added, and by more spend in one period.
  double rise(double price) const { return cost() - cost_ + price * (excess() - excess_); }

  double rise(double price, int t, double spend) const {
    double excess = 0;
    const int end = model_.limit.empty() || spend == 0 ? 0
                    : model_.carry_over                ? model_.periods
                                                       : t + 1;
    for (int later = t; later < end; ++later)
      excess += excess_of(periods_[later].over + spend) - excess_of(periods_[later].over);
    return model_.weight[t] * spend + price * excess;
  }

  // Whether the running spends are those of the plan, costed afresh.
  bool is_true(const Plan& plan) const {
    for (int t = 0; t < model_.periods; ++t) {
      if (std::abs((*this)(t)-spend_in(model_, plan.data(), t)) * steepness_ > 1e-7) return false;
    }
    return true;
  }

 private:
  struct Period {
    double spend = 0, more = 0;
    double over = 0;  // its limit, as of the last commit
  };

  double over(int t, double spent) const { return spent - usable_ * model_.limit[t]; }
  double excess_of(double over) const { return over > 0 ? over * (1 + over * steepness_) : 0; }

  const Model& model_;
  const double steepness_;
  std::vector<Period> periods_;
  double usable_ = 1, cost_ = 0, excess_ = 0;
  bool is_changed_ = false;
};

}  // namespace dflpb::areas
