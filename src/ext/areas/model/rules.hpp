// The rules that a plan's rectangles must keep.
#pragma once

#include <functional>

#include "areas/model/model.hpp"

namespace dflpb::areas {

struct Fault {
  const char* rule;
  int period, department;
  double excess;      // the length by which the rule is missed
  int other = -1;     // the second department, of a rule on two
  int obstacle = -1;  // that it stands on
};

// Calls `hear` for each broken rule, by period, until it returns false. The budget is left out.
void find_faults(const Model& model, const Rect* plan,
                 const std::function<bool(const Fault&)>& hear);

// Whether department i may stand there in period t, other departments aside.
bool may_stand(const Model& model, int t, int i, const Rect& rect);

// Whether the plan keeps every rule and the budget.
bool is_feasible(const Model& model, const Rect* plan);

}  // namespace dflpb::areas
