#include <algorithm>
#include <cmath>

#include "locations/blocks/lane_tables.hpp"

namespace dflpb {

namespace {

// A draw lands at least 2^-24 of the way along the sum, so beyond all of a row's stand-ins for
// zero: 2^-60 * 2^-24 > 2^-100 * kMostLocations.
constexpr double kHeaviest = 0x1p100, kLightest = 0x1p-60, kNothing = 0x1p-100;
constexpr int kMostLocations = 1 << 15;
constexpr double kMostSpend = 0x1p30;

template <class Value>
bool fill_budget(const Model& model, const Costs<Value>& costs, LaneTables& tables) {
  if (!costs.limit) return true;
  if (costs.moves_depend_on_location()) return false;
  double total = 0;
  for (size_t at = 0; at < model.plan_size(); ++at) {
    const auto shift = double(costs.shift[at]);
    total += shift;
    if (!(shift >= 0 && total < kMostSpend && shift == std::floor(shift))) return false;
    tables.shift.push_back(int32_t(shift));
  }
  for (int t = 0; t < model.periods; ++t) {
    if (!(costs.limit[t] >= 0)) return false;
    tables.limit.push_back(int32_t(std::min(double(costs.limit[t]), kMostSpend)));
  }
  return true;
}

}  // namespace

std::optional<LaneTables> LaneTables::make(const Model& model, const double* table) {
  if (!model.allowed.empty() || model.locations >= kMostLocations) return std::nullopt;
  LaneTables tables;
  if (!model.visit([&](const auto& costs) { return fill_budget(model, costs, tables); })) {
    return std::nullopt;
  }
  const size_t size = model.locations;
  tables.width = (size + kStep - 1) / kStep * kStep;
  tables.weight.assign(model.plan_size() * tables.width, float(kNothing));
  for (size_t row = 0; row < model.plan_size(); ++row, table += size) {
    const double heaviest = *std::max_element(table, table + size);
    for (size_t j = 0; j < size; ++j) {
      if (!(table[j] > 0)) continue;
      const double scaled = table[j] / heaviest * kHeaviest;
      if (!(scaled >= kLightest && scaled <= kHeaviest)) return std::nullopt;
      tables.weight[row * tables.width + j] = float(scaled);
    }
  }
  return tables;
}

}  // namespace dflpb
