// Finds the cheap layouts of one period in which given departments, and no others, have left
// today's locations. Since the others stand still, a Gilmore-Lawler bound on the rest is strong.
#pragma once

#include <functional>

#include "locations/exact/reach.hpp"

namespace dflpb::exact {

// One period's handling as doubles, seen from today's layout. All threads share it.
class Handling {
 public:
  Handling(const Model& model, int period, Effort::Meter& meter);

  // Both ways between department i at location j and another department k at l.
  double between(size_t i, size_t j, size_t k, size_t l) const {
    if (flow.empty()) {
      return model.visit([&](const auto& c) { return double(c.both_ways(period, i, j, k, l)); });
    }
    const size_t n = model.departments, size = model.locations;
    return flow[i * n + k] * distance[j * size + l] + flow[k * n + i] * distance[l * size + j];
  }

  const Model& model;
  const int period;
  std::vector<double> flow, distance;  // empty with general costs
  int directions = 1;                  // 2 where the way back differs from the way there
  std::vector<Location> nearest;       // [direction][j]: all locations by their distance
  std::vector<double> alone;           // [i][j]: i's handling at j while all others are as today
  std::vector<double> traffic;         // [i]: how much its location matters
  std::vector<int> spare;              // the locations that are empty today
  double today = 0;
  double rounding = 0;  // more than the error in any sum of these
};

class Rearranger {
 public:
  using Visit = std::function<void(const int32_t* layout)>;

  Rearranger(const Handling& handling, const Reach& reach, Effort::Meter& meter);

  // Visits at least the layouts within reach whose handling is below `cutoff`, which `visit` may
  // lower.
  void search(const std::vector<int>& movers, const double& cutoff, const Visit& visit);

  // No layout within reach has less handling.
  double floor();

 private:
  // Movers are placed in order. Rows are the movers from this one on, and columns the open places.
  struct Level {
    std::vector<int> open;
    std::vector<double> gain;    // [row][column]: the handling with all who stand already
    std::vector<double> excess;  // [column]: what placing the first row there adds to the bound
    std::vector<double> flows;   // [direction][row]: half of those to the other rows, falling
    bool has_flows = false;
  };

  double lift(const std::vector<int>& movers, bool may_stay);
  void place(size_t depth, double cost, double funds);
  double bound(size_t depth);
  void add_by_sorting(size_t depth);
  void add_cheapest_partners(size_t depth);
  void sort_flows(size_t depth);

  const Handling& handling_;
  const Reach& reach_;
  const Model& model_;
  Effort::Meter& meter_;
  const double* cutoff_ = nullptr;
  const Visit* visit_ = nullptr;
  std::vector<int> movers_;
  std::vector<int32_t> layout_;
  std::vector<uint8_t> is_open_;
  std::vector<Level> levels_;
  std::vector<double> table_, near_, least_, sorted_;
};

}  // namespace dflpb::exact
