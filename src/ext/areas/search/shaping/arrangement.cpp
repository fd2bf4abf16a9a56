#include "areas/search/shaping/arrangement.hpp"

#include "areas/model/evaluate.hpp"

namespace dflpb::areas {

Arrangement::Arrangement(const Context& context, const Plan& plan, int most, Point focus)
    : context(context) {
  const Model& model = context.model;
  std::vector<Block> fixed;
  for (int i = 0; i < context.departments; ++i) {
    for (int t = 0; t < context.periods;) {
      const Rect& rect = plan[model.at(t, i)];
      const Span span{t, context.stay(plan, t, i).last};
      t = span.last + 1;
      if (rect.empty()) continue;
      const Shape shape = context.shape(i, span);
      const bool is_fixed = shape.fixed || (span.first == 0 && context.is_today(0, i, rect));
      (is_fixed ? fixed : blocks).push_back({{i, span, rect}, shape, shape.region_near(rect)});
    }
  }
  movable = size(), free = std::min(movable, most);
  if (free < movable) {
    std::stable_sort(blocks.begin(), blocks.end(), [&](const Block& a, const Block& b) {
      return model.distance(a.rect.centre(), focus) < model.distance(b.rect.centre(), focus);
    });
  }
  blocks.insert(blocks.end(), fixed.begin(), fixed.end());
  connect(plan);
  for (const Rect& rect : model.obstacles)
    blocks.push_back({{-1, context.horizon(), rect}, {}, {}});
}

void Arrangement::connect(const Plan& plan) {
  const Model& model = context.model;
  std::vector<int> block_at(model.plan_size(), -1);
  for (int b = 0; b < size(); ++b) {
    const Block& block = blocks[b];
    for (int t = block.span.first; t <= block.span.last; ++t)
      block_at[model.at(t, block.department)] = b;
  }
  const auto off_centre = [&](int b, End end) {
    return model.ends(blocks[b].department, Rect::around({}, blocks[b].rect.size))[end];
  };
  for (int b = 0; b < free; ++b) {
    const Span span = blocks[b].span;
    for (const Leg& leg : context.handling.legs(blocks[b].department)) {
      for (int t = span.first; t <= span.last; ++t) {
        const int other = block_at[model.at(t, leg.other)];
        if (other < 0) continue;
        const Span shared = span.within(blocks[other].span);
        const double flow = context.handling.flow(leg, shared);
        if (other > b && flow != 0) {
          const Point own = off_centre(b, leg.own_end), others = off_centre(other, leg.other_end);
          legs.push_back({b, other, flow, {own[0] - others[0], own[1] - others[1]}});
        }
        t = shared.last;
      }
    }
  }
  for (int t = 0; t < context.periods; ++t) other_spend.push_back(spend_in(model, plan.data(), t));
  for (int b = 0, count = size(); b < count; ++b) {
    const int i = blocks[b].department, t = blocks[b].span.first;
    const Rect* before = model.layout_before(plan.data(), t);
    const double rate = model.rate[model.at(t, i)];
    if (!before || before[i].empty() || rate == 0) continue;
    const int from = t > 0 ? block_at[model.at(t - 1, i)] : size();
    if (std::min(b, from) >= free) continue;
    if (t == 0) blocks.push_back({{i, {-1, -1}, before[i]}, {}, {}});
    moves.push_back({from, b, t, rate});
    other_spend[t] +=
        model.shift[model.at(t, i)] - model.move_cost(t, i, before[i], blocks[b].rect);
  }
}

void Arrangement::write_to(Plan& plan) const {
  for (int b = 0; b < free; ++b) {
    const Block& block = blocks[b];
    for (int t = block.span.first; t <= block.span.last; ++t) {
      plan[context.model.at(t, block.department)] = block.rect;
    }
  }
}

}  // namespace dflpb::areas
