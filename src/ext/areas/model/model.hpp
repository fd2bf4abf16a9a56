// The problem of unequal areas as the native code sees it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <vector>

#include "areas/model/rect.hpp"

namespace dflpb::areas {

using std::size_t;

// plan[t * departments + i] is department i's rectangle in period t.
using Plan = std::vector<Rect>;

// Rules hold to this share of the floor's longer side, of an area or of a ratio.
constexpr double kTolerance = 1e-7;

// Immutable once built, so any number of threads may share one.
struct Model {
  int departments = 0, periods = 0;
  Rect floor;
  bool straight_line = false;
  double clearance = 0;
  std::vector<Rect> obstacles;

  std::vector<double> area;        // [t][i], 0 where absent; a rigid department has its size's
  std::vector<double> max_aspect;  // [t][i], infinite for no limit
  std::vector<double> min_side;    // [t][i]
  std::vector<Point> size;         // [i], zeros unless rigid
  std::vector<uint8_t> rotate;     // [i]
  std::vector<Rect> pin, zone;     // [i], empty for none
  std::vector<Rect> initial;       // [i]; no entries without an initial layout

  const double* flow = nullptr;     // [t][i][k], borrowed; 0 to and from an absent department
  std::vector<double> shift, rate;  // [t][i]: a move's fixed cost, and its cost per distance
  std::vector<double> weight;       // [t], 1 / (1 + discount rate)^t

  // [t], empty without a budget. With carry-over it caps spend up to t, else spend in t.
  // Rounding tolerance is already in it: compare with <=.
  std::vector<double> limit;
  bool carry_over = true;

  std::shared_ptr<void> owner;  // keeps the borrowed array alive

  size_t plan_size() const { return size_t(periods) * departments; }
  size_t at(int t, int i) const { return size_t(t) * departments + i; }
  bool present(int t, int i) const { return area[at(t, i)] > 0; }
  bool rigid(int i) const { return size[i][0] > 0; }
  double length() const { return std::max(floor.size[0], floor.size[1]); }
  double slack() const { return kTolerance * length(); }

  double distance(Point a, Point b) const {
    const double dx = a[0] - b[0], dy = a[1] - b[1];
    return straight_line ? std::sqrt(dx * dx + dy * dy) : std::abs(dx) + std::abs(dy);
  }

  bool moves(const Rect& from, const Rect& to) const { return difference(from, to) > slack(); }

  // What department i spends to stand at `to` in period t, after `from` in the period before.
  double move_cost(int t, int i, const Rect& from, const Rect& to) const {
    if (!moves(from, to)) return 0;
    const double way = from.empty() || to.empty() ? 0 : distance(from.centre(), to.centre());
    return shift[at(t, i)] + rate[at(t, i)] * way;
  }

  // The layout that period t's moves start from; null where there is none.
  const Rect* layout_before(const Rect* plan, int t) const {
    if (t > 0) return plan + at(t - 1, 0);
    return initial.empty() ? nullptr : initial.data();
  }

  // The most by which these spends, one a period, exceed a limit; 0 if they keep to the budget.
  double overspend(const double* spend) const {
    double worst = 0, sum = 0;
    for (size_t t = 0; t < limit.size(); ++t) {
      sum = carry_over ? sum + spend[t] : spend[t];
      worst = std::max(worst, sum - limit[t]);
    }
    return worst;
  }
};

}  // namespace dflpb::areas
