#include "areas/model/rules.hpp"

#include "areas/model/evaluate.hpp"

namespace dflpb::areas {

namespace {

bool is_placed(const Rect& rect) {
  return rect.size[0] > 0 && rect.size[1] > 0 && std::isfinite(rect.end(0)) &&
         std::isfinite(rect.end(1));
}

// Calls broken(rule, excess, obstacle) for each rule that one rectangle breaks by itself.
template <class F>
void check_alone(const Model& model, int t, int i, const Rect& rect, F&& broken) {
  const double shorter = std::min(rect.size[0], rect.size[1]);
  const double longer = std::max(rect.size[0], rect.size[1]);
  if (!model.present(t, i)) {
    if (rect != Rect{}) broken("absent", longer, -1);
    return;
  }
  if (!is_placed(rect)) return broken("missing", kInfinity, -1);
  const double slack = model.slack();
  const auto check = [&](const char* rule, double excess, double allowed, int obstacle = -1) {
    if (excess > allowed) broken(rule, excess, obstacle);
  };
  check("floor", overhang(rect, model.floor), slack);
  if (model.rigid(i)) {
    const auto [width, height] = model.size[i];
    const double turned =
        model.rotate[i] ? difference(rect, {rect.corner, {height, width}}) : kInfinity;
    check("size", std::min(difference(rect, {rect.corner, {width, height}}), turned), slack);
  } else {
    const size_t at = model.at(t, i);
    const double area = model.area[at], aspect = model.max_aspect[at];
    check("area", (std::abs(rect.area() - area) - kTolerance * area) / (shorter + longer), 0);
    if (aspect < kInfinity)
      check("aspect", (longer - shorter * aspect * (1 + kTolerance)) / (1 + aspect), 0);
    check("side", model.min_side[at] - shorter, slack);
  }
  for (const auto& [rule, regions] : model.confinements[i])
    check(rule.c_str(), nearest_region(regions, rect).miss(rect), slack);
  for (size_t k = 0; k < model.obstacles.size(); ++k)
    check("obstacle", overlap(rect, model.obstacles[k]), slack, int(k));
}

}  // namespace

void find_faults(const Model& model, const Rect* plan,
                 const std::function<bool(const Fault&)>& hear) {
  const double slack = model.slack();
  bool heard = true;
  const auto broken = [&](const Fault& fault) { heard = heard && hear(fault); };
  std::vector<int> placed;
  for (int t = 0; t < model.periods; ++t) {
    const Rect* layout = plan + model.at(t, 0);
    placed.clear();
    for (int i = 0; heard && i < model.departments; ++i) {
      check_alone(model, t, i, layout[i], [&](const char* rule, double excess, int obstacle) {
        broken({rule, t, i, excess, -1, obstacle});
      });
      if (!model.present(t, i) || !is_placed(layout[i])) continue;
      for (const int k : placed) {
        const double depth = overlap(layout[i], layout[k]);
        if (depth > slack - model.clearance)
          broken({depth > slack ? "overlap" : "clearance", t, i, depth + model.clearance, k});
      }
      for (const auto& [rule, k, gap] : model.spacings[i]) {
        if (!std::binary_search(placed.begin(), placed.end(), k)) continue;
        const double excess = overlap(layout[i], layout[k]) + gap;
        if (excess > slack) broken({rule.c_str(), t, i, excess, k});
      }
      placed.push_back(i);
    }
  }
}

bool may_stand(const Model& model, int t, int i, const Rect& rect) {
  bool may = true;
  check_alone(model, t, i, rect, [&](const char*, double, int) { may = false; });
  return may;
}

bool is_feasible(const Model& model, const Rect* plan) {
  bool keeps = true;
  find_faults(model, plan, [&](const Fault&) { return keeps = false; });
  return keeps && overspend(model, plan) <= 0;
}

}  // namespace dflpb::areas
