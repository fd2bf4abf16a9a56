#include "locations/search/lists/ledger.hpp"

namespace dflpb {

SpendLedger::SpendLedger(const FlowLists& lists)
    : lists_(lists),
      has_budget_(!lists.scaled.limit.empty()),
      carried_(lists.scaled.model.carry_over),
      spend_(lists.stages),
      prices_(lists.stages) {}

double SpendLedger::charge(int stage, int i, int from, int to) const {
  const auto& scaled = lists_.scaled;
  const int t = lists_.first_stages[stage];
  if (from == to || i == scaled.departments) return 0;
  return scaled.moves_depend_on_location ? scaled.charge_between(t, i, from, to)
                                         : scaled.exact_shift[size_t(t) * scaled.width + i];
}

bool SpendLedger::enter(const std::vector<double>& change) {
  double spent = 0, added = 0;
  for (int stage = 0; has_budget_ && stage < lists_.stages; ++stage) {
    spent = spend_[stage] + (carried_ ? spent : 0);
    added = change[stage] + (carried_ ? added : 0);
    if (added > 0 && spent + added > limit(stage)) return false;
  }
  for (int stage = 0; stage < lists_.stages; ++stage) spend_[stage] += change[stage];
  return true;
}

std::vector<double> SpendLedger::adjust_prices(double share) {
  double spent = 0, later = 0;
  for (int stage = 0; has_budget_ && stage < lists_.stages; ++stage) {
    spent = spend_[stage] + (carried_ ? spent : 0);
    const double step = spent > share * limit(stage) ? kListPriceStep : -kListPriceStep;
    prices_[stage] = kLimitPrice.clamp(prices_[stage] + step * (1 + prices_[stage]));
  }
  std::vector<double> prices(lists_.stages);
  for (int stage = lists_.stages; stage-- > 0;) {
    later = prices_[stage] + (carried_ ? later : 0);
    prices[stage] = weight(stage) + later;
  }
  return prices;
}

}  // namespace dflpb
