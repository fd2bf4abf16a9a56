#include "areas/search/slicing/stage.hpp"

namespace dflpb::areas {

using namespace settings;

namespace {

constexpr double kLimitRounding = 1e-6;  // spends are summed as floats

void draw_to(const Context& context, const Stock& stock, const Rect& zone, Point size, Wish& wish) {
  const double unit = context.model.length();
  const Point room{zone.size[0] - size[0], zone.size[1] - size[1]};
  wish.centres = cell_of<float>(Rect::around(zone.centre(), room), unit);
  wish.pull = float(kZonePull * unit / context.side / double(stock.stages.size()));
}

void add_wish(const Context& context, const Stock& stock, const Shape& shape, Wish& wish) {
  const Model& model = context.model;
  const auto side = [&](double length) {
    return float((length + model.clearance) / model.length());
  };
  const Point least{shape.narrowest, shape.area / shape.widest};
  wish.shorter = std::max(wish.shorter, side(std::min(least[0], least[1])));
  if (shape.rigid) {
    const Point size = shape.size_at(shape.widest);
    wish.longer = side(std::max(size[0], size[1]));
    if (shape.narrowest == shape.widest && size[0] != size[1]) wish.long_axis = size[1] > size[0];
  }
  if (shape.zone != model.floor) draw_to(context, stock, shape.zone, least, wish);
}

}  // namespace

Stage::Stage(const Context& context, const Stock& stock, Span span)
    : wishes(stock.leaves(context)) {
  const Model& model = context.model;
  const double unit = context.cost_unit();
  const int first = span.first;
  for (const double own : leaf_areas(context, stock, span))
    area.push_back(float(own / stock.box.area()));
  for (int i = 0; i < context.departments; ++i) {
    for (int t = first; t <= span.last; ++t) {
      if (model.present(t, i)) add_wish(context, stock, context.shape(t, i), wishes[i]);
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
    draw_to(context, stock, obstacle, obstacle.size, wishes[context.departments + k]);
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
  if (links_.empty() || kept_ > kMostLinks + double(context_.pairs())) {
    links_.assign(count * count, {});
    kept_ = 0;
  }
  Links& links = links_[stages.first * count + stages.last];
  if (!links.first.empty()) return links;
  const Span span{stock_.stages[stages.first].first, stock_.stages[stages.last].last};
  const double scale = context_.model.length() / context_.cost_unit();
  for (int i = 0; i < context_.departments; ++i) {
    links.first.push_back(int(links.by_leaf.size()));
    for (const Context::Tie& tie : context_.ties(i)) {
      const Link link{i, tie.other, float(context_.flow(tie, span) * scale)};
      if (link.flow == 0) continue;
      links.by_leaf.push_back(link);
      if (link.to < i) links.once.push_back(link);
    }
  }
  links.first.resize(stock_.leaves(context_) + 1, int(links.by_leaf.size()));
  kept_ += double(links.once.size());
  effort.add(2 * kTieWork * double(context_.pairs()));
  return links;
}

}  // namespace dflpb::areas
