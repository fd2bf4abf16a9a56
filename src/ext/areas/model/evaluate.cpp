#include "areas/model/evaluate.hpp"

namespace dflpb::areas {

double handling_in(const Model& model, const Rect* plan, int t) {
  const int n = model.departments;
  const Rect* layout = plan + model.at(t, 0);
  std::vector<Point> drop_offs(n);
  for (int k = 0; k < n; ++k) drop_offs[k] = model.ends(k, layout[k])[kDropOff];
  double total = 0;
  for (int i = 0; i < n; ++i) {
    const double* flow = model.flow + model.at(t, i) * n;
    const Point pick_up = model.ends(i, layout[i])[kPickUp];
    double row = 0;
    for (int k = 0; k < n; ++k) row += k == i ? 0 : flow[k] * model.distance(pick_up, drop_offs[k]);
    total += row;
  }
  return total;
}

double spend_in(const Model& model, const Rect* plan, int t) {
  const Rect* before = model.layout_before(plan, t);
  double total = 0;
  for (int i = 0; before && i < model.departments; ++i) {
    total += model.move_cost(t, i, before[i], plan[model.at(t, i)]);
  }
  return total;
}

double overspend(const Model& model, const Rect* plan) {
  return model.overspend([&](int t) { return spend_in(model, plan, t); });
}

double evaluate(const Model& model, const Rect* plan) {
  double total = 0;
  for (int t = 0; t < model.periods; ++t) {
    total += model.weight[t] * (handling_in(model, plan, t) + spend_in(model, plan, t));
  }
  return total;
}

}  // namespace dflpb::areas
