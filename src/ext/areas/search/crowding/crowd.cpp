#include "areas/search/crowding/crowd.hpp"

namespace dflpb::areas {

Crowd::Crowd(const Context& context, const Plan& plan)
    : scale(1 / context.side),
      clearance(context.model.clearance),
      departments(context.departments),
      width((departments + int(context.obstacles.size()) + kLanes - 1) / kLanes),
      straight(context.model.straight_line),
      groups(size_t(context.periods) * width),
      flows(plan.size() * width) {
  const Model& model = context.model;
  for (int t = 0; t < context.periods; ++t) {
    const auto add = [&](int i, const Rect& rect, double pull) {
      put({t, t}, i, body_of(rect));
      const double own = (1 + settings::kFirmByPull * pull) / (1 + settings::kFirmByPull);
      firmness(t, i) = float(std::sqrt(own / context.periods));
    };
    for (int i = 0; i < departments; ++i) {
      double pull = 0;
      for (const Context::Tie& tie : context.ties(i)) {
        const double flow = context.flow(tie, {t, t}) / context.pull;
        flows[model.at(t, i) * width + tie.other / kLanes][tie.other % kLanes] = float(flow);
        pull += std::abs(flow) * context.periods;
      }
      if (model.present(t, i)) add(i, plan[model.at(t, i)], pull);
    }
    int number = departments;
    for (const Rect& obstacle : context.obstacles) {
      const Point size{obstacle.size[0] - 2 * clearance, obstacle.size[1] - 2 * clearance};
      add(number++, Rect::around(obstacle.centre(), size), 1);
    }
  }
}

}  // namespace dflpb::areas
