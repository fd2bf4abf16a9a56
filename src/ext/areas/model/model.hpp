// The problem of unequal areas as the native code sees it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "areas/model/region.hpp"

namespace dflpb::areas {

using std::size_t;

// plan[t * departments + i] is department i's rectangle in period t.
using Plan = std::vector<Rect>;

// Rules hold to this share of the floor's longer side, of an area or of a ratio.
constexpr double kTolerance = 1e-7;

// The problem's metric.
struct Distance {
  bool straight_line = false;

  double operator()(Point a, Point b) const {
    const double dx = a[0] - b[0], dy = a[1] - b[1];
    return straight_line ? std::sqrt(dx * dx + dy * dy) : std::abs(dx) + std::abs(dy);
  }
};

// Where a department's trips begin, and where they end.
using Ends = std::array<Point, 2>;
enum End : uint8_t { kPickUp, kDropOff };

// Every rule on where departments stand arrives as one of these two. Its name is only for faults.
struct Confinement {
  std::string rule;
  std::vector<Region> regions;  // the department stands in one of them
};

struct Spacing {
  std::string rule;
  int other;
  double gap;  // the least, in x or in y
};

// Immutable once built, so any number of threads may share one.
struct Model {
  int departments = 0, periods = 0;
  Rect floor;
  Distance distance;
  double clearance = 0;
  std::vector<Rect> obstacles;

  std::vector<double> area;        // [t][i], 0 where absent; a rigid department has its size's
  std::vector<double> max_aspect;  // [t][i], infinite for no limit
  std::vector<double> min_side;    // [t][i]
  std::vector<Point> size;         // [i], zeros unless rigid
  std::vector<uint8_t> rotate;     // [i]
  std::vector<Rect> initial;       // [i]; no entries without an initial layout

  std::vector<std::vector<Confinement>> confinements;  // [i]
  std::vector<std::vector<Spacing>> spacings;          // [i]; a pair is listed under both
  std::vector<std::vector<Region>> regions;            // [i], those that keep all its confinements

  std::vector<Ends> end_shares;     // [i], of its width and height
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

  Ends ends(int i, const Rect& rect) const {
    return {rect.at(end_shares[i][kPickUp]), rect.at(end_shares[i][kDropOff])};
  }
  bool has_ends_at_centres() const {
    const auto is_central = [](const Ends& shares) { return shares == Ends{{{.5, .5}, {.5, .5}}}; };
    return std::all_of(end_shares.begin(), end_shares.end(), is_central);
  }

  // The least that two departments keep between them.
  double gap(int i, int k) const {
    double gap = clearance;
    for (const Spacing& own : spacings[i]) gap = own.other == k ? std::max(gap, own.gap) : gap;
    return gap;
  }

  bool moves(const Rect& from, const Rect& to) const { return difference(from, to) > slack(); }

  // What department i spends to stand at `to` in period t, after `from` in the period before.
  double move_cost(int t, int i, const Rect& from, const Rect& to) const {
    if (!moves(from, to)) return 0;
    const double length = from.empty() || to.empty() ? 0 : distance(from.centre(), to.centre());
    return shift[at(t, i)] + rate[at(t, i)] * length;
  }

  // The layout that period t's moves start from; null where there is none.
  const Rect* layout_before(const Rect* plan, int t) const {
    if (t > 0) return plan + at(t - 1, 0);
    return initial.empty() ? nullptr : initial.data();
  }

  // Calls hear(t, spent) for each limit, with as much of spend_in(t) as counts against it.
  template <class Spend, class Hear>
  void each_limit(Spend&& spend_in, Hear&& hear) const {
    double spent = 0;
    for (int t = 0; t < int(limit.size()); ++t)
      hear(t, spent = spend_in(t) + (carry_over ? spent : 0));
  }

  // The most by which the spends exceed a limit; 0 if they keep to the budget.
  template <class Spend>
  double overspend(Spend&& spend_in) const {
    double worst = 0;
    each_limit(spend_in, [&](int t, double spent) { worst = std::max(worst, spent - limit[t]); });
    return worst;
  }
};

}  // namespace dflpb::areas
