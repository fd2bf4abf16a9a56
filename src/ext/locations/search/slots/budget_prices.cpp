#include "locations/search/slots/budget_prices.hpp"

namespace dflpb {

BudgetPrices::BudgetPrices(const RoundedModel& rounded)
    : rounded_(rounded),
      price_(rounded.stages),
      now_(rounded.stages),
      spring_(rounded.stages, 1),
      marginal_(rounded.depth) {}

template <class F>
void BudgetPrices::each_limit(const Spend& spend, F&& f) const {
  double spent = 0;
  for (size_t t = 0; t < rounded_.limit.size(); ++t) {
    spent = spend[t] + (rounded_.model.carry_over ? spent : 0);
    const double excess = spent - rounded_.limit[t];
    f(t, excess, std::max(0.0, price_[t] + spring_[t] * excess));
  }
}

double BudgetPrices::cost(const Spend& spend) const {
  double own = 0, squares = 0;
  for (size_t t = 0; t < spend.size(); ++t) own += rounded_.weight[t] * spend[t];
  each_limit(spend, [&](size_t t, double, double price) { squares += price * price / spring_[t]; });
  return own + squares / 2;
}

bool BudgetPrices::settle(const Spend& spend) {
  constexpr double kDrift = 1e-7;  // of a running sum; the monitor has the last word on the budget
  bool fits = true;
  each_limit(spend, [&](size_t t, double excess, double price) {
    fits &= excess <= kDrift * rounded_.usual_charge;
    now_[t] = price;
  });
  double later = 0;
  for (int t = rounded_.stages; t-- > 0;) {
    later = now_[t] + (rounded_.model.carry_over ? later : 0);
    marginal_[t] = float(rounded_.weight[t] + later);
  }
  return fits;
}

void BudgetPrices::adapt(const Spend& spend) {
  for (int t = 0; t < rounded_.stages; ++t)
    spring_[t] = kSpring * (1 + price_[t]) / rounded_.usual_charge;
  each_limit(spend, [&](size_t t, double, double price) {
    price_[t] += kPriceFollowing * (price - price_[t]);
  });
}

}  // namespace dflpb
