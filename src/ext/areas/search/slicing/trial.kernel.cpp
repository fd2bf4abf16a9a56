// All lanes walk the tree as it stands. A lane that grafts leaves the mover's place empty and cuts
// a strip off its target; one that exchanges swaps two cells. So no lane needs a tree of its own.
#include "areas/search/slicing/trial.hpp"

#include <cstdint>

#include "base/kernel_begin.hpp"
// clang-format off
#include "areas/search/lane_math.hpp"
// clang-format on

namespace {

using namespace areas;
using LaneCell = Trial::LaneCell;

class Cutter {
 public:
  Cutter(const Slicing& slicing, Trial& trial)
      : tree_(slicing.tree),
        trial_(trial),
        area_(trial.area.data()),
        cell_(trial.cell.data()),
        targeted_(trial.targeted.data()),
        mover_area_(slicing.area[trial.draft.mover]) {
    for (int k = 0; k < kLanes; ++k) {
      const Change& change = trial.draft.change[k];
      target_[k] = float(change.target);
      grafts_[k] = change.kind == Change::kGraft;
      axis_[k] = change.axis, high_[k] = change.high;
      turns_[k] = change.mover_flips & Change::kTurn;
      for (int axis = 0; axis < 2; ++axis) {
        mover_mirrors_[axis][k] = change.mover_flips >> axis & 1;
        target_mirrors_[axis][k] = change.target_flips >> axis & 1;
      }
      left_behind_[k] = slicing.area[change.target] * (1 - grafts_[k]);
      targeted_[change.target] = true;
    }
    targeted_[trial.draft.mover] = false;
    for (int node = trial.draft.scope; node < tree_.end(trial.draft.scope); ++node) {
      DFLPB_EACH_PART(p) part(area_[node], p) = all(slicing.area[node]);
    }
    for (int axis = 0; axis < 2; ++axis) {
      for (int side = 0; side < 2; ++side) {
        const Floats edge = all(slicing.cell[trial.draft.scope][axis][side]);
        DFLPB_EACH_PART(p) part(cell_[trial.draft.scope].edge[axis][side], p) = edge;
      }
    }
  }

  void cut() {
    const int scope = trial_.draft.scope, mover = trial_.draft.mover;
    int* const cuts = trial_.order.data();
    int count = 0;
    for (int node = scope; node < mover; ++node) cuts[count] = node, count += !tree_.is_leaf(node);
    for (int node = tree_.end(mover); node < tree_.end(scope); ++node) {
      cuts[count] = node, count += !tree_.is_leaf(node);
    }
    weigh(cuts, count);

    // The way to the mover comes first, since a target may take the cell at its end.
    for (int node = scope; node != mover;) {
      if (targeted_[node]) meet_target(node);
      split(node);
      node = mover < tree_.high(node) ? node + 1 : tree_.high(node);
    }
    vacated_ = cell_[mover];
    DFLPB_EACH_PART(p) {
      const Bits in_place = part(target_, p) == float(mover);
      for (int e = 0; e < 4; ++e) {
        Floats& edge = part(taken_.edge[e / 2][e % 2], p);
        edge = in_place ? part(vacated_.edge[e / 2][e % 2], p) : edge;
      }
    }
    for (int k = 0; k < count; ++k) {
      if (tree_.holds(cuts[k], mover)) continue;
      if (targeted_[cuts[k]]) meet_target(cuts[k]);
      split(cuts[k]);
    }
    for (const Change& change : trial_.draft.change) {
      if (targeted_[change.target]) meet_target(change.target);
    }
    cut_mover();
  }

 private:
  // An exchanged target has the mover's area in its place, and a grafted one has both.
  DFLPB_INLINE void add_mover(int node) {
    DFLPB_EACH_PART(p) {
      Floats& area = part(area_[node], p);
      area = part(target_, p) == float(node) ? area * part(grafts_, p) + mover_area_ : area;
    }
  }

  DFLPB_INLINE void weigh(const int* cuts, int count) {
    for (int k = 0; k < kLanes; ++k) {
      const Change& change = trial_.draft.change[k];
      if (change.kind == Change::kInPlace || !tree_.is_leaf(change.target)) continue;
      float& area = area_[change.target][k];
      area = area * grafts_[k] + mover_area_;
    }
    area_[trial_.draft.mover] = left_behind_;
    for (int k = count - 1; k >= 0; --k) {
      const int node = cuts[k], high = tree_.high(node);
      DFLPB_EACH_PART(p) part(area_[node], p) = part(area_[node + 1], p) + part(area_[high], p);
      add_mover(node);
    }
  }

