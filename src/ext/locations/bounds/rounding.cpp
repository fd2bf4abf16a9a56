#include "locations/bounds/rounding.hpp"

#include <algorithm>

namespace dflpb {

namespace {

struct Extent {
  double largest = 0;  // in magnitude
  bool negative = false;
};

template <class Value>
Extent extent(const Value* values, size_t count) {
  Value low = 0, high = 0;
  for (size_t at = 0; values && at < count; ++at) {
    low = std::min(low, values[at]);
    high = std::max(high, values[at]);
  }
  return {std::max(-double(low), double(high)), low < 0};
}

}  // namespace

Rounding::Rounding(const Model& model) {
  const size_t n = model.departments, rows = model.plan_size();
  const size_t area = size_t(model.locations) * model.locations;
  model.visit([&](const auto& costs) {
    const Extent flow = extent(costs.flow, rows * n), distance = extent(costs.distance, area);
    const Extent general = extent(costs.handling, rows * n * area);
    const double handling = double(rows * n) * (flow.largest * distance.largest + general.largest);
    const double move = extent(costs.shift, rows).largest +
                        extent(costs.rate, rows).largest * distance.largest +
                        extent(costs.rearrangement, rows * area).largest;
    if (model.integer_totals() && handling + double(rows) * move < 0x1p50) return;
    relative_ = 0x1p-51 * (model.departments + model.locations + model.periods + 8);
    if (flow.negative || distance.negative || general.negative) cancelling_ = handling;
  });
}

}  // namespace dflpb
