// A scaled model's flows as one list for each department, in fewer stages if wanted.
#pragma once

#include "locations/search/anneal/scaled_model.hpp"

namespace dflpb {

// A row is a department in a stage: department * stages + stage. One more department, with no
// flows, stands for an empty location.
struct FlowLists : Staging {
  struct Tie {
    uint32_t row;  // at its other end
    uint16_t partner, stage;
    float flow;
  };
  using Ties = std::vector<Tie>;

  // Whether all of its costs are a few flows for each department, and moves at a fixed price or one
  // for each metre.
  static bool suits(const ScaledModel<float>& scaled);

  // Joins the scaled model's stages into so many, of about equal length.
  FlowLists(const ScaledModel<float>& scaled, int stages);

  // What department i spends to move into a stage. The empty location's stand-in spends nothing.
  double charge(int stage, int i, int from, int to) const;

  const ScaledModel<float>& scaled;
  const int stages;
  std::vector<int> first_stages;      // [stage] and the end, among the scaled model's
  std::vector<Ties> ties, skew_ties;  // [department], for the two parts of handling
  std::vector<double> weight, limit;  // [stage], as in the scaled model
};

}  // namespace dflpb
