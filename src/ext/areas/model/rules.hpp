// The rules that a plan's rectangles must keep.
#pragma once

#include <functional>
#include <optional>

#include "areas/model/model.hpp"

namespace dflpb::areas {

enum class Rule {
  kMissing,  // a present department has no rectangle, or one that is not finite
  kAbsent,   // an absent department has one
  kFloor,
  kSize,
  kArea,
  kAspect,
  kSide,
  kPin,
  kZone,
  kObstacle,
  kOverlap,
  kClearance,
};

struct Fault {
  Rule rule;
  int period, department;
  int other;  // the other department or the obstacle, else -1
};

// Calls `hear` for each broken rule, by period, until it returns false. The budget is left out.
void find_faults(const Model& model, const Rect* plan,
                 const std::function<bool(const Fault&)>& hear);

// Whether department i may stand there in period t, other departments aside.
bool may_stand(const Model& model, int t, int i, const Rect& rect);

inline bool too_close(const Model& model, const Rect& a, const Rect& b) {
  return overlap(a, b) > model.slack() - model.clearance;
}

// Whether the plan keeps every rule and the budget.
bool is_feasible(const Model& model, const Rect* plan);

}  // namespace dflpb::areas