  DFLPB_INLINE void split(int node) {
    const int axis = tree_.axis(node), high = tree_.high(node);
    const LaneCell& whole = cell_[node];
    LaneCell &below = cell_[node + 1], &above = cell_[high];
    DFLPB_EACH_PART(p) {
      const Floats low_area = part(area_[node + 1], p);
      const Floats share = low_area / (low_area + part(area_[high], p));
      const Floats from = part(whole.edge[axis][0], p), to = part(whole.edge[axis][1], p);
      const Floats cut = from + (to - from) * share;
      part(below.edge[axis][0], p) = from, part(below.edge[axis][1], p) = cut;
      part(above.edge[axis][0], p) = cut, part(above.edge[axis][1], p) = to;
      for (int side = 0; side < 2; ++side) {
        const Floats edge = part(whole.edge[1 - axis][side], p);
        part(below.edge[1 - axis][side], p) = part(above.edge[1 - axis][side], p) = edge;
      }
    }
  }

  // In the lanes whose target this is, gives the mover its cell. A mirrored cell has its edges in
  // reverse order, which mirrors every cut below it.
  void meet_target(int node) {
    targeted_[node] = false;
    DFLPB_EACH_PART(p) {
      const Bits here = part(target_, p) == float(node), grafts = part(grafts_, p) > 0;
      const Bits high = part(high_, p) > 0;
      const Floats share = mover_area_ / part(area_[node], p);
      for (int axis = 0; axis < 2; ++axis) {
        Floats &from = part(cell_[node].edge[axis][0], p), &to = part(cell_[node].edge[axis][1], p);
        const Bits is_cut = grafts & (part(axis_, p) == float(axis));
        const Floats strip = (to - from) * share, cut = high ? to - strip : from + strip;
        Floats &taken_from = part(taken_.edge[axis][0], p),
               &taken_to = part(taken_.edge[axis][1], p);
        taken_from = here ? (is_cut & high ? cut : from) : taken_from;
        taken_to = here ? (is_cut & ~high ? cut : to) : taken_to;
        const Bits mirrors = part(target_mirrors_[axis], p) > 0, exchanges = here & ~grafts;
        const Floats one = part(vacated_.edge[axis][0], p), other = part(vacated_.edge[axis][1], p);
        from = exchanges ? (mirrors ? other : one) : here & is_cut & ~high ? cut : from;
        to = exchanges ? (mirrors ? one : other) : here & is_cut & high ? cut : to;
      }
    }
  }

  // A turned mover is cut with the axes exchanged, and its leaves are turned back.
  DFLPB_INLINE void cut_mover() {
    const int mover = trial_.draft.mover;
    if (tree_.is_leaf(mover)) {
      cell_[mover] = taken_;
      return;
    }
    DFLPB_EACH_PART(p) {
      for (int e = 0; e < 4; ++e) {
        const Lanes* edges = taken_.edge[e / 2];
        const Bits mirrors = part(mover_mirrors_[e / 2], p) > 0;
        part(cell_[mover].edge[e / 2][e % 2], p) =
            mirrors ? part(edges[1 - e % 2], p) : part(edges[e % 2], p);
      }
    }
    turn(mover);
    for (int node = mover; node < tree_.end(mover); ++node) {
      tree_.is_leaf(node) ? turn(node) : split(node);
    }
  }

  DFLPB_INLINE void turn(int node) {
    DFLPB_EACH_PART(p) {
      const Bits turns = part(turns_, p) > 0;
      for (int side = 0; side < 2; ++side) {
        Floats &x = part(cell_[node].edge[0][side], p), &y = part(cell_[node].edge[1][side], p);
        const Floats was = x;
        x = turns ? y : x, y = turns ? was : y;
      }
    }
  }

