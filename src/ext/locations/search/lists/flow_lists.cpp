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

FlowLists::FlowLists(const ScaledModel<float>& source, int count) : scaled(source), stages(count) {
  for (int stage = 0; stage <= stages; ++stage) {
    first_stages.push_back((stage * scaled.stages + stages / 2) / stages);
  }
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

Plan FlowLists::to_stages(const Plan& plan) const {
  const size_t n = scaled.departments;
  Plan stage_plan;
  for (int stage = 0; stage < stages; ++stage) {
    const auto layout = plan.begin() + scaled.first_periods[first_stages[stage]] * n;
    stage_plan.insert(stage_plan.end(), layout, layout + n);
  }
  return stage_plan;
}

Plan FlowLists::to_periods(const Plan& stage_plan) const {
  const size_t n = scaled.departments;
  Plan plan;
  for (int stage = 0; stage < stages; ++stage) {
    const auto layout = stage_plan.begin() + stage * n;
    for (int t = first_stages[stage]; t < first_stages[stage + 1]; ++t) {
      plan.insert(plan.end(), layout, layout + n);
    }
  }
  return scaled.to_periods(plan);
}

}  // namespace dflpb
