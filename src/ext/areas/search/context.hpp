// What every part of the search reads of a problem: shapes, and who is tied to whom.
#pragma once

#include "areas/model/model.hpp"
#include "areas/search/parts.hpp"
#include "areas/search/settings.hpp"
#include "base/recipe_log.hpp"

namespace dflpb::areas {

// The periods from `first` to `last`, both included.
struct Span {
  int first = 0, last = 0;

  bool empty() const { return last < first; }
  bool meets(Span other) const { return first <= other.last && other.first <= last; }
  int length() const { return last - first + 1; }
  friend bool operator==(Span a, Span b) { return a.first == b.first && a.last == b.last; }
  Span within(Span other) const {
    return {std::max(first, other.first), std::min(last, other.last)};
  }
};

// The rectangles that a department may take.
struct Shape {
  double area = 0;
  double narrowest = 0, widest = 0;  // a rigid one has only these two widths
  bool rigid = false, pinned = false;
  Point given{};  // a rigid one's size
  Rect zone;      // where it must lie; the rectangle itself if pinned

  Point size_at(double width) const {
    if (!rigid) return {width, area / width};
    return width == given[0] ? given : Point{given[1], given[0]};
  }

  bool allows(const Rect& rect, double rounding) const {
    return difference(rect, {rect.corner, size_near(rect.size[0])}) <= rounding &&
           overhang(rect, zone) <= rounding;
  }

  // The allowed size whose width is nearest to this.
  Point size_near(double width) const {
    if (!rigid) return size_at(std::clamp(width, narrowest, widest));
    return size_at(width * width < narrowest * widest ? narrowest : widest);
  }

  // The allowed size that is most like this one in its proportions.
  Point size_like(Point size) const { return size_near(std::sqrt(area * size[0] / size[1])); }

  // The rectangle of this size in the zone whose centre is nearest to this one.
  Rect in_zone(Point centre, Point size) const {
    Rect rect = Rect::around(centre, size);
    for (int axis = 0; axis < 2; ++axis) {
      const double latest = zone.end(axis) - size[axis];
      rect.corner[axis] = std::max(std::min(rect.corner[axis], latest), zone.corner[axis]);
    }
    return rect;
  }
};

class Context {
 public:
  // A department's flows with one other, in both directions.
  struct Tie {
    int other, pair;
  };

  Context(const Model& model, const RecipeLog& log);

  const Model& model;
  const int departments, periods;
  double rounding;              // lengths that differ by less are equal to the search
  std::vector<Rect> obstacles;  // their parts on the floor
  double free_area = 0;
  int first_free_period = 0;  // the first whose budget would let everyone leave today's place
  double fill = 0;            // the share of the free floor that the fullest period takes
  double side = 0;            // of a square of the mean area
  double pull = 0;            // a department's mean flow over all periods, discounted, in magnitude
  // Even flows pull in all directions and cancel, so changes cost less than `pull` suggests.
  double unevenness = 1;
  double move_cost = 0;  // the mean of a move by one side, or 1 where moves are free
  double twins = 0;      // the share of all pairs that have the same area at first
  bool plain = true;     // whether there is no clearance, obstacle, pin, zone or rigid department
  bool by_way = false;   // whether any move's cost depends on its distance

  bool uses(Recipe recipe) const { return recipes_ >> int(recipe) & 1; }
  bool uses(ChangeKind kind) const { return changes_ >> int(kind) & 1; }

  // Whether there is too little empty space to move anyone into, and whether there is none.
  bool is_full() const { return fill > settings::kFull; }
  bool is_rigidly_full() const { return plain && fill > 1 - kTolerance; }

  // What a department's handling changes by when it goes about its own width.
  double cost_unit() const { return pull * side; }

  bool has_moves() const { return periods > 1 || !model.initial.empty(); }

  // Whether the budget could pay for any move in period t.
  bool may_spend(int t) const;

  Span horizon() const { return {0, periods - 1}; }

  // The periods around t in which department i keeps its area, and so could stay.
  Span life(int t, int i) const { return life_[model.at(t, i)]; }

  // The periods around t in which department i has the same rectangle in the plan.
  Span stay(const Plan& plan, int t, int i) const {
    const Span most = life(t, i);
    const Rect& rect = plan[model.at(t, i)];
    Span span{t, t};
    while (span.first > most.first && plan[model.at(span.first - 1, i)] == rect) --span.first;
    while (span.last < most.last && plan[model.at(span.last + 1, i)] == rect) ++span.last;
    return span;
  }

  const Shape& shape(int t, int i) const { return shapes_[model.at(t, i)]; }

  // What is allowed throughout a span, which must lie within one life.
  Shape shape(int i, Span span) const;

  const std::vector<Tie>& ties(int i) const { return ties_[i]; }
  size_t pairs() const { return flow_until_.size() / (periods + 1); }

  // Discounted, and summed over the span.
  double flow(const Tie& tie, Span span) const {
    const double* until = &flow_until_[size_t(tie.pair) * (periods + 1)];
    return until[span.last + 1] - until[span.first];
  }

  // Whether it is today's rectangle, and department i may keep it in period t.
  bool is_today(int t, int i, const Rect& rect) const {
    return !model.initial.empty() && rect == model.initial[i] && may_keep_today_[model.at(t, i)];
  }

 private:
  void find_ties();
  void find_first_free_period();
  Shape shape_in(int t, int i) const;

  uint32_t recipes_ = 0, changes_ = 0;  // a bit for each that is used
  std::vector<Shape> shapes_;           // [t][i]
  std::vector<Span> life_;              // [t][i]
  std::vector<uint8_t> may_keep_today_;
  std::vector<std::vector<Tie>> ties_;
  std::vector<double> flow_until_;  // [pair][t], the sum over the periods before t
};

}  // namespace dflpb::areas
