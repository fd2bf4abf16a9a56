#include "areas/search/jostling/overlap_table.hpp"

namespace dflpb::areas {

OverlapTable::OverlapTable(const Context& context, const Plan& plan)
    : scale(1 / context.side),
      departments(context.departments),
      width((departments + int(context.obstacles.size()) + kLanes - 1) / kLanes),
      distance(context.model.distance),
      groups(size_t(context.periods) * width),
      flows(plan.size() * width),
      gaps(size_t(departments) * width) {
  const Model& model = context.model;
  for (int i = 0; i < departments; ++i) {
    for (int k = 0; k < departments; ++k)
      gaps[i * width + k / kLanes][k % kLanes] = float(model.gap(i, k) * scale);
  }
  for (int t = 0; t < context.periods; ++t) {
    const auto add = [&](int i, const Rect& rect, double pull) {
      put({t, t}, i, body_of(rect));
      const double own = (1 + settings::kFirmByPull * pull) / (1 + settings::kFirmByPull);
      firmness(t, i) = float(std::sqrt(own / context.periods));
    };
    for (int i = 0; i < departments; ++i) {
      double pull = 0;
      for (const Leg& leg : context.handling.legs(i)) {
        const double flow = context.handling.flow(leg, {t, t}) / context.pull;
        flows[model.at(t, i) * width + leg.other / kLanes][leg.other % kLanes] = float(flow);
        pull += std::abs(flow) * context.periods;
      }
      if (model.present(t, i)) add(i, plan[model.at(t, i)], pull);
    }
    int number = departments;
    for (const Rect& obstacle : context.obstacles) add(number++, obstacle, 1);
  }
}

}  // namespace dflpb::areas
