// Turns any plan into one that keeps to the budget and the allowed locations.
#pragma once

#include "locations/blocks/builder.hpp"

namespace dflpb {

// Period by period, each department gets the location that `wanted` gives it if that is still
// open (see placement.hpp); the others then stay, or go where they can. A feasible plan comes back
// unchanged. Holds working memory, so each thread needs its own.
template <class Value>
class Repairer {
 public:
  explicit Repairer(const Outset<Value>& outset)
      : model_(outset.model),
        builder_(outset),
        holder_(model_.locations),
        taken_(model_.locations),
        asked_(model_.departments) {}

  // `wanted` is an assignment, and does not overlap `plan`.
  void repair(const int32_t* wanted, int32_t* plan) {
    builder_.build(plan, [&](int t, auto& placement, int32_t* layout) {
      fill(placement, model_.layout_before(plan, t), wanted + size_t(t) * model_.departments,
           layout);
    });
  }

 private:
  template <class Placement>
  void fill(Placement& placement, const int32_t* before, const int32_t* wanted, int32_t* layout) {
    const int n = model_.departments;
    std::fill(holder_.begin(), holder_.end(), -1);
    std::fill(taken_.begin(), taken_.end(), false);
    std::fill(asked_.begin(), asked_.end(), false);
    std::fill_n(layout, n, -1);
    for (int i = 0; before && i < n; ++i) holder_[before[i]] = i;
    const auto grant = [&](int i, int32_t j) {
      if (taken_[j] || !placement.is_open(j)) return false;
      placement.settle(layout[i] = j);
      taken_[j] = true;
      return true;
    };

    // Whoever is pushed out asks next, so the money goes to whole exchanges rather than halves.
    for (int first = 0; first < n; ++first) {
      for (int i = first; i >= 0 && !asked_[i]; i = holder_[wanted[i]]) {
        asked_[i] = true;
        placement.turn(i);
        if (!grant(i, wanted[i])) break;
      }
    }
    for (int i = 0; i < n; ++i) {
      if (layout[i] >= 0) continue;
      placement.turn(i);
      int32_t j = placement.cheapest();
      // Where that is taken, prefer a location from which nobody has to be pushed.
      for (int32_t l = 0; taken_[j] && l < model_.locations; ++l) {
        if (!taken_[l] && (holder_[l] < 0 || layout[holder_[l]] >= 0)) j = l;
      }
      placement.settle(layout[i] = j);
      taken_[j] = true;
    }
  }

  const Model& model_;
  PlanBuilder<Value> builder_;
  std::vector<int32_t> holder_;  // [j], in the period before
  std::vector<uint8_t> taken_, asked_;
};

}  // namespace dflpb
