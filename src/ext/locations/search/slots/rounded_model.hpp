// A scaled model with flows and distances of 16 bits, so that a swap's handling is a short dot
// product. Its costs are in `unit`s.
#pragma once

#include "locations/search/anneal/geometry.hpp"
#include "locations/search/anneal/scaled_model.hpp"

namespace dflpb {

// Department number `departments` stands for "empty": it has no flows and moves for free.
struct RoundedModel {
  static constexpr int kStagesAtOnce = 4;

  // A flow's symmetric and skew parts, as in the scaled model.
  struct Tie {
    int32_t other;
    int16_t flow, skew_flow;
  };

  // Directions between two locations or departments: bit 0 is there, and bit 1 is back.
  struct Route {
    int32_t to;
    uint8_t directions;
  };

  // It has only flows between departments, and moves priced by department and distance.
  static bool suits(const ScaledModel<float>& scaled) {
    return scaled.pairs.empty() && scaled.standing.empty() && scaled.rearrangement.empty();
  }

  // The scaled model may be a stand-in for `own`. Routes that are longer there are closed.
  RoundedModel(const ScaledModel<float>& scaled, const Geometry& geometry, const Model& own);

  const std::vector<Tie>& ties(size_t stage, size_t i) const {
    return tie_lists[stage * (departments + 1) + i];
  }

  // Whether anything takes a closed route between i at its start and k at its end.
  bool uses(const Route& route, size_t stage, size_t i, size_t k) const {
    return carried[(stage * (departments + 1) + i) * (departments + 1) + k] & route.directions;
  }

  double charge(size_t stage, size_t i, size_t from, size_t to) const {
    const size_t at = i * depth + stage;
    return (from != to) * (shift[at] + rate[at] * trip(from, to));
  }
  double trip(size_t from, size_t to) const {
    return trips.empty() ? 0 : trips[from * locations + to];
  }

  const Model& model;
  const int departments, locations, stages;
  const int depth;  // of a row over the stages, with padding
  const int half;   // of a row over the locations, with padding
  const int width;  // the same, or twice that where a skew part follows the symmetric one
  double unit;      // in the scaled model's

  Buffer<int16_t> distance;  // [location][width]
  std::vector<std::vector<Tie>> tie_lists;
  std::vector<uint16_t> nearest;  // [location][location]: the others in order, and one unused

  // Both are empty where no route is closed.
  std::vector<std::vector<Route>> closed;  // [location]
  std::vector<uint8_t> carried;            // [stage][department][department], directions

  std::vector<double> shift, rate;    // [department][depth]
  std::vector<double> trips;          // [location][location], empty without rates
  std::vector<double> weight, limit;  // [stage], as in the scaled model
  double usual_charge = 1;            // the median of the shortest moves that are not free

  double error = 0;         // relative, of a mean flow or of the mean distance to a neighbour
  double closed_share = 0;  // of the routes

 private:
  void round_tables(const ScaledModel<float>& scaled);
  void round_charges(const ScaledModel<float>& scaled);
  void find_closed_routes(const Model& own, const std::vector<int>& first_periods);
};

}  // namespace dflpb
