#include "locations/search/lists/flow_lists.hpp"

#include <map>

namespace dflpb {

bool FlowLists::suits(const ScaledModel<float>& scaled) {
  if (!scaled.sparse || !scaled.standing.empty() || !scaled.rearrangement.empty()) return false;
  if (scaled.locations > UINT16_MAX || scaled.stages > UINT16_MAX) return false;
  // A few hubs, such as stores that serve everyone, do no harm.
  int few = 0, many = 0;
  for (const auto& list : scaled.neighbour_lists) {
    if (!list.empty()) ++(list.size() > kMostTies ? many : few);
  }
  return few > many;
}

FlowLists::FlowLists(const ScaledModel<float>& source, int count)
    : Staging{source.model, {}}, scaled(source), stages(count) {
  for (int stage = 0; stage < stages; ++stage) {
    const int first = first_stages.emplace_back((stage * scaled.stages + stages / 2) / stages);
    first_periods.push_back(scaled.first_periods[first]);
    weight.push_back(scaled.weight[first]);
    if (!scaled.limit.empty()) limit.push_back(scaled.limit[first]);
  }
  first_stages.push_back(scaled.stages);
  const auto list = [&](const Buffer<float>& table, size_t i) {
    std::map<uint32_t, float> by_row;
    for (int stage = 0; stage < stages && !table.empty(); ++stage) {
      for (int t = first_stages[stage]; t < first_stages[stage + 1]; ++t) {
        const float* flow = &table[(size_t(t) * scaled.occupants + i) * scaled.width];
        for (int k : scaled.neighbours(t, i)) by_row[k * stages + stage] += flow[k];
      }
    }
    Ties found;
    for (const auto& [row, flow] : by_row) {
      if (flow != 0) found.push_back({row, uint16_t(row / stages), uint16_t(row % stages), flow});
    }
    return found;
  };
  for (int i = 0; i < scaled.departments; ++i) {
    ties.push_back(list(scaled.flow, i));
    skew_ties.push_back(list(scaled.skew_flow, i));
  }
  ties.emplace_back(), skew_ties.emplace_back();
}

double FlowLists::charge(int stage, int i, int from, int to) const {
  const int t = first_stages[stage];
  if (from == to || i == scaled.departments) return 0;
  return scaled.moves_depend_on_location ? scaled.charge_between(t, i, from, to)
                                         : scaled.exact_shift[size_t(t) * scaled.width + i];
}

}  // namespace dflpb
