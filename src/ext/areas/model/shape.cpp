#include "areas/model/shape.hpp"

namespace dflpb::areas {

namespace {

Region common_region(const Region& a, const Region& b) {
  Region both{common_part(a.bounds, b.bounds)};
  for (int axis = 0; axis < 2; ++axis) {
    both.latest_start[axis] = std::min(a.latest_start[axis], b.latest_start[axis]);
    both.earliest_end[axis] = std::max(a.earliest_end[axis], b.earliest_end[axis]);
  }
  return both;
}

Rect hull(const Rect& a, const Rect& b) {
  const Point low{std::min(a.corner[0], b.corner[0]), std::min(a.corner[1], b.corner[1])};
  return {low, {std::max(a.end(0), b.end(0)) - low[0], std::max(a.end(1), b.end(1)) - low[1]}};
}

}  // namespace

std::vector<Region> common_regions(const Model& model, int i) {
  std::vector<Region> regions{{model.floor}};
  for (const auto& [rule, choices] : model.confinements[i]) {
    if (choices.size() == 1 && choices[0].is_exact()) return choices;
    std::vector<Region> narrower;
    for (const Region& choice : choices) {
      for (const Region& region : regions) {
        const Region both = common_region(choice, region);
        const bool has_room = both.bounds.size[0] > 0 && both.bounds.size[1] > 0;
        if (has_room && both.shortfall(both.bounds) <= model.slack()) narrower.push_back(both);
      }
    }
    if (!narrower.empty()) regions = std::move(narrower);
  }
  return regions;
}

Shape shape_of(const Model& model, int t, int i) {
  const size_t at = model.at(t, i);
  const std::vector<Region>& regions = model.regions[i];
  Shape shape;
  shape.area = model.area[at];
  shape.regions = &regions, shape.bounds = regions[0].bounds;
  shape.fixed = regions.size() == 1 && regions[0].is_exact();
  for (const Region& region : regions) {
    if (region.bounds != shape.bounds) shape.bounds = hull(shape.bounds, region.bounds);
    shape.draws |= !shape.fixed && region.draws();
  }
  if (!model.present(t, i)) return shape;
  const Point room = shape.bounds.size;
  shape.rigid = shape.fixed || model.rigid(i);
  if (shape.fixed) {
    shape.given = room;
    shape.narrowest = shape.widest = room[0];
  } else if (shape.rigid) {
    const auto [width, height] = shape.given = model.size[i];
    const auto fits = [&](double w, double h) {
      return std::max(w - room[0], h - room[1]) <= model.slack();
    };
    const double other = model.rotate[i] && fits(height, width) ? height : width;
    const double one = fits(width, height) ? width : other;
    shape.narrowest = std::min(one, other), shape.widest = std::max(one, other);
  } else {
    const double least = std::max(model.min_side[at], std::sqrt(shape.area / model.max_aspect[at]));
    shape.widest = least > 0 ? std::min(shape.area / least, room[0]) : room[0];
    shape.narrowest = std::min(std::max(least, shape.area / room[1]), shape.widest);
  }
  return shape;
}

}  // namespace dflpb::areas
