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

void add_wish(const Context& context, const Stock& stock, const Shape& shape, Wish& wish) {
  const Model& model = context.model;
  const auto side = [&](double length) { return float((length + context.gap) / model.length()); };
  const Point least{shape.narrowest, shape.area / shape.widest};
  wish.shorter = std::max(wish.shorter, side(std::min(least[0], least[1])));
  if (shape.rigid) {
    const Point size = shape.size_at(shape.widest);
    wish.longer = side(std::max(size[0], size[1]));
    if (shape.narrowest == shape.widest && size[0] != size[1]) wish.long_axis = size[1] > size[0];
  }
  wish.goals.clear();
  if (shape.fixed) return wish.goals.push_back(goal_in({shape.bounds}, least, model.length()));
  for (const Region& region : regions_in_box(shape, stock.box)) {
    if (region.bounds != model.floor || region.draws())
      wish.goals.push_back(goal_in(region, least, model.length()));
  }
}

}  // namespace

Stage::Stage(const Context& context, const Stock& stock, Span span) {
  const Model& model = context.model;
  const double unit = context.cost_unit();
  const int first = span.first;
  rules.leaves.resize(stock.leaves(context));
  rules.sides = float(model.length() / context.side);
  rules.pull = float(kGoalPull * rules.sides / double(stock.stages.size()));
  std::vector<uint8_t> is_present(context.departments);
  for (const double own : leaf_areas(context, stock, span))
    area.push_back(float(own / stock.box.area()));
  for (int i = 0; i < context.departments; ++i) {
    for (int t = first; t <= span.last; ++t) {
      if (!model.present(t, i)) continue;
      add_wish(context, stock, context.shape(t, i), rules.leaves[i]);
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
  for (size_t k = 0; k < stock.obstacles.size(); ++k) {
    const Rect& obstacle = stock.obstacles[k];
    rules.leaves[context.departments + k].goals = {
        goal_in({obstacle}, obstacle.size, model.length())};
  }
  weight = float(model.weight[first]);
  limit = float(model.limit.empty() ? kInfinity : model.limit[first] / unit * (1 + kLimitRounding));
}

std::vector<LaneRect> today_in_lanes(const Context& context, const Stock& stock) {
  const Model& model = context.model;
  std::vector<LaneRect> today(model.initial.empty() ? 0 : stock.leaves(context));
  for (size_t i = 0; i < model.initial.size(); ++i) {
    for (int axis = 0; axis < 2; ++axis) {
      today[i].centre[axis].fill(float(model.initial[i].middle(axis) / model.length()));
      today[i].size[axis].fill(float(model.initial[i].size[axis] / model.length()));
    }
  }
  return today;
}

const Links& LinkTable::of(Span stages, Effort& effort) {
  const size_t count = stock_.stages.size();
  if (links_.empty() || kept_ > kMostLinks + double(context_.handling.count())) {
    links_.assign(count * count, {});
    kept_ = 0;
  }
  Links& links = links_[stages.first * count + stages.last];
  if (!links.first.empty()) return links;
  const Span span{stock_.stages[stages.first].first, stock_.stages[stages.last].last};
  const double scale = context_.model.length() / context_.cost_unit();
  for (int i = 0; i < context_.departments; ++i) {
    links.first.push_back(int(links.by_leaf.size()));
    for (const Leg& leg : context_.handling.legs(i)) {
      const FloatLeg link{i, leg.other, float(context_.handling.flow(leg, span) * scale)};
      if (link.flow == 0) continue;
      links.by_leaf.push_back(link);
      if (link.other < i) links.once.push_back(link);
    }
  }
  links.first.resize(stock_.leaves(context_) + 1, int(links.by_leaf.size()));
  kept_ += double(links.once.size());
  effort.add(2 * kTieWork * double(context_.handling.count()));
  return links;
}

}  // namespace dflpb::areas
