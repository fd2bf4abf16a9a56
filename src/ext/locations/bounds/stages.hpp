// What the budget and the allowed locations settle before any bound is computed.
#pragma once

#include "locations/model/model.hpp"

namespace dflpb {

// A stage is a run of periods that share one layout, because no move between them is affordable.
struct Stages {
  explicit Stages(const Model& model);

  int count() const { return int(first.size()) - 1; }

  std::vector<int> first;     // [s], the stage's first period; the last entry is T
  std::vector<uint8_t> open;  // [s][i][j], false where no feasible plan has i at j
};

}  // namespace dflpb
