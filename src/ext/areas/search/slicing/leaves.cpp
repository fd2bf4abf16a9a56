#include "areas/search/slicing/leaves.hpp"

#include <numeric>

#include "areas/search/annealing.hpp"

namespace dflpb::areas {

using namespace settings;

namespace {

constexpr double kAbsentArea = 1e-14;  // of the floor; a leaf must have some

// The most that department i takes during a span, with half the gap all round.
double room_for(const Context& context, int i, Span span) {
  const Model& model = context.model;
  double area = 0;
  for (int t = span.first; t <= span.last; ++t) area = std::max(area, model.area[model.at(t, i)]);
  if (area == 0) return kAbsentArea * model.floor.area();
  const double sides = model.rigid(i) ? model.size[i][0] + model.size[i][1] : 2 * std::sqrt(area);
  return area + context.gap * (sides + context.gap);
}

double room_for_all(const Context& context, Span span) {
  double room = 0;
  for (int i = 0; i < context.departments; ++i) room += room_for(context, i, span);
  return room;
}

Rect widened_floor(const Context& context) {
  const Model& model = context.model;
  const auto [width, height] = model.floor.size;
  return Rect::around(model.floor.centre(), {width + context.gap, height + context.gap});
}

// Whether each department can be given its largest area throughout the span.
bool has_room_to_reserve(const Context& context, Span span) {
  const Model& model = context.model;
  const double needed = room_for_all(context, span) / (1 + kTolerance);
  return needed <= room_for_all(context, {span.last, span.last}) ||
         needed <= widened_floor(context).area() - (model.floor.area() - context.free_area);
}

// The part of the floor that holds so much area. Shapes near the floor's or a square are likeliest.
Rect draw_box(const Context& context, const Rect& floor, double area, Random& random) {
  const double like_floor = portable_power(floor.size[0] / floor.size[1], random.uniform());
  const double aspect = like_floor * portable_power(kBoxAspect, 2 * random.uniform() - 1);
  const double width =
      std::min(std::max(std::sqrt(area * aspect), area / floor.size[1]), floor.size[0]);
  Rect box = Rect::around(floor.centre(), {width, area / width});
  for (int axis = 0; axis < 2 && !context.may_slide(); ++axis) {
    box.corner[axis] += (floor.size[axis] - box.size[axis]) * (random.below(3) - 1) / 2;
  }
  return box;
}

TreeLeaves draw_leaves(const Context& context, Random& random) {
  const Model& model = context.model;
  TreeLeaves leaves;
  double needed = 0;
  for (int t = 0; t < context.periods; t = leaves.stages.back().last + 1) {
    Span stage{t, t};
    while (stage.last + 1 < context.periods && has_room_to_reserve(context, {t, stage.last + 1})) {
      ++stage.last;
    }
    leaves.stages.push_back(stage);
    needed = std::max(needed, room_for_all(context, stage));
  }
  leaves.box = widened_floor(context);
  const double spare = leaves.box.area() - needed;
  if (context.is_rigidly_full()) return leaves;

  if (spare > 0 && chance(random, context.plain && !context.is_full() ? kBoxedIfPlain : kBoxed)) {
    const double blocked = model.floor.area() / context.free_area;
    const double area = needed * blocked + (context.plain ? 0 : spare * random.uniform() / 2);
    leaves.box = draw_box(context, leaves.box, std::min(area, leaves.box.area()), random);
    return leaves;
  }
  double empty = spare;
  for (const Rect& obstacle : context.obstacles) {
    const bool is_large = obstacle.area() >= kLeastObstacle * context.side * context.side;
    if (!is_large || !context.uses(ChangeKind::kSliceObstacles)) continue;
    leaves.obstacles.push_back(obstacle);
    empty -= obstacle.area();
  }
  // What the fillers leave is shared among all cells, which eases the shapes.
  empty *= std::min(1.0, 2 * random.uniform()) * context.uses(ChangeKind::kSliceFillers);
  for (int count = random.below(kMostFillers + 1); count > 0 && empty > 0; --count) {
    leaves.fillers.push_back(count > 1 ? empty * (0.5 + random.uniform()) / count : empty);
    empty -= leaves.fillers.back();
  }
  return leaves;
}

// Halves the leaves' area along the longer side of each cell, in their order.
void grow(const int* leaves, int count, const std::vector<double>& areas, Point size,
          std::vector<int>& items) {
  if (count == 1) return items.push_back(*leaves);
  const int axis = size[1] > size[0];
  double low = areas[*leaves], total = 0;
  for (int k = 0; k < count; ++k) total += areas[leaves[k]];
  int half = 1;
  while (half < count - 1 && 2 * low + areas[leaves[half]] < total) low += areas[leaves[half++]];
  Point below = size, above = size;
  below[axis] *= low / total, above[axis] -= below[axis];
  items.push_back(Tree::cut_along(axis));
  grow(leaves, half, areas, below, items);
  grow(leaves + half, count - half, areas, above, items);
}

}  // namespace

Sliced draw_tiling(const Context& context, Random& random) {
  const TreeLeaves leaves = draw_leaves(context, random);
  const std::vector<double> areas = leaf_areas(context, leaves, leaves.stages[0]);
  std::vector<int> order(areas.size()), items;
  std::iota(order.begin(), order.end(), 0);
  random.shuffle(order.data(), int(order.size()));
  std::stable_sort(order.begin(), order.end(), [&](int a, int b) { return areas[a] > areas[b]; });
  grow(order.data(), int(order.size()), areas, leaves.box.size, items);
  return {leaves, std::vector<Tree>(leaves.stages.size(), Tree(std::move(items)))};
}

void split_stages(const Context& context, Sliced& sliced, Random& random) {
  const Sliced whole = sliced;
  sliced.leaves.stages.clear(), sliced.trees.clear();
  const double share = double(kMostStages) / context.periods;
  for (size_t s = 0; s < whole.trees.size(); ++s) {
    const Span stage = whole.leaves.stages[s];
    for (int t = stage.first; t <= stage.last; ++t) {
      if (t == stage.first || (context.may_spend(t) && chance(random, share))) {
        sliced.leaves.stages.push_back({t, t});
        sliced.trees.push_back(whole.trees[s]);
      }
      sliced.leaves.stages.back().last = t;
    }
  }
}

std::vector<double> leaf_areas(const Context& context, const TreeLeaves& leaves, Span stage) {
  // With the same areas in every stage, an arrival leaves all other cells as they are.
  if (has_room_to_reserve(context, context.horizon())) stage = context.horizon();
  std::vector<double> areas;
  for (int i = 0; i < context.departments; ++i) areas.push_back(room_for(context, i, stage));
  for (const Rect& obstacle : leaves.obstacles) areas.push_back(obstacle.area());
  areas.insert(areas.end(), leaves.fillers.begin(), leaves.fillers.end());
  return areas;
}

std::vector<Region> regions_in_box(const Shape& shape, const Rect& box) {
  std::vector<Region> regions = *shape.regions;
  for (auto& [bounds, latest_start, earliest_end] : regions) {
    for (int axis = 0; axis < 2; ++axis) {
      latest_start[axis] = std::max(latest_start[axis], box.corner[axis]);
      earliest_end[axis] = std::min(earliest_end[axis], box.end(axis));
    }
  }
  return regions;
}

Plan plan_from(const Context& context, const Sliced& sliced) {
  const Model& model = context.model;
  const auto& [leaves, trees] = sliced;
  Plan plan(model.plan_size());
  for (size_t s = 0; s < trees.size(); ++s) {
    const Tree& tree = trees[s];
    const Span stage = leaves.stages[s];
    std::vector<double> areas(tree.nodes());
    std::vector<Cell<double>> cells(tree.nodes(), cell_of<double>(leaves.box, 1));
    divide(tree, 0, leaf_areas(context, leaves, stage).data(), areas.data(), cells.data());
    for (int t = stage.first; t <= stage.last; ++t) {
      const Rect* before = model.layout_before(plan.data(), t);
      for (int i = 0; i < context.departments; ++i) {
        if (!model.present(t, i)) continue;
        const auto [x, y] = cells[tree.node_of(i)];
        const Rect cell{{x[0], y[0]}, {x[1] - x[0], y[1] - y[0]}};
        const Shape shape = context.shape(i, context.life(t, i));
        const Point inner{std::max(cell.size[0] - context.gap, context.rounding),
                          std::max(cell.size[1] - context.gap, context.rounding)};
        Rect rect =
            shape.fixed ? shape.bounds : Rect::around(cell.centre(), shape.size_like(inner));
        if (!shape.rigid && difference(rect, cell) <= context.rounding) rect = cell;
        if (shape.draws) {
          const std::vector<Region> regions = regions_in_box(shape, leaves.box);
          rect = model.regions[i][&nearest_region(regions, cell) - regions.data()].slide_in(rect);
        }
        plan[model.at(t, i)] = before && !model.moves(before[i], rect) ? before[i] : rect;
      }
    }
  }
  return plan;
}

}  // namespace dflpb::areas
