#include "locations/search/flock/flow_graph.hpp"

#include <algorithm>
#include <numeric>

namespace dflpb {

template <class Real>
FlowGraph::FlowGraph(const ScaledModel<Real>& scaled, const FloorLattice& floor, double finest_unit)
    : model(scaled.model),
      lattice(floor),
      members(scaled.locations),
      stages(scaled.stages),
      unit(finest_unit / lattice.steps_per_bay),
      department(members),
      locations(*std::max_element(lattice.cells.begin(), lattice.cells.end()) + 1),
      most_load(members),
      first_mutual(size_t(members) * members),
      mutual(stages),
      weight(scaled.weight) {
  const int n = scaled.departments;
  const double step = lattice.step * scaled.distance_scale;
  const double heaviest = kHeaviestFlow * unit;
  // Calls f(other department, cost of a step) for each flow of a department in a stage.
  const auto each_flow = [&](int i, size_t stage, auto&& f) {
    if (i >= n) return;
    const Real* flow = &scaled.flow[(stage * scaled.occupants + i) * scaled.width];
    for (int k : scaled.neighbours(stage, i)) {
      if (flow[k] > 0) f(k, std::min(flow[k] * step, heaviest));
    }
  };

  std::vector<int> degree(members);
  for (int i = 0; i < n; ++i) {
    for (int stage = 0; stage < stages; ++stage) {
      double sum = 0;
      each_flow(i, stage, [&](int, double cost) { sum += cost, ++degree[i]; });
      unit = std::max(unit, 2 * sum / kMostLoad);  // rounding at most doubles a weight
    }
  }
  std::iota(department.begin(), department.end(), 0);
  std::stable_sort(department.begin(), department.end(),
                   [&](int i, int k) { return degree[i] > degree[k]; });
  std::vector<int> member_of(members);
  for (int at = 0; at < members; ++at) {
    member_of[department[at]] = at;
    locations[lattice.cells[at]] = at;
  }

  for (size_t member = 0; member < size_t(members); ++member) {
    const int i = department[member];
    int choices = members;
    for (int j = 0; i < n && j < members; ++j) choices -= !model.allows(i, j);
    pinned.push_back(choices == 1);
    restricted.push_back(choices < members);
    if (!scaled.initial.empty()) initial.push_back(i < n ? lattice.cells[scaled.initial[i]] : 0);

    for (int stage = 0; stage < stages; ++stage) {
      first_tie.push_back(uint32_t(ties.size()));
      int sum = 0;
      each_flow(i, stage, [&](int k, double cost) {
        const int whole = int(cost / unit + 0.5);
        if (whole == 0) return;
        uint32_t& at = first_mutual[member * members + member_of[k]];
        if (at == 0) at = uint32_t(mutual.size()), mutual.resize(at + stages);
        mutual[at + stage] = int16_t(whole);
        sum += whole;
        for (int rest = whole; rest > 0; rest -= kMostWeight) {
          ties.push_back(
              {uint32_t(member_of[k] * stages + stage), 0x01010101u * std::min(rest, kMostWeight)});
        }
      });
      load.push_back(int16_t(sum));
      most_load[member] = std::max(most_load[member], load.back());
      const double charge = i < n ? scaled.exact_shift[size_t(stage) * scaled.width + i] / unit : 0;
      shift.push_back(float(std::min(charge, 1e30)));
    }
  }
  first_tie.push_back(uint32_t(ties.size()));
  for (double most : scaled.limit) limit.push_back(most / unit);
}

template FlowGraph::FlowGraph(const ScaledModel<float>&, const FloorLattice&, double);
template FlowGraph::FlowGraph(const ScaledModel<double>&, const FloorLattice&, double);

}  // namespace dflpb
