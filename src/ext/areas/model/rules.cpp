#include "areas/model/rules.hpp"

#include "areas/model/evaluate.hpp"

namespace dflpb::areas {

namespace {

bool is_placed(const Rect& rect) {
  return rect.size[0] > 0 && rect.size[1] > 0 && std::isfinite(rect.end(0)) &&
         std::isfinite(rect.end(1));
}

bool has_size(const Model& model, const Rect& rect, double width, double height) {
  return !model.moves(rect, {rect.corner, {width, height}});
}

// Calls broken(rule, other) for each rule that one rectangle breaks by itself.
template <class F>
void check_alone(const Model& model, int t, int i, const Rect& rect, F&& broken) {
  if (!model.present(t, i)) {
    if (rect != Rect{}) broken(Rule::kAbsent, -1);
    return;
  }
  if (!is_placed(rect)) return broken(Rule::kMissing, -1);
  const double slack = model.slack();
  if (overhang(rect, model.floor) > slack) broken(Rule::kFloor, -1);
  if (model.rigid(i)) {
    const auto [width, height] = model.size[i];
    const bool turned = model.rotate[i] && has_size(model, rect, height, width);
    if (!turned && !has_size(model, rect, width, height)) broken(Rule::kSize, -1);
  } else {
    const size_t at = model.at(t, i);
    const auto [shorter, longer] = std::minmax(rect.size[0], rect.size[1]);
    const double area = model.area[at];
    if (std::abs(rect.area() - area) > kTolerance * area) broken(Rule::kArea, -1);
    if (longer > shorter * model.max_aspect[at] * (1 + kTolerance)) broken(Rule::kAspect, -1);
    if (shorter < model.min_side[at] - slack) broken(Rule::kSide, -1);
  }
  const Rect &pin = model.pin[i], &zone = model.zone[i];
  if (!pin.empty() && std::max(overhang(rect, pin), overhang(pin, rect)) > slack) {
    broken(Rule::kPin, -1);
  }
  if (!zone.empty() && overhang(rect, zone) > slack) broken(Rule::kZone, -1);
  for (size_t k = 0; k < model.obstacles.size(); ++k) {
    if (overlap(rect, model.obstacles[k]) > slack) broken(Rule::kObstacle, int(k));
  }
}

}  // namespace

void find_faults(const Model& model, const Rect* plan,
                 const std::function<bool(const Fault&)>& hear) {
  bool heard = true;
  std::vector<int> placed;
  for (int t = 0; t < model.periods; ++t) {
    const Rect* layout = plan + model.at(t, 0);
    placed.clear();
    for (int i = 0; heard && i < model.departments; ++i) {
      const auto broken = [&](Rule rule, int other) { heard = heard && hear({rule, t, i, other}); };
      check_alone(model, t, i, layout[i], broken);
      if (!model.present(t, i) || !is_placed(layout[i])) continue;
      for (const int k : placed) {
        if (!too_close(model, layout[i], layout[k])) continue;
        const bool overlaps = overlap(layout[i], layout[k]) > model.slack();
        broken(overlaps ? Rule::kOverlap : Rule::kClearance, k);
      }
      placed.push_back(i);
    }
  }
}

bool may_stand(const Model& model, int t, int i, const Rect& rect) {
  bool may = true;
  check_alone(model, t, i, rect, [&](Rule, int) { may = false; });
  return may;
}

bool is_feasible(const Model& model, const Rect* plan) {
  bool keeps = true;
  find_faults(model, plan, [&](const Fault&) { return keeps = false; });
  return keeps && overspend(model, plan) <= 0;
}

}  // namespace dflpb::areas
