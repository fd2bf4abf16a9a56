#include "areas/search/context.hpp"

#include "areas/model/rules.hpp"
#include "areas/search/settings.hpp"

namespace dflpb::areas {

namespace {

Rect common_part(const Rect& a, const Rect& b) {
  if (overhang(a, b) <= 0) return a;
  return {{std::max(a.corner[0], b.corner[0]), std::max(a.corner[1], b.corner[1])},
          {shared_length(a, b, 0), shared_length(a, b, 1)}};
}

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
      rounding(settings::kRounding * model.length()),
      life_(model.plan_size()),
      ties_(departments) {
  for (size_t k = 0; k < kRecipeNames.size(); ++k) recipes_ |= log.uses(kRecipeNames[k]) << k;
  for (size_t k = 0; k < kChangeNames.size(); ++k) changes_ |= log.uses(kChangeNames[k]) << k;
  double all_areas = 0, present = 0;
  for (const Rect& obstacle : model.obstacles) {
    if (overlap(obstacle, model.floor) > 0) obstacles.push_back(common_part(obstacle, model.floor));
  }
  free_area = std::max(model.floor.area() - covered_area(obstacles), rounding * rounding);
  plain = model.clearance == 0 && model.obstacles.empty();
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
      plain = plain && !model.rigid(i) && model.pin[i].empty() && model.zone[i].empty();
      by_way = by_way || model.rate[at] > 0;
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
  find_ties();
  find_first_free_period();
}

void Context::find_first_free_period() {
  const auto affords_all = [&](int t) {
    double spend = 0;
    for (int i = 0; i < departments; ++i) {
      const size_t at = model.at(t, i);
      if (model.present(t, i) && model.pin[i].empty())
        spend += model.shift[at] + model.rate[at] * side;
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

Shape Context::shape_in(int t, int i) const {
  const size_t at = model.at(t, i);
  Shape shape;
  shape.area = model.area[at];
  shape.zone = model.zone[i].empty() ? model.floor : common_part(model.zone[i], model.floor);
  if (!model.present(t, i)) return shape;
  const Point room = shape.zone.size;
  if (!model.pin[i].empty()) {
    const bool is_there = !model.initial.empty() && !model.moves(model.initial[i], model.pin[i]) &&
                          may_stand(model, t, i, model.initial[i]);
    shape.zone = is_there ? model.initial[i] : model.pin[i];
    shape.rigid = shape.pinned = true;
    shape.given = shape.zone.size;
    shape.narrowest = shape.widest = shape.given[0];
  } else if (model.rigid(i)) {
    const auto [width, height] = shape.given = model.size[i];
    const auto fits = [&](double w, double h) {
      return std::max(w - room[0], h - room[1]) <= model.slack();
    };
    const double other = model.rotate[i] && fits(height, width) ? height : width;
    const double one = fits(width, height) ? width : other;
    shape.rigid = true;
    shape.narrowest = std::min(one, other), shape.widest = std::max(one, other);
  } else {
    const double least = std::max(model.min_side[at], std::sqrt(shape.area / model.max_aspect[at]));
    shape.widest = least > 0 ? std::min(shape.area / least, room[0]) : room[0];
    shape.narrowest = std::min(std::max(least, shape.area / room[1]), shape.widest);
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

void Context::find_ties() {
  std::vector<double> until(periods + 1);
  for (int i = 0; i < departments; ++i) {
    for (int k = 0; k < i; ++k) {
      double magnitude = 0;
      for (int t = 0; t < periods; ++t) {
        const double both_ways = model.flow[model.at(t, i) * departments + k] +
                                 model.flow[model.at(t, k) * departments + i];
        until[t + 1] = until[t] + model.weight[t] * both_ways;
        magnitude += model.weight[t] * std::abs(both_ways);
      }
      if (magnitude == 0) continue;
      const int pair = int(pairs());
      ties_[i].push_back({k, pair});
      ties_[k].push_back({i, pair});
      flow_until_.insert(flow_until_.end(), until.begin(), until.end());
      pull += 2 * magnitude / departments;
    }
  }
  double norms = 0;
  for (const auto& ties : ties_) {
    double squares = 0;
    for (const Tie& tie : ties) squares += flow(tie, horizon()) * flow(tie, horizon());
    norms += std::sqrt(squares) / departments;
  }
  if (norms > 0) unevenness = norms / pull / settings::kUsualUnevenness;
  // Without flows, any unit of cost serves; a move gives one of the right order.
  if (pull == 0) pull = move_cost / side;
}

}  // namespace dflpb::areas