  const Tree& tree_;
  Trial& trial_;
  Lanes* const area_;
  LaneCell* const cell_;
  uint8_t* const targeted_;
  const float mover_area_;
  Lanes target_, grafts_, axis_, high_, turns_, mover_mirrors_[2], target_mirrors_[2], left_behind_;
  LaneCell vacated_{}, taken_{};
};

DFLPB_INLINE Floats misshape_of(const ShapeLimits& limits, Floats width, Floats height) {
  Floats over = limits.shorter / most(least(width, height), all(1e-20f));
  if (limits.longer > 0) {
    const Floats along = limits.long_axis < 0 ? most(width, height)
                         : limits.long_axis   ? height
                                              : width;
    over = most(over, limits.longer / most(along, all(1e-20f)));
  }
  return where(over > 1 + kCellRounding, least(over, all(4)) - (1 - kLeastMisshape));
}

DFLPB_INLINE Floats misshape_of(const CellRules& rules, Floats shortfall) {
  return where(shortfall > kCellRounding, kLeastMisshape + shortfall * rules.sides);
}

DFLPB_INLINE void add_goals(const CellRules& rules, const ShapeLimits& limits, const LaneRect& rect,
                            Floats* misshape, Floats* pulled) {
  DFLPB_EACH_PART(p) {
    Floats least_miss = all(float(kInfinity)), its_shortfall{};
    for (const FloatRegion& goal : limits.goals) {
      Floats outside{}, shortfall{};
      for (int axis = 0; axis < 2; ++axis) {
        const Floats centre = part(rect.centre[axis], p), half = part(rect.size[axis], p) * 0.5f;
        const auto &bounds = goal.bounds[axis], &reach = goal.reach[axis];
        outside += most(most(bounds[0] - centre, centre - bounds[1]), Floats{});
        shortfall = most(shortfall, most(centre - half - reach[0], reach[1] - centre - half));
      }
      its_shortfall = outside + shortfall < least_miss ? shortfall : its_shortfall;
      least_miss = least(least_miss, outside + shortfall);
    }
    pulled[p] += rules.pull * least_miss, misshape[p] += misshape_of(rules, its_shortfall);
  }
}

DFLPB_INLINE void spread_cell(const Cell<float>& cell, LaneRect& rect) {
  for (int axis = 0; axis < 2; ++axis) {
    const auto [from, to] = cell[axis];
    DFLPB_EACH_PART(p) {
      part(rect.centre[axis], p) = all((from + to) / 2), part(rect.size[axis], p) = all(to - from);
    }
  }
}

DFLPB_INLINE void add_gap(const Slicing& slicing, const CellRules& rules, CellRules::Gap gap,
                          Trial& trial, Floats* misshape, Floats* pulled) {
  for (const int leaf : {gap.one, gap.other}) {
    const int node = slicing.tree.node_of(leaf);
    if (!slicing.tree.holds(trial.draft.scope, node))
      spread_cell(slicing.cell[node], trial.rect[leaf]);
  }
  const LaneRect &a = trial.rect[gap.one], &b = trial.rect[gap.other];
  DFLPB_EACH_PART(p) {
    Floats shared[2];
    for (int axis = 0; axis < 2; ++axis) {
      shared[axis] = (part(a.size[axis], p) + part(b.size[axis], p)) * 0.5f -
                     magnitude(part(a.centre[axis], p) - part(b.centre[axis], p));
    }
    const Floats shortfall = most(least(shared[0], shared[1]) + gap.least, Floats{});
    pulled[p] += rules.pull * shortfall, misshape[p] += misshape_of(rules, shortfall);
  }
}

template <class Norm>
DFLPB_INLINE void add_legs(const FloatLeg* leg, int count, Trial& trial) {
  const LaneRect* rect = trial.rect.data();
  Floats sum[kParts] = {};
  for (const FloatLeg* end = leg + count; leg < end; ++leg) {
    const Lanes *from = rect[leg->one].centre, *to = rect[leg->other].centre;
    DFLPB_EACH_PART(p) {
      sum[p] += leg->flow *
                Norm::length(part(from[0], p) - part(to[0], p), part(from[1], p) - part(to[1], p));
    }
  }
  DFLPB_EACH_PART(p) part(trial.handling, p) += sum[p];
}

template <class Norm>
DFLPB_INLINE int add_legs_of_scope(const Slicing& slicing, const LegLists& legs, Trial& trial) {
  if (trial.draft.scope == 0) {
    add_legs<Norm>(legs.once.data(), int(legs.once.size()), trial);
    return int(legs.once.size());
  }
  const Tree& tree = slicing.tree;
  const int first = trial.draft.scope, end = tree.end(first);
  if (trial.inner.size() <= legs.once.size()) {
    trial.inner.resize(legs.once.size() + 1);
    trial.outward.resize(legs.once.size() + 1);
  }
  FloatLeg* inner = trial.inner.data();
  Trial::Outward* outward = trial.outward.data();
  for (int node = first; node < end; ++node) {
    if (!tree.is_leaf(node)) continue;
    const int leaf = tree.leaf(node);
    for (int k = legs.first[leaf]; k < legs.first[leaf + 1]; ++k) {
      const FloatLeg leg = legs.by_leaf[k];
      const int other = tree.node_of(leg.other);
      const Cell<float>& cell = slicing.cell[other];
      *inner = leg;
      *outward = {leaf, leg.flow, {(cell[0][0] + cell[0][1]) / 2, (cell[1][0] + cell[1][1]) / 2}};
      inner += unsigned(other - first) < unsigned(node - first);
      outward += unsigned(other - first) >= unsigned(end - first);
    }
  }
  add_legs<Norm>(trial.inner.data(), int(inner - trial.inner.data()), trial);
  Floats sum[kParts] = {};
  for (const Trial::Outward* leg = trial.outward.data(); leg < outward; ++leg) {
    const Lanes* from = trial.rect[leg->from].centre;
    DFLPB_EACH_PART(p) {
      sum[p] +=
          leg->flow * Norm::length(part(from[0], p) - leg->to[0], part(from[1], p) - leg->to[1]);
    }
  }
  DFLPB_EACH_PART(p) part(trial.handling, p) += sum[p];
  return 2 * int(inner - trial.inner.data() + outward - trial.outward.data());
}

template <class Norm>
DFLPB_INLINE Lanes spend_of(const LaneRect* before, const LaneRect* after, const MoveCosts& costs) {
  Floats sum[kParts] = {};
  for (std::size_t i = 0; i < costs.shift.size(); ++i) {
    DFLPB_EACH_PART(p) {
      const Floats dx = part(after[i].centre[0], p) - part(before[i].centre[0], p);
      const Floats dy = part(after[i].centre[1], p) - part(before[i].centre[1], p);
      const Floats wider = part(after[i].size[0], p) - part(before[i].size[0], p);
      const Floats higher = part(after[i].size[1], p) - part(before[i].size[1], p);
      const Floats change =
          (magnitude(dx) + magnitude(dy)) + (magnitude(wider) + magnitude(higher));
      sum[p] +=
          where(change > kCellRounding, costs.shift[i] + costs.rate[i] * Norm::length(dx, dy));
    }
  }
  Lanes spend;
  DFLPB_EACH_PART(p) part(spend, p) = sum[p];
  return spend;
}

}  // namespace

