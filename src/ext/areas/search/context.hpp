// What every engine reads of a problem: shapes and regions, gaps, obstacles, legs and scales.
#pragma once

#include "areas/model/shape.hpp"
#include "areas/search/handling.hpp"
#include "areas/search/parts.hpp"
#include "areas/search/settings.hpp"
#include "base/recipe_log.hpp"

namespace dflpb::areas {

class Context {
 public:
  Context(const Model& model, const RecipeLog& log);

  const Model& model;
  const int departments, periods;
  const Handling handling;
  const double gap;             // that all pairs keep; those in the model's spacings keep more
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
  // Whether the cells of any slicing could be the rectangles: there is no gap, obstacle or rigid
  // department, and every region is as large as the floor.
  bool plain = true;
  unsigned demands = 0;

  bool uses(Recipe recipe) const { return recipes_ >> int(recipe) & 1; }
  bool uses(ChangeKind kind) const { return changes_ >> int(kind) & 1; }

  // Whether there is too little empty space to move anyone into, and whether there is none.
  bool is_full() const { return fill > settings::kFull; }
  bool is_rigidly_full() const { return plain && fill > 1 - kTolerance; }

  // Whether a layout is as good anywhere on the floor.
  bool may_slide() const { return plain && !(demands & kDrawingRegions); }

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

  bool is_fixed(int i) const { return shapes_[i].fixed; }

  // What is allowed throughout a span, which must lie within one life.
  Shape shape(int i, Span span) const;

  // Whether it is today's rectangle, and department i may keep it in period t.
  bool is_today(int t, int i, const Rect& rect) const {
    return !model.initial.empty() && rect == model.initial[i] && may_keep_today_[model.at(t, i)];
  }

 private:
  void weigh_flows();
  void find_first_free_period();
  Shape shape_in(int t, int i) const;
  void choose_parts(const RecipeLog& log);

  uint32_t recipes_ = 0, changes_ = 0;  // a bit for each that is used
  std::vector<Shape> shapes_;           // [t][i]
  std::vector<Span> life_;              // [t][i]
  std::vector<uint8_t> may_keep_today_;
};

}  // namespace dflpb::areas
