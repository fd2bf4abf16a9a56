#include "areas/search/context.hpp"

#include "areas/model/rules.hpp"
#include "areas/search/settings.hpp"

namespace dflpb::areas {

namespace {

// Counts each spot once, where rectangles overlap.
double covered_area(std::vector<Rect> rects) {
  std::vector<double> edges;
  for (const Rect& rect : rects) edges.insert(edges.end(), {rect.corner[0], rect.end(0)});
  std::sort(edges.begin(), edges.end());
  std::stable_sort(rects.begin(), rects.end(),
                   [](const Rect& a, const Rect& b) { return a.corner[1] < b.corner[1]; });
  double area = 0;
  for (size_t k = 1; k < edges.size(); ++k) {
    double top = 0;
    for (const Rect& rect : rects) {
      if (rect.corner[0] > edges[k - 1] || rect.end(0) < edges[k] || rect.end(1) <= top) continue;
      area += (edges[k] - edges[k - 1]) * (rect.end(1) - std::max(top, rect.corner[1]));
      top = rect.end(1);
    }
  }
  return area;
}

}  // namespace

Context::Context(const Model& model, const RecipeLog& log)
    : model(model),
      departments(model.departments),
      periods(model.periods),
      handling(model),
      gap(model.clearance),
      rounding(settings::kRounding * model.length()),
      life_(model.plan_size()) {
  double all_areas = 0, present = 0;
  for (const Rect& obstacle : model.obstacles) {
    if (overlap(obstacle, model.floor) > 0) obstacles.push_back(common_part(obstacle, model.floor));
  }
  free_area = std::max(model.floor.area() - covered_area(obstacles), rounding * rounding);
  plain = gap == 0 && model.obstacles.empty();
  for (int t = 0; t < periods; ++t) {
    double taken = 0;
    for (int i = 0; i < departments; ++i) {
      const size_t at = model.at(t, i);
      const double area = model.area[at];
      shapes_.push_back(shape_in(t, i));
      may_keep_today_.push_back(!model.initial.empty() && may_stand(model, t, i, model.initial[i]));
      const int first = t > 0 ? life(t - 1, i).first : 0;
      const bool keeps = std::abs(area - model.area[model.at(first, i)]) <= area * kTolerance / 2;
      life_[at] = {keeps ? first : t, t};
      taken += area, present += area > 0;
      plain = plain && !shapes_[at].rigid && shapes_[at].bounds == model.floor;
    }
    fill = std::max(fill, taken / std::max(free_area, taken));
    all_areas += taken;
  }
  for (int t = periods - 2; t >= 0; --t) {
    for (int i = 0; i < departments; ++i) {
      if (life(t + 1, i).first <= t) life_[model.at(t, i)].last = life(t + 1, i).last;
    }
  }
  side = present ? std::sqrt(all_areas / present) : model.length();
  for (size_t at = 0; at < model.plan_size(); ++at)
    move_cost += model.shift[at] + model.rate[at] * side;
  move_cost = move_cost > 0 ? move_cost / double(model.plan_size()) : 1;
  for (int i = 0; i < departments; ++i) {
    const auto areas = model.area.begin();
    if (areas[i] > 0)
      twins += 2.0 * double(std::count(areas, areas + i, areas[i])) / departments / departments;
  }
  weigh_flows();
  find_first_free_period();
  choose_parts(log);
}

void Context::choose_parts(const RecipeLog& log) {
  if (!model.has_ends_at_centres()) demands |= kEndsOffCentre;
  for (int i = 0; i < departments; ++i) {
    if (!model.spacings[i].empty()) demands |= kSpacings;
    if (shapes_[i].draws) demands |= kDrawingRegions;
  }
  for (size_t k = 0; k < kRecipes.size(); ++k)
    recipes_ |= (log.uses(kRecipes[k].name) && !(demands & ~kRecipes[k].supports)) << k;
  for (size_t k = 0; k < kChangeNames.size(); ++k) changes_ |= log.uses(kChangeNames[k]) << k;
}

void Context::find_first_free_period() {
  const auto affords_all = [&](int t) {
    double spend = 0;
    for (int i = 0; i < departments; ++i) {
      const size_t at = model.at(t, i);
      if (model.present(t, i) && !is_fixed(i)) spend += model.shift[at] + model.rate[at] * side;
    }
    return spend <= model.limit[t];
  };
  if (model.initial.empty() || model.limit.empty()) return;
  while (first_free_period < periods && !affords_all(first_free_period)) ++first_free_period;
}

bool Context::may_spend(int t) const {
  const auto shifts = model.shift.begin() + model.at(t, 0);
  return model.limit.empty() || *std::min_element(shifts, shifts + departments) <= model.limit[t];
}

// A fixed department that stands in its place today, but for rounding, keeps today's numbers.
Shape Context::shape_in(int t, int i) const {
  Shape shape = shape_of(model, t, i);
  if (shape.fixed && !model.initial.empty() && !model.moves(model.initial[i], shape.bounds) &&
      may_stand(model, t, i, model.initial[i])) {
    shape.bounds = model.initial[i], shape.given = shape.bounds.size;
    shape.narrowest = shape.widest = shape.given[0];
  }
  return shape;
}

Shape Context::shape(int i, Span span) const {
  Shape shape = shapes_[model.at(span.first, i)];
  for (int t = span.first + 1; t <= span.last && !shape.rigid; ++t) {
    const Shape& later = shapes_[model.at(t, i)];
    shape.widest = std::min(shape.widest, later.widest);
    shape.narrowest = std::min(std::max(shape.narrowest, later.narrowest), shape.widest);
  }
  return shape;
}

void Context::weigh_flows() {
  double norms = 0;
  for (int i = 0; i < departments; ++i) {
    double squares = 0;
    for (const Leg& leg : handling.legs(i)) {
      for (int t = 0; t < periods; ++t) pull += std::abs(handling.flow(leg, {t, t})) / departments;
      squares += handling.flow(leg, horizon()) * handling.flow(leg, horizon());
    }
    norms += std::sqrt(squares) / departments;
  }
  if (norms > 0) unevenness = norms / pull / settings::kUsualUnevenness;
  // Without flows, any unit of cost serves; a move gives one of the right order.
  if (pull == 0) pull = move_cost / side;
}

}  // namespace dflpb::areas