void cut_cells(const Slicing& slicing, const CellRules& rules, Trial& trial) {
  Cutter(slicing, trial).cut();
  const Tree& tree = slicing.tree;
  int* const leaves = trial.order.data();
  int count = 0;
  for (int node = trial.draft.scope; node < tree.end(trial.draft.scope); ++node) {
    leaves[count] = node, count += tree.is_leaf(node);
  }
  Floats misshape[kParts] = {}, pulled[kParts] = {};
  for (int k = 0; k < count; ++k) {
    const LaneCell& cell = trial.cell[leaves[k]];
    const ShapeLimits& limits = rules.leaves[tree.leaf(leaves[k])];
    LaneRect& rect = trial.rect[tree.leaf(leaves[k])];
    DFLPB_EACH_PART(p) {
      Floats size[2];
      for (int axis = 0; axis < 2; ++axis) {
        const Floats from = part(cell.edge[axis][0], p), to = part(cell.edge[axis][1], p);
        part(rect.centre[axis], p) = (from + to) * 0.5f;
        part(rect.size[axis], p) = size[axis] = magnitude(to - from);
      }
      misshape[p] += misshape_of(limits, size[0], size[1]);
    }
    if (!limits.goals.empty()) add_goals(rules, limits, rect, misshape, pulled);
  }
  for (const CellRules::Gap& gap : rules.gaps)
    add_gap(slicing, rules, gap, trial, misshape, pulled);
  DFLPB_EACH_PART(p) part(trial.misshape, p) = misshape[p], part(trial.handling, p) = pulled[p];
}

int add_handling(const Slicing& slicing, const LegLists& legs, Distance distance, Trial& trial) {
  return DFLPB_WITH_DISTANCE(distance, add_legs_of_scope, slicing, legs, trial);
}

void spread_cells(const Slicing& slicing, int first, int end, LaneRect* rect) {
  for (int leaf = 0; 2 * leaf < slicing.tree.nodes(); ++leaf) {
    const int node = slicing.tree.node_of(leaf);
    if (node < first || node >= end) spread_cell(slicing.cell[node], rect[leaf]);
  }
}

Lanes spend_between(const LaneRect* before, const LaneRect* after, const MoveCosts& costs,
                    Distance distance) {
  return DFLPB_WITH_DISTANCE(distance, spend_of, before, after, costs);
}

#include "base/kernel_end.hpp"
