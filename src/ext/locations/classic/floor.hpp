// A layout that can be read by department or by location, and changed by exchanges.
#pragma once

#include <vector>

#include "base/random.hpp"
#include "locations/model/evaluate.hpp"

namespace dflpb::classic {

constexpr int kEmpty = -1;

struct Floor {
  std::vector<int32_t> location;  // [department]
  std::vector<int32_t> holder;    // [location], or kEmpty

  Floor(const Model& model, const int32_t* layout)
      : location(layout, layout + model.departments), holder(model.locations, kEmpty) {
    for (int i = 0; i < model.departments; ++i) holder[layout[i]] = i;
  }

  // Whether department i may go to location b, and whoever stands there to i's location.
  bool may_exchange(const Model& model, int i, int b) const {
    return b != location[i] && model.allows(i, b) &&
           (holder[b] == kEmpty || model.allows(holder[b], location[i]));
  }

  void exchange(int i, int b) {
    const int a = location[i], k = holder[b];
    location[i] = b;
    holder[b] = i;
    holder[a] = k;
    if (k != kEmpty) location[k] = a;
  }

  // How that exchange changes the spend of period t, which starts from `before` (may be null).
  template <class Value>
  Value spend_change(const Costs<Value>& costs, int t, const int32_t* before, int i, int b) const {
    if (!before) return 0;
    const int a = location[i], k = holder[b];
    Value change = costs.move(t, i, before[i], b) - costs.move(t, i, before[i], a);
    if (k != kEmpty) change += costs.move(t, k, before[k], a) - costs.move(t, k, before[k], b);
    return change;
  }
};

// A random first layout, reached from a feasible one by exchanges that keep it feasible.
template <class Value>
Floor random_floor(const Model& model, const Costs<Value>& costs, const int32_t* feasible,
                   Random& random) {
  Floor floor(model, feasible);
  const int32_t* before = model.layout_before(nullptr, 0);
  Value spent = spend(costs, 0, before, feasible);
  for (int trial = 0; trial < 20 * model.locations; ++trial) {
    const int i = random.below(model.departments), b = random.below(model.locations);
    if (!floor.may_exchange(model, i, b)) continue;
    const Value change = floor.spend_change(costs, 0, before, i, b);
    if (costs.limit && spent + change > costs.limit[0]) continue;
    spent += change;
    floor.exchange(i, b);
  }
  return floor;
}

}  // namespace dflpb::classic
