// Draws whole plans from a table of weights, each feasible by construction.
//
// In each period the departments take turns in a random order. Each draws among the locations
// open to it (see placement.hpp) in proportion to its weights, or evenly if those are all zero.
#pragma once

#include <mutex>
#include <variant>

#include "base/monitor.hpp"
#include "base/random.hpp"
#include "locations/blocks/builder.hpp"
#include "locations/blocks/lane_tables.hpp"

namespace dflpb {

// Any number of threads may share one.
class Sampler {
 public:
  // Borrows the model and table[t][i][j]; a null table is uniform. A weight that is not positive
  // counts as zero. Throws std::invalid_argument if no plan is feasible.
  Sampler(const Model& model, const double* table);

  // Writes model.plan_size() entries. With allowed locations or moves priced by distance a period
  // can take O(L^3); once `monitor` says to stop, such periods just keep the layout before.
  void draw(Random& random, int32_t* plan, BaseMonitor* monitor = nullptr) const;

  // Plans number `first` to `first + count - 1` of a seed. Each has its own stream, so a plan
  // does not depend on how the numbers are split among calls or threads. Where the data suits the
  // vector kernel, that draws them: from the same distribution as draw(), many times faster.
  void draw_many(uint64_t seed, uint64_t first, size_t count, int32_t* plans,
                 BaseMonitor* monitor = nullptr) const;

  const Model& model() const { return model_; }

  // How many plans make a piece of work of about a millisecond or less.
  size_t batch_size() const;

 private:
  using AnyOutset = std::variant<Outset<int64_t>, Outset<double>>;

  const std::optional<LaneTables>& lanes() const;  // made on first use: draw() needs none

  const Model& model_;
  const double* table_;
  AnyOutset outset_;
  mutable std::mutex mutex_;
  mutable bool lanes_tried_ = false;
  mutable std::optional<LaneTables> lanes_;
};

}  // namespace dflpb
