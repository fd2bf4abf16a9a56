#include "areas/search/slicing/stage.hpp"

namespace dflpb::areas {

using namespace settings;

namespace {

constexpr double kLimitRounding = 1e-6;  // spends are summed as floats

// The region, for the cell of a rectangle of at least this size.
FloatRegion goal_in(Region region, Point size, double unit) {
  const Rect bounds = region.bounds;
  region.bounds =
      Rect::around(bounds.centre(), {bounds.size[0] - size[0], bounds.size[1] - size[1]});
  return {region, unit};
}

void add_limits(const Context& context, const TreeLeaves& leaves, const Shape& shape,
                ShapeLimits& limits) {
  const Model& model = context.model;
  const auto side = [&](double length) { return float((length + context.gap) / model.length()); };
  const Point least{shape.narrowest, shape.area / shape.widest};
  limits.shorter = std::max(limits.shorter, side(std::min(least[0], least[1])));
  if (shape.rigid) {
    const Point size = shape.size_at(shape.widest);
    limits.longer = side(std::max(size[0], size[1]));
    if (shape.narrowest == shape.widest && size[0] != size[1]) limits.long_axis = size[1] > size[0];
  }
  limits.goals.clear();
  if (shape.fixed) return limits.goals.push_back(goal_in({shape.bounds}, least, model.length()));
  for (const Region& region : regions_in_box(shape, leaves.box)) {
    if (region.bounds != model.floor || region.draws())
      limits.goals.push_back(goal_in(region, least, model.length()));
  }
}

}  // namespace

Stage::Stage(const Context& context, const TreeLeaves& leaves, Span span) {
  const Model& model = context.model;
  const double unit = context.cost_unit();
  const int first = span.first;
  rules.leaves.resize(leaves.count(context));
  rules.sides = float(model.length() / context.side);
  rules.pull = float(kGoalPull * rules.sides / double(leaves.stages.size()));
  std::vector<uint8_t> is_present(context.departments);
  for (const double own : leaf_areas(context, leaves, span))
    area.push_back(float(own / leaves.box.area()));
  for (int i = 0; i < context.departments; ++i) {
    for (int t = first; t <= span.last; ++t) {
      if (!model.present(t, i)) continue;
      add_limits(context, leaves, context.shape(t, i), rules.leaves[i]);
      is_present[i] = true;
    }
    for (const auto& [rule, k, gap] : model.spacings[i]) {
      if (is_present[i] && is_present[k])
        rules.gaps.push_back({i, k, float((gap - context.gap) / model.length())});
    }
    const bool is_there_today = !model.initial.empty() && !model.initial[i].empty();
    const bool was_there = first ? model.present(first - 1, i) : is_there_today;
    const bool is_there = model.present(first, i);
    const size_t at = model.at(first, i);
    move_costs.shift.push_back(float(was_there || is_there ? model.shift[at] / unit : 0));
    move_costs.rate.push_back(
        float(was_there && is_there ? model.rate[at] * model.length() / unit : 0));
  }
  for (size_t k = 0; k < leaves.obstacles.size(); ++k) {
    const Rect& obstacle = leaves.obstacles[k];
    rules.leaves[context.departments + k].goals = {
        goal_in({obstacle}, obstacle.size, model.length())};
  }
  weight = float(model.weight[first]);
  limit = float(model.limit.empty() ? kInfinity : model.limit[first] / unit * (1 + kLimitRounding));
}

std::vector<LaneRect> today_in_lanes(const Context& context, const TreeLeaves& leaves) {
  const Model& model = context.model;
  std::vector<LaneRect> today(model.initial.empty() ? 0 : leaves.count(context));
  for (size_t i = 0; i < model.initial.size(); ++i) {
    for (int axis = 0; axis < 2; ++axis) {
      today[i].centre[axis].fill(float(model.initial[i].middle(axis) / model.length()));
      today[i].size[axis].fill(float(model.initial[i].size[axis] / model.length()));
    }
  }
  return today;
}

const LegLists& LegTable::of(Span stages, Effort& effort) {
  const size_t count = leaves_.stages.size();
  if (legs_.empty() || kept_ > kMostLegs + double(context_.handling.count())) {
    legs_.assign(count * count, {});
    kept_ = 0;
  }
  LegLists& legs = legs_[stages.first * count + stages.last];
  if (!legs.first.empty()) return legs;
  const Span span{leaves_.stages[stages.first].first, leaves_.stages[stages.last].last};
  const double scale = context_.model.length() / context_.cost_unit();
  for (int i = 0; i < context_.departments; ++i) {
    legs.first.push_back(int(legs.by_leaf.size()));
    for (const Leg& leg : context_.handling.legs(i)) {
      const FloatLeg own{i, leg.other, float(context_.handling.flow(leg, span) * scale)};
      if (own.flow == 0) continue;
      legs.by_leaf.push_back(own);
      if (own.other < i) legs.once.push_back(own);
    }
  }
  legs.first.resize(leaves_.count(context_) + 1, int(legs.by_leaf.size()));
  kept_ += double(legs.once.size());
  effort.add(2 * kLegWork * double(context_.handling.count()));
  return legs;
}

}  // namespace dflpb::areas
