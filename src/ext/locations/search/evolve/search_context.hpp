// All that is worked out once about a problem, which the search's threads share and none changes.
#pragma once

#include <optional>

#include "locations/blocks/sampler.hpp"
#include "locations/model/monitor.hpp"
#include "locations/search/anneal/cooling.hpp"
#include "locations/search/anneal/geometry.hpp"
#include "locations/search/evolve/detours.hpp"
#include "locations/search/flock/flow_graph.hpp"
#include "locations/search/slots/rounded_model.hpp"

namespace dflpb {

template <class Real>
struct SearchContext {
  // Measures the temperatures with a few descents, and offers their plans to the monitor.
  SearchContext(Monitor& monitor, const double* table, uint64_t seed,
                const std::vector<const Model*>& stand_ins);

  const ScaledModel<Real>& scaled(Level level) const {
    return level == kFine && fine ? *fine : coarse;
  }
  // The coarse level's hot temperature, in the units of any scaled model of the problem.
  double coarse_hot(const ScaledModel<Real>& other) const {
    return temperatures[kCoarse].hot * other.scale / coarse.scale;
  }

  // Null where flocks do not suit the level.
  const FlowGraph* graph(Level level) const {
    const auto& found = graphs[fine ? level : kCoarse];
    return found ? &*found : nullptr;
  }

  // The fastest that suits the level.
  Engine engine(Level level) const {
    if (graph(level)) return Engine::flock;
    return rounded && (level == kFine || !fine) ? Engine::slots : Engine::walker;
  }

  Monitor& monitor;
  const Model& model;  // the monitor's, or a stand-in
  const Model& floor;  // likewise
  const Detours detours;
  const uint64_t seed;
  const bool has_table;
  const Geometry geometry;
  const Sampler sampler;
  const Plan least_spend;  // one layout
  const ScaledModel<Real> coarse;
  std::optional<ScaledModel<Real>> fine;         // absent where no period can differ from the first
  std::array<TemperatureRange, 2> temperatures;  // by level
  std::array<double, 2> penalty;                 // by level: a first price for each unit overspent
  std::optional<FloorLattice> lattice;
  std::array<std::optional<FlowGraph>, 2> graphs;  // by level
  std::optional<RoundedModel> rounded;             // of the fine level, where slots search it

 private:
  void build_graph(Level level);
  void prepare_slots();

  bool surveyed_ = false;  // whether a lattice was tried
};

// A job under way, on one thread.
template <class Real>
struct Task {
  const SearchContext<Real>& context;
  const Job& job;
  const ScaledModel<Real>& scaled = context.scaled(job.level);
  Random random{context.seed, job.number};
  Annealer annealer{context.monitor, random, job.penalty};

  const TemperatureRange& temperatures() const { return context.temperatures[job.level]; }
  double quota() const { return job.sweeps * WorkCosts(scaled, scaled.all_stages()).sweep(); }
};

}  // namespace dflpb
