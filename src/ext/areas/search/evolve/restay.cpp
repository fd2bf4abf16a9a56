#include "areas/search/evolve/restay.hpp"

#include "areas/model/rules.hpp"
#include "areas/search/annealing.hpp"

namespace dflpb::areas {

using namespace settings;

namespace {

void restay_one(const Context& context, Plan& plan, int t, int i, int dice, Random& random) {
  const Model& model = context.model;
  Rect rect = plan[model.at(t, i)];
  if (rect.empty() || context.is_fixed(i)) return;
  const Span life = context.life(t, i);
  Span span = context.stay(plan, t, i);
  const Rect* before = model.layout_before(plan.data(), span.first);
  const bool may_go_back =
      span.first > life.first ||
      (before && span.first == 0 && before[i] != rect && context.is_today(span.last, i, before[i]));
  if (dice == 0 && may_go_back) {
    rect = before[i];
    if (random.below(2)) span.last = t;
  } else if (dice == 1 && span.last < life.last) {
    rect = plan[model.at(span.last + 1, i)];
    if (random.below(2)) span.first = t;
  } else {
    rect.corner[0] += 4 * model.slack();
    span.first = t;
  }
  for (int u = span.first; u <= span.last; ++u) plan[model.at(u, i)] = rect;
}

}  // namespace

Point restay(const Context& context, Plan& plan, Random& random) {
  const Model& model = context.model;
  const int t = random.below(context.periods);
  int i = random.below(context.departments);
  const Point focus = plan[model.at(t, i)].centre();
  const int dice = random.below(4);
  do {
    restay_one(context, plan, t, i, dice, random);
    const int former = i;
    double least = kInfinity;
    for (int tries = 1 + int(context.departments * kRestayLook); tries > 0; --tries) {
      const int k = random.below(context.departments);
      const double distance = model.distance(focus, plan[model.at(t, k)].centre());
      if (k != former && distance < least) least = distance, i = k;
    }
  } while (chance(random, kRestayMore));
  return focus;
}

void drop_anywhere(const Context& context, Plan& plan, Random& random) {
  const Model& model = context.model;
  for (int i = 0; i < context.departments; ++i) {
    for (int t = 0; t < context.periods; ++t) {
      Rect& rect = plan[model.at(t, i)];
      if (!model.present(t, i) || may_stand(model, t, i, rect)) continue;
      const Span life = context.life(t, i);
      const Shape shape = context.shape(i, life);
      const Rect* before = model.layout_before(plan.data(), t);
      if (t > life.first) {
        rect = before[i];
        continue;
      }
      Rect like = rect.empty() && before ? before[i] : rect;
      if (like.empty()) {
        like = Rect::around({}, {context.side, context.side});
        for (int axis = 0; axis < 2; ++axis)
          like.corner[axis] +=
              shape.bounds.corner[axis] + shape.bounds.size[axis] * random.uniform();
      }
      rect = shape.fixed ? shape.bounds : shape.place(like.centre(), shape.size_like(like.size));
    }
  }
}

}  // namespace dflpb::areas
