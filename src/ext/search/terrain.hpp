// All that is worked out once about a problem, which the search's threads share and none changes.
#pragma once

#include <optional>

#include "core/sampler.hpp"
#include "search/cooling.hpp"
#include "search/geometry.hpp"
#include "search/job.hpp"
#include "search/web.hpp"

namespace dflpb {

template <class Real>
struct Terrain {
  // Measures the climate with a few descents, and offers their plans to the monitor.
  Terrain(Monitor& monitor, const double* table, uint64_t seed);

  const Landscape<Real>& land(Level level) const { return level == kFine && fine ? *fine : coarse; }
  // The coarse level's hot temperature, in the units of any landscape of the problem.
  double coarse_hot(const Landscape<Real>& other) const {
    return climate[kCoarse].hot * other.scale / coarse.scale;
  }

  // Null where flocks do not suit the level.
  const Web* web(Level level) const {
    const auto& found = webs[fine ? level : kCoarse];
    return found ? &*found : nullptr;
  }

  Monitor& monitor;
  const Model& model;
  const uint64_t seed;
  const bool has_table;
  const Geometry geometry;
  const Sampler sampler;
  const Plan least_spend;  // one layout
  const Landscape<Real> coarse;
  std::optional<Landscape<Real>> fine;  // absent where no period can differ from the first
  std::array<Climate, 2> climate;       // by level
  std::array<double, 2> penalty;        // by level: a first price for each unit overspent
  std::optional<Chart> chart;
  std::array<std::optional<Web>, 2> webs;  // by level

 private:
  void spin_web(Level level);

  bool surveyed_ = false;  // whether a chart was tried
};

}  // namespace dflpb
