// What a plan's moves cost the jostling, with the budget as a price and a fine.
#pragma once

#include "areas/model/evaluate.hpp"
#include "areas/search/context.hpp"

namespace dflpb::areas {

// Costs are in Context::cost_unit(), and overspends in mean moves.
class Purse {
 public:
  Purse(const Context& context, const Plan& plan)
      : model_(context.model),
        per_cost_(1 / context.cost_unit()),
        per_move_(1 / context.move_cost),
        periods_(context.periods) {
    for (int t = 0; t < context.periods; ++t) periods_[t].spend = spend_in(model_, plan.data(), t);
  }

  // Each limit's price rises by up to `step` while it is exceeded, and falls while it is not.
  // `reserve` is the share of each limit that is kept back.
  void steer(double step, double fine, double reserve) {
    fine_ = fine, kept_ = 1 - reserve;
    undo();
    each_limit([&](int t, double over) {
      periods_[t].price = std::max(0.0, periods_[t].price + step * std::clamp(over, -1.0, 1.0));
    });
    cost_ = cost();
  }

  void add(int t, double spend) { periods_[t].more += spend, is_changed_ |= spend != 0; }

  // By what was added. Then commit or undo it.
  double rise() const { return is_changed_ ? cost() - cost_ : 0; }

  void commit() {
    if (!is_changed_) return;
    cost_ = cost();
    for (Period& period : periods_) period.spend += period.more;
    undo();
  }

  void undo() {
    if (!std::exchange(is_changed_, false)) return;
    for (Period& period : periods_) period.more = 0;
  }

  // Whether the running spends are those of the plan, costed afresh.
  bool is_true(const Plan& plan) const {
    for (int t = 0; t < model_.periods; ++t) {
      if (std::abs(periods_[t].spend - spend_in(model_, plan.data(), t)) * per_move_ > 1e-6)
        return false;
    }
    return true;
  }

 private:
  struct Period {
    double spend = 0, more = 0, price = 0;
  };

  template <class F>
  void each_limit(F&& hear) const {
    model_.each_limit(
        [&](int t) { return periods_[t].spend + periods_[t].more; },
        [&](int t, double spent) { hear(t, (spent - kept_ * model_.limit[t]) * per_move_); });
  }

  double cost() const {
    double cost = 0;
    for (int t = 0; t < model_.periods; ++t)
      cost += model_.weight[t] * (periods_[t].spend + periods_[t].more) * per_cost_;
    each_limit([&](int t, double over) {
      if (periods_[t].price > 0) cost += periods_[t].price * over;
      if (over > 0) cost += fine_ * (settings::kLeastFined + over);
    });
    return cost;
  }

  const Model& model_;
  const double per_cost_, per_move_;
  std::vector<Period> periods_;
  double fine_ = 0, cost_ = 0;
  double kept_ = 1;  // the share of each limit that may be spent
  bool is_changed_ = false;
};

}  // namespace dflpb::areas
