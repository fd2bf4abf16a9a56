#include "areas/search/slicing/retrace.hpp"

#include <numeric>

#include "areas/search/annealing.hpp"

namespace dflpb::areas {

namespace {

struct Piece {
  int leaf;
  Rect rect;
};

class Retracer {
 public:
  Retracer(const Context& context, uint64_t salt) : slack_(context.model.slack()), salt_(salt) {}

  Tree run(std::vector<Piece> pieces) {
    items_.clear();
    part(pieces.data(), int(pieces.size()));
    return Tree(items_);
  }

 private:
  static void sort_along(int axis, Piece* pieces, int count) {
    std::sort(pieces, pieces + count, [&](const Piece& a, const Piece& b) {
      return std::pair(a.rect.middle(axis), a.leaf) < std::pair(b.rect.middle(axis), b.leaf);
    });
  }

  // Among equal cuts the salt chooses, by those on either side, and so alike in every period.
  void part(Piece* pieces, int count) {
    if (count == 1) return items_.push_back(pieces->leaf);
    std::tuple<double, uint64_t, int, int> best{kInfinity, 0, 0, 1};
    std::vector<double> begins(count + 1, kInfinity);
    for (int axis = 0; axis < 2; ++axis) {
      sort_along(axis, pieces, count);
      for (int k = count - 1; k > 0; --k)
        begins[k] = std::min(begins[k + 1], pieces[k].rect.corner[axis]);
      double end = -kInfinity;
      for (int low = 1; low < count; ++low) {
        end = std::max(end, pieces[low - 1].rect.end(axis));
        const double crossed =
            std::max(end - begins[low] - slack_, 0.0) / std::min(low, count - low);
        best = std::min(best, {crossed, Random::mix(salt_ + pieces[low].leaf), axis, low});
      }
    }
    const auto [crossed, order, axis, low] = best;
    sort_along(axis, pieces, count);
    items_.push_back(Tree::cut_along(axis));
    part(pieces, low);
    part(pieces + low, count - low);
  }

  const double slack_;
  const uint64_t salt_;
  std::vector<int> items_;
};

// One who is absent or lifted stands as a point where it stands in the nearest other period.
std::vector<Piece> pieces_in(const Context& context, const Plan& plan, int t) {
  const Model& model = context.model;
  std::vector<Piece> pieces;
  for (int i = 0; i < context.departments; ++i) {
    Rect rect = plan[model.at(t, i)];
    for (int step = context.periods - 1; step > 0 && rect.empty(); --step) {
      for (const int other : {t - step, t + step}) {
        if (other < 0 || other >= context.periods || plan[model.at(other, i)].empty()) continue;
        rect.corner = plan[model.at(other, i)].centre();
      }
    }
    pieces.push_back({i, rect});
  }
  return pieces;
}

Rect box_around(const Context& context, const Plan& plan) {
  const Model& model = context.model;
  Point low = model.floor.size, high{};
  for (const Rect& rect : plan) {
    for (int axis = 0; axis < 2 && !rect.empty(); ++axis) {
      low[axis] = std::min(low[axis], rect.corner[axis] - context.gap / 2);
      high[axis] = std::max(high[axis], rect.end(axis) + context.gap / 2);
    }
  }
  const Rect box{low, {high[0] - low[0], high[1] - low[1]}};
  return box.empty() || !model.moves(box, model.floor) ? model.floor : box;
}

}  // namespace

Sliced retrace(const Context& context, const Plan& plan, Random& random) {
  const Model& model = context.model;
  Sliced sliced;
  TreeLeaves& leaves = sliced.leaves;
  leaves.box = context.is_full() && context.plain ? model.floor : box_around(context, plan);
  Retracer retracer(context, random.next());
  for (int t = 0; t < context.periods; ++t) {
    const auto layout = plan.begin() + model.at(t, 0);
    if (t == 0 || !std::equal(layout - context.departments, layout, layout)) {
      leaves.stages.push_back({t, t});
      sliced.trees.push_back(retracer.run(pieces_in(context, plan, t)));
    }
    leaves.stages.back().last = t;
  }
  if (context.plain && !context.is_full()) {
    double needed = 0;
    for (const Span stage : leaves.stages) {
      const std::vector<double> areas = leaf_areas(context, leaves, stage);
      needed = std::max(needed, std::accumulate(areas.begin(), areas.end(), 0.0));
    }
    const double scale = std::min(1.0, std::sqrt(needed / leaves.box.area()));
    leaves.box =
        Rect::around(leaves.box.centre(), {leaves.box.size[0] * scale, leaves.box.size[1] * scale});
  }
  return sliced;
}

}  // namespace dflpb::areas
