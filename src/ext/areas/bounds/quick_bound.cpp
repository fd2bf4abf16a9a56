#include "areas/bounds/quick_bound.hpp"

#include "areas/model/shape.hpp"

namespace dflpb::areas {

namespace {

// What is known of one department's rectangle in one period.
struct Leeway {
  Point shortest{}, longest{};  // its side along each axis
  Point low{}, high{};          // its centre
  // Of the rectangle widened by the clearance: the least area, and over the shapes that it may
  // take, the most by which its points lie from its centre on average.
  double area = 0, radius = 0;
};

// `stuck` is the department's rectangle, if that is known.
Leeway leeway_of(const Model& model, int t, int i, const Rect& stuck) {
  const Shape shape = shape_of(model, t, i);
  const bool is_free = stuck.empty();
  const Point narrow = is_free ? shape.size_at(shape.narrowest) : stuck.size;
  const Point wide = is_free ? shape.size_at(shape.widest) : stuck.size;
  const double half_perimeter =
      is_free && !shape.rigid ? 2 * std::sqrt(shape.area) : narrow[0] + narrow[1];
  Leeway leeway;
  for (int axis = 0; axis < 2; ++axis) {
    const double shortest = leeway.shortest[axis] = std::min(narrow[axis], wide[axis]);
    const double longest = leeway.longest[axis] = std::max(narrow[axis], wide[axis]);
    double &low = leeway.low[axis] = kInfinity, &high = leeway.high[axis] = -kInfinity;
    if (!is_free) {
      low = high = stuck.middle(axis);
      continue;
    }
    for (const auto& [bounds, start, end] : *shape.regions) {
      low = std::min(low, std::max(bounds.corner[axis] + shortest / 2, end[axis] - longest / 2));
      high = std::max(high, std::min(bounds.end(axis) - shortest / 2, start[axis] + longest / 2));
    }
  }
  const double gap = model.clearance;
  leeway.area = narrow[0] * narrow[1] + gap * (half_perimeter + gap);
  for (const Point& size : {narrow, wide}) {
    const double length = model.distance({size[0] + gap, size[1] + gap}, {});
    leeway.radius =
        std::max(leeway.radius, length / (model.distance.straight_line ? std::sqrt(12.0) : 4));
  }
  return leeway;
}

struct Pair {
  double nearest, farthest;  // of the two centres
  // The most by which the second's points lie further from the first's centre, on average, than
  // its own centre does.
  double spill;
};

Pair pair_of(const Model& model, const Leeway& a, const Leeway& b, double gap) {
  Point least, most;
  for (int axis = 0; axis < 2; ++axis) {
    least[axis] = std::max({0.0, a.low[axis] - b.high[axis], b.low[axis] - a.high[axis]});
    most[axis] = std::max(a.high[axis] - b.low[axis], b.high[axis] - a.low[axis]);
  }
  Pair pair{kInfinity, model.distance(most, {}), 0};
  for (int axis = 0; axis < 2; ++axis) {  // the one along which they are kept apart
    const double apart = (a.shortest[axis] + b.shortest[axis]) / 2 + gap;
    if (apart > most[axis] + 4 * model.slack()) continue;
    Point step = least;
    step[axis] = std::max(step[axis], std::min(apart, most[axis]));
    pair.nearest = std::min(pair.nearest, model.distance(step, {}));
    pair.spill = std::max(pair.spill, (b.longest[1 - axis] + model.clearance) / 4);
  }
  pair.nearest = std::min(pair.nearest, pair.farthest);  // where they cannot both be placed
  if (model.distance.straight_line)
    pair.spill = model.distance({pair.nearest, b.radius}, {}) - pair.nearest;
  return pair;
}

// The least integral of the distance from a point over any part of the floor with this area.
// Within a distance r lies at most a diamond or a disc, and at most 2r of the floor's length.
double least_moment(const Model& model, double area) {
  const double ball = model.distance.straight_line ? 3.141592653589794 : 2;
  const double side = std::min(model.floor.size[0], model.floor.size[1]) + model.clearance;
  const double inner = std::min(area, 4 * side * side / ball);
  return 2 * inner * std::sqrt(inner / ball) / 3 + (area - inner) * (area + inner) / (4 * side);
}

struct Neighbour {
  double density, area;  // flow for each unit of area
  Pair pair;
  int department;
};

// What crowding adds to the sum of flow times nearest distance. That sum is split into layers, each
// of which weighs the densest few neighbours by area alone, and those need room around the centre.
double crowding(const Model& model, const Leeway& own, std::vector<Neighbour>& neighbours) {
  std::sort(neighbours.begin(), neighbours.end(), [](const Neighbour& a, const Neighbour& b) {
    return a.density > b.density || (a.density == b.density && a.department < b.department);
  });
  double extra = 0, area = 0, counted = 0;
  for (size_t k = 0; k < neighbours.size(); ++k) {
    const Neighbour& one = neighbours[k];
    area += one.area;
    counted += one.area * (one.pair.nearest + one.pair.spill);
    const double moment = std::max(least_moment(model, area),
                                   least_moment(model, area + own.area) - own.area * own.radius);
    const double layer = one.density - (k + 1 < neighbours.size() ? neighbours[k + 1].density : 0);
    if (moment > counted) extra += layer * (moment - counted);
  }
  return extra;
}

// Two ends may meet, so only the negative flows count, each across the whole floor.
double least_between_any_ends(const Model& model) {
  double total = 0;
  for (size_t at = 0; at < model.plan_size() * model.departments; ++at)
    total +=
        model.weight[at / model.departments / model.departments] * std::min(model.flow[at], 0.0);
  return total * model.distance(model.floor.size, {});
}

}  // namespace

double least_handling(Monitor& monitor) {
  const Model& model = monitor.model();
  if (!model.has_ends_at_centres()) return least_between_any_ends(model);
  const int n = model.departments;
  // Today's rectangles, for as long as the budget cannot pay for a move.
  std::vector<Rect> stuck = model.limit.empty() ? std::vector<Rect>() : model.initial;
  stuck.resize(n);
  std::vector<Leeway> leeway(n);
  std::vector<Neighbour> neighbours;
  double total = 0;
  for (int t = 0; t < model.periods; ++t) {
    for (int i = 0; i < n; ++i) {
      if (!stuck[i].empty() && model.shift[model.at(t, i)] <= model.limit[t]) stuck[i] = {};
      if (!model.present(t, i)) continue;
      leeway[i] = leeway_of(model, t, i, stuck[i]);
    }
    double handling = 0;
    for (int i = 0; i < n; ++i) {
      if (!model.present(t, i)) continue;
      neighbours.clear();
      for (int k = 0; k < n; ++k) {
        // Each of the two departments answers for half of what flows between them.
        const double out = model.flow[model.at(t, i) * n + k];
        const double flow = (out + model.flow[model.at(t, k) * n + i]) / 2;
        if (k == i || flow == 0 || !model.present(t, k)) continue;
        const Pair pair = pair_of(model, leeway[i], leeway[k], model.gap(i, k));
        handling += flow * (flow > 0 ? pair.nearest : pair.farthest);
        const double density = flow / leeway[k].area;
        if (density > 0 && std::isfinite(density)) {
          neighbours.push_back({density, leeway[k].area, pair, k});
        }
      }
      if (!monitor.stopped()) handling += crowding(model, leeway[i], neighbours);
    }
    total += model.weight[t] * handling;
  }
  return total;
}

}  // namespace dflpb::areas
