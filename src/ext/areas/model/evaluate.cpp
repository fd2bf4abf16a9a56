#include "areas/model/evaluate.hpp"

namespace dflpb::areas {

double handling_in(const Model& model, const Rect* plan, int t) {
  const int n = model.departments;
  const Rect* layout = plan + model.at(t, 0);
  double total = 0;
  for (int i = 0; i < n; ++i) {
    const double* flow = model.flow + model.at(t, i) * n;
    const Point centre = layout[i].centre();
    double row = 0;
    for (int k = 0; k < n; ++k) row += flow[k] * model.distance(centre, layout[k].centre());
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
  std::vector<double> spend(model.limit.size());
  for (size_t t = 0; t < spend.size(); ++t) spend[t] = spend_in(model, plan, int(t));
  return model.overspend(spend.data());
}

double evaluate(const Model& model, const Rect* plan) {
  double total = 0;
  for (int t = 0; t < model.periods; ++t) {
    total += model.weight[t] * (handling_in(model, plan, t) + spend_in(model, plan, t));
  }
  return total;
}

}  // namespace dflpb::areas
