// A flock's plans, one in each vector lane, and the kernels that work on all of them at once.
#pragma once

#include <array>

#include "base/isa.hpp"
#include "base/random.hpp"
#include "locations/search/flock/flow_graph.hpp"

namespace dflpb {

constexpr int kFlockSize = 32;

template <class T>
using EachPlan = std::array<T, kFlockSize>;

struct FlockState {
  static constexpr int kMostCharge = 8000;
  static constexpr int kDraws = 1024;

  explicit FlockState(const FlowGraph& source)
      : graph(source),
        cells(graph.load.size()),
        charge(graph.load.size()),
        held(graph.load.size()) {}

  const FlowGraph& graph;
  Buffer<EachPlan<Cell>> cells;  // [row]
  std::vector<int16_t> charge;   // [row], for moving into it; at most kMostCharge
  std::vector<uint8_t> held;     // [row], whether its member takes no part in swaps
  std::vector<int> loose;        // the other members, in order

  // A swap is taken if it costs less than its threshold: `flat`, and `by_stage` for each stage of
  // its span. The plans read theirs side by side from a random place.
  std::array<int16_t, kDraws + kFlockSize> flat{}, by_stage{};
};

// Two members that may exchange their places.
struct Proposal {
  Proposal(const FlowGraph& graph, int one, int other)
      : i(one),
        k(other),
        first_mutual(graph.first_mutual[size_t(i) * graph.members + k]),
        reach(int16_t(2 * FlowGraph::kMostLoad /
                      std::max(1, graph.most_load[i] + graph.most_load[k]))),
        restricted(graph.restricted[i] || graph.restricted[k]) {}

  int32_t i, k;
  uint32_t first_mutual;
  int16_t reach;  // the most steps apart at which the change in cost is sure to fit in 16 bits
  bool restricted;
};

// Scores each proposal in every plan, over all spans, and takes the best span where it passes.
DFLPB_DECLARE_KERNEL(void propose(FlockState&, const std::vector<Proposal>&, Random&));

// Each plan's handling and charges, but for those among held members.
DFLPB_DECLARE_KERNEL(EachPlan<int64_t> flock_costs(const FlockState&));

// For each loose member and the one `gap` later: in how many plans they are within `steps`.
DFLPB_DECLARE_KERNEL(void count_near(const FlockState&, int stage, int gap, int steps, uint8_t*));

}  // namespace dflpb
