// The model as the annealer sees it: scaled, padded, discounted and in its working precision.
#pragma once

#include <numeric>

#include "base/buffer.hpp"
#include "locations/model/model.hpp"
#include "locations/search/settings.hpp"

namespace dflpb {

struct Span {
  int first, last;

  int length() const { return last - first + 1; }
};

// A stage is a run of periods that share one layout.
struct Staging {
  // From a layout for each period to one for each stage, and back.
  Plan to_stages(const Plan& plan) const;
  Plan to_periods(const Plan& plan) const;

  const Model& model;
  std::vector<int> first_periods;  // [stage], where it begins; the first is 0
};

// Costs differ from the model's by a constant and the factor `scale`. Where there are spare
// locations, department number `departments` stands for "empty": it has no flows and moves for
// free.
template <class Real>
struct ScaledModel : Staging {
  ScaledModel(const Model& model, std::vector<int> first_periods);

  // No tables yet; region.hpp fills them.
  ScaledModel(const ScaledModel& whole, int departments, int locations, int stages, int width);

  Span all_stages() const { return {0, stages - 1}; }
  bool has_moves() const { return stages > 1 || !initial.empty(); }

  // Whether the budget keeps many departments where they are today.
  bool is_tethered() const {
    if (initial.empty() || limit.empty()) return false;
    return limit[0] <
           kTether * std::accumulate(&exact_shift[0], &exact_shift[0] + departments, 0.0);
  }

  // The departments that i has flows with. Regions have no such lists.
  const std::vector<int32_t>& neighbours(size_t stage, size_t i) const {
    return neighbour_lists[sparse ? stage * departments + i : 0];
  }

  // What an occupant pays to move into a stage, where that depends on the locations.
  double charge_between(int stage, int i, size_t from, size_t to) const;

  int departments, locations, stages;
  int occupants;     // departments, and one more if locations can be empty
  int width;         // of every row, whether over departments or locations
  int outside = -1;  // in a region, the location of a department that is elsewhere for a while
  std::vector<int32_t> initial;  // empty without an initial layout
  double scale;                  // a power of two, so scaling rounds nothing
  double distance_scale = 1;     // the part of it that is in `distance`

  // Handling is the sum over i < k of flow[i][k] * distance[j][l], for the symmetric part and,
  // only if both tables are asymmetric, the skew part. All four have zero diagonals.
  Buffer<Real> flow, skew_flow;                       // [stage][occupant][width]
  Buffer<Real> distance, skew_distance;               // [location][width]
  bool sparse = false;                                // whether most flows are zero
  std::vector<std::vector<int32_t>> neighbour_lists;  // where dense, one list of all

  // Or, for general costs, both directions between i at j and k at l; zero if i = k or j = l.
  Buffer<Real> pairs;  // [stage][i][j][k][width]

  Buffer<Real> standing;  // [stage][occupant][width], a department's flow to itself; may be empty
  Buffer<Real> barred;    // [occupant][width], kForbidden or 0; may be empty
  std::vector<uint8_t> pinned;  // [occupant]

  // Charges for moving. Where they depend on the locations, `shift` is the least.
  std::vector<double> exact_shift;  // [stage][width]
  Buffer<Real> shift;               // the same, rounded
  Buffer<Real> fixed, rate;         // [stage][width], for a cost per distance
  Buffer<Real> trip;                // [location][width], the distance that it is paid on
  Buffer<Real> rearrangement;       // [stage][occupant][location][width]
  bool moves_depend_on_location;

  std::vector<double> weight;  // [stage], from charge to cost
  std::vector<double> limit;   // [stage], empty without a budget

  static constexpr Real kForbidden = Real(1e30);
};

// Where layouts can differ: period 0, and each later one whose budget can pay for some move.
std::vector<int> periods_that_can_change(const Model& model);

// Whether single precision would blur differences that matter.
bool needs_double_precision(const Model& model);

}  // namespace dflpb
