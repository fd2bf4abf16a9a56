// The handling cost of every layout in every period, at a few additions each.
#pragma once

#include "locations/exact/layouts.hpp"

namespace dflpb::exact {

// Calls take(index, handling) for every layout, from several threads; handling[t] is undiscounted.
//
// Beside the first k departments of a row, gain[k] holds what each later one would add at each of
// its locations. Adjacent rows differ only near their ends, where few departments are left.
template <class Value, class F>
void tabulate_handling(const Model& model, const Costs<Value>& costs, const Layouts& layouts,
                       Effort& effort, F&& take) {
  const size_t periods = model.periods;
  const int width = layouts.width();

  std::vector<size_t> offset{0};  // of each column's first location within one gain table
  for (int k = 0; k < width; ++k) offset.push_back(offset[k] + layouts.column(k).locations.size());
  const size_t table = offset.back() * periods;

  // The pinned departments are in every layout.
  std::vector<Value> pinned_total(periods), pinned_gain(table);
  Effort::Meter setup(effort);
  for (size_t t = 0; t < periods; ++t) {
    for (const Choice& pin : layouts.pinned()) {
      setup.count(layouts.pinned().size());
      for (const Choice& other : layouts.pinned()) {
        pinned_total[t] +=
            costs.pair(t, pin.department, pin.locations[0], other.department, other.locations[0]);
      }
    }
    for (int k = 0; k < width; ++k) {
      const auto& [i, locations] = layouts.column(k);
      for (size_t at = 0; at < locations.size(); ++at) {
        setup.count(1 + layouts.pinned().size());
        Value& gain = pinned_gain[(offset[k] + at) * periods + t];
        gain = costs.pair(t, i, locations[at], i, locations[at]);
        for (const Choice& pin : layouts.pinned()) {
          gain += costs.both_ways(t, i, locations[at], pin.department, pin.locations[0]);
        }
      }
    }
  }
  setup.check();

  effort.share(layouts.size(), 4096, [&](size_t begin, size_t end, Effort::Meter& meter) {
    const auto gain = uninitialised<Value>(width * table);
    std::vector<Value> total((width + 1) * periods);
    std::vector<int> holder(model.locations, width);  // the column that stands at each location
    std::copy(pinned_gain.begin(), pinned_gain.end(), gain.get());
    std::copy(pinned_total.begin(), pinned_total.end(), total.begin());

    for (size_t index = begin; index < end; ++index) {
      const Location* row = layouts.row(index);
      const int first = index == begin ? 0 : layouts.common(index - 1, index);
      if (index > begin) {
        for (int k = first; k < width; ++k) holder[layouts.row(index - 1)[k]] = width;
      }
      for (int k = first; k < width; ++k) {
        const auto& [i, open] = layouts.column(k);
        const Location a = row[k];
        holder[a] = k;
        const size_t chosen = std::lower_bound(open.begin(), open.end(), a) - open.begin();
        const Value* now = &gain[k * table];
        for (size_t t = 0; t < periods; ++t) {
          total[(k + 1) * periods + t] =
              total[k * periods + t] + now[(offset[k] + chosen) * periods + t];
        }
        meter.count(periods);
        for (int later = k + 1; later < width; ++later) {
          const auto& [other, locations] = layouts.column(later);
          for (size_t at = 0; at < locations.size(); ++at) {
            if (holder[locations[at]] <= k) continue;
            const size_t entry = (offset[later] + at) * periods;
            Value* next = &gain[(k + 1) * table + entry];
            for (size_t t = 0; t < periods; ++t) {
              next[t] = now[entry + t] + costs.both_ways(t, i, a, other, locations[at]);
            }
            meter.count(1 + periods / 2);
          }
        }
      }
      take(index, &total[width * periods]);
    }
  });
}

}  // namespace dflpb::exact
