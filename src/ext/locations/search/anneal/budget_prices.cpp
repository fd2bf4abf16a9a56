#include "locations/search/anneal/budget_prices.hpp"

#include "base/buffer.hpp"

namespace dflpb {

BudgetPrices::BudgetPrices(std::vector<double> weight, std::vector<double> limit, bool carry_over,
                           double usual_charge)
    : weight_(std::move(weight)),
      limit_(std::move(limit)),
      carry_over_(carry_over),
      usual_charge_(usual_charge),
      price_(weight_.size()),
      now_(weight_.size()),
      spring_(weight_.size(), 1),
      marginal_(weight_.size() + kRowMultiple) {}

template <class F>
void BudgetPrices::each_limit(const Spend& spend, F&& f) const {
  double spent = 0;
  for (size_t t = 0; t < limit_.size(); ++t) {
    spent = spend[t] + (carry_over_ ? spent : 0);
    const double excess = spent - limit_[t];
    f(t, excess, std::max(0.0, price_[t] + spring_[t] * excess));
  }
}

// With carry-over, a unit spent also counts against every later limit.
void BudgetPrices::add_up(const std::vector<double>& prices) {
  double later = 0;
  for (size_t t = weight_.size(); t-- > 0;) {
    later = prices[t] + (carry_over_ ? later : 0);
    marginal_[t] = float(weight_[t] + later);
  }
}

double BudgetPrices::cost(const Spend& spend) const {
  double own = 0, squares = 0;
  for (size_t t = 0; t < spend.size(); ++t) own += weight_[t] * spend[t];
  each_limit(spend, [&](size_t t, double, double price) { squares += price * price / spring_[t]; });
  return own + squares / 2;
}

bool BudgetPrices::settle(const Spend& spend) {
  constexpr double kDrift = 1e-7;  // of a running sum; the monitor has the last word on the budget
  bool fits = true;
  each_limit(spend, [&](size_t t, double excess, double price) {
    fits &= excess <= kDrift * usual_charge_;
    now_[t] = price;
  });
  add_up(now_);
  return fits;
}

void BudgetPrices::adapt(const Spend& spend) {
  for (size_t t = 0; t < price_.size(); ++t) spring_[t] = kSpring * (1 + price_[t]) / usual_charge_;
  each_limit(spend, [&](size_t t, double, double price) {
    price_[t] += kPriceFollowing * (price - price_[t]);
  });
}

std::vector<double> BudgetPrices::steer(const Spend& spend, double share, double stiffening) {
  each_limit(spend, [&](size_t t, double excess, double) {
    const double step = excess > (share - 1) * limit_[t] ? kPriceStep : -kPriceStep;
    price_[t] = kLimitPrice.clamp(price_[t] + step * (1 + price_[t]));
  });
  add_up(price_);
  std::vector<double> prices(marginal(), marginal() + weight_.size());
  for (size_t t = 1; t < prices.size(); ++t) prices[t] += (stiffening - 1) * weight_[t];
  return prices;
}

bool BudgetPrices::can_afford(const Spend& spend, const Spend& change) const {
  bool fits = true;
  double added = 0;
  each_limit(spend, [&](size_t t, double excess, double) {
    added = change[t] + (carry_over_ ? added : 0);
    fits &= added <= std::max(0.0, -excess);
  });
  return fits;
}

}  // namespace dflpb
