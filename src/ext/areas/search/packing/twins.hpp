// Departments of the same area can exchange their rectangles with no search for room.
#pragma once

#include "areas/search/annealing.hpp"
#include "areas/search/packing/editable_plan.hpp"

namespace dflpb::areas {

class Twins {
 public:
  Twins(const Context& context, EditablePlan& editable, Random& random, Effort& effort);

  // Exchanges department i with a twin, in the span in which that gains most, unless it would cost
  // more than `allowed`. The caller settles or undoes it.
  bool exchange(int i, double allowed, double spend_price);

 private:
  bool may_take(int t, int i, const Rect& rect) const;
  void add_handling(int i, int k);
  double spend_rise(int t, int i, int k, bool was_exchanged, bool is_exchanged) const;

  const Context& context_;
  const Model& model_;
  EditablePlan& editable_;
  Random& random_;
  Effort& effort_;
  std::vector<std::vector<int>> twins_;  // [i], those that have its area in some period
  std::vector<double> rise_;             // [t], of the handling
};

}  // namespace dflpb::areas
