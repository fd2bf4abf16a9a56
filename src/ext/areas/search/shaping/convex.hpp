// A small convex program, solved by a primal-dual interior-point method.
//
// It minimises a sum of rows, each a convex function g of a few variables that costs `high` a unit
// where it is positive and `low` a unit where it is negative. That makes a distance (-f, f) and a
// rule (0, a high price). So there is always a solution, which breaks the rules least.
#pragma once

#include <vector>

#include "areas/model/model.hpp"
#include "areas/search/annealing.hpp"

namespace dflpb::areas {

class ConvexProgram {
 public:
  // Values of index `variables` and above are constants. All should be of order 1, as should costs.
  ConvexProgram(std::vector<double> values, int variables, Distance distance)
      : x_(std::move(values)), variables_(variables), distance_(distance) {}

  // Between two points, each at an index and the next, and then on by the offset.
  struct Segment {
    int from, to;
    Point offset;
    bool may_vanish;  // makes the steps cautious, for points that can coincide
  };

  // Begins a row. With low == high it is simply that multiple of g.
  void row(double low, double high, double constant = 0);

  void add(double factor, int index);
  void add_reciprocal(double factor, int index);  // factor / x; the variable stays positive

  // Rows that cost so much for each unit of the segment's length.
  void price_length(const Segment& segment, double cost);

  // Rules at this price that keep the sum of some variables, from `first` on, above its length.
  void bound_length(const Segment& segment, int first, double price);
  static int bounds_of_a_length(Distance distance);  // how many variables that takes

  // Ends once the duality gap per row is below `gap`. False if the effort was stopped first.
  bool solve(double gap, Effort& effort);

  double operator[](int index) const { return x_[index]; }

 private:
  struct Term {
    int index;
    bool reciprocal;
    double factor, slope;
  };

  // g = above - below, and the multiplier lies `to_low` above low and `to_high` below high.
  struct Row {
    int first, end;
    double low, high, constant;
    enum { kNone, kApart, kMayVanish } distance = kNone;
    Point offset{};
    double g = 0, length = 0, above = 0, below = 0, to_low = 0, to_high = 0;
    double resistance = 0, excess = 0, aim_above = 0, aim_below = 0;
    double step = 0, above_step = 0, below_step = 0;

    bool is_hinge() const { return low < high; }
    double multiplier() const { return to_low < to_high ? low + to_low : high - to_high; }
  };

  void add_step(double factor, const Segment& segment, int axis);
  void add_root(const Segment& segment);  // of the steps' squares; it comes first in its row
  void linearise(double smoothing);
  void assemble();
  void factorise();
  void find_step();
  void substitute();
  std::pair<double, double> longest_steps() const;
  double mean_gap(double primal, double dual) const;

  std::vector<double> x_;
  const int variables_;
  const Distance distance_;
  std::vector<Term> terms_;
  std::vector<Row> rows_;
  std::vector<double> matrix_, dx_;
};

}  // namespace dflpb::areas
