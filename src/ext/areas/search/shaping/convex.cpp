#include "areas/search/shaping/convex.hpp"

namespace dflpb::areas {

namespace {
constexpr int kMostSteps = 60;
constexpr double kFirstSlack = 0.3, kFirstMultiplier = 0.3, kToBoundary = 0.995;
constexpr double kLeastPivot = 1e-14, kDamping = 1e-9;
}  // namespace

void ConvexProgram::row(double low, double high, double constant) {
  rows_.push_back({int(terms_.size()), int(terms_.size()), low, high, constant});
}

void ConvexProgram::add(double factor, int index) {
  if (index >= variables_) {
    rows_.back().constant += factor * x_[index];
    return;
  }
  terms_.push_back({index, false, factor, factor});
  ++rows_.back().end;
}

void ConvexProgram::add_reciprocal(double factor, int index) {
  terms_.push_back({index, true, factor, 0});
  ++rows_.back().end;
}

void ConvexProgram::add_step(double factor, const Segment& segment, int axis) {
  add(factor, segment.from + axis), add(-factor, segment.to + axis);
  rows_.back().constant += factor * segment.offset[axis];
}

void ConvexProgram::add_root(const Segment& segment) {
  const auto [from, to, offset, may_vanish] = segment;
  for (const int index : {from, from + 1, to, to + 1}) terms_.push_back({index, false, 0, 0});
  Row& row = rows_.back();
  row.end += 4, row.offset = offset, row.distance = may_vanish ? Row::kMayVanish : Row::kApart;
}

void ConvexProgram::price_length(const Segment& segment, double cost) {
  if (cost < 0) {  // concave, so its tangent here is an upper bound
    Point step = segment.offset;
    for (int axis = 0; axis < 2; ++axis)
      step[axis] += x_[segment.from + axis] - x_[segment.to + axis];
    const double length = std::max(distance_(step, {}), kLeastPivot);
    row(cost, cost);
    for (int axis = 0; axis < 2; ++axis)
      add_step(distance_.straight_line ? step[axis] / length : std::copysign(1.0, step[axis]),
               segment, axis);
  } else if (distance_.straight_line) {
    row(cost, cost), add_root(segment);
  } else {
    for (int axis = 0; axis < 2; ++axis) row(-cost, cost), add_step(1, segment, axis);
  }
}

int ConvexProgram::bounds_of_a_length(Distance distance) { return distance.straight_line ? 1 : 2; }

void ConvexProgram::bound_length(const Segment& segment, int first, double price) {
  if (distance_.straight_line) return row(0, price), add_root(segment), add(-1, first);
  for (int axis = 0; axis < 2; ++axis) {
    for (const double sign : {1, -1})
      row(0, price), add_step(sign, segment, axis), add(-1, first + axis);
  }
}

void ConvexProgram::linearise(double smoothing) {
  for (Row& row : rows_) {
    Term* term = terms_.data() + row.first;
    row.g = row.constant;
    if (row.distance) {
      const double dx = x_[term[0].index] - x_[term[2].index] + row.offset[0];
      const double dy = x_[term[1].index] - x_[term[3].index] + row.offset[1];
      row.g += row.length = std::sqrt(dx * dx + dy * dy + smoothing * smoothing);
      term[2].slope = -(term[0].slope = dx / row.length);
      term[3].slope = -(term[1].slope = dy / row.length);
      term += 4;
    }
    for (; term < terms_.data() + row.end; ++term) {
      const double x = x_[term->index];
      if (term->reciprocal) term->slope = -term->factor / (x * x);
      row.g += term->reciprocal ? term->factor / x : term->factor * x;
    }
  }
}

// The lower triangle of the Newton system, with the rows' own unknowns eliminated.
void ConvexProgram::assemble() {
  const int n = variables_;
  matrix_.assign(size_t(n) * n, 0);
  const auto add_square = [&](const Term* first, const Term* end, double weight, auto slope) {
    for (const Term* a = first; a < end; ++a) {
      if (a->index >= n) continue;
      const double scaled = weight * slope(a);
      for (const Term* b = first; b < end; ++b) {
        if (b->index <= a->index) matrix_[size_t(a->index) * n + b->index] += scaled * slope(b);
      }
    }
  };
  for (Row& row : rows_) {
    const Term *first = terms_.data() + row.first, *end = terms_.data() + row.end;
    const auto along = [](const Term* term) { return term->slope; };
    const double multiplier = row.multiplier();
    if (row.is_hinge()) {
      row.resistance = row.above / row.to_high + row.below / row.to_low;
      add_square(first, end, 1 / row.resistance, along);
    }
    if (row.distance) {
      add_square(first, first + 4, multiplier / row.length, [&](const Term* term) {
        return (term - first) % 2 ? term[-1].slope : -term[1].slope;
      });
    }
    if (row.distance == Row::kMayVanish)
      add_square(first, first + 4, multiplier / row.length, along);
    for (const Term* term = first; term < end; ++term) {
      if (!term->reciprocal) continue;
      matrix_[size_t(term->index) * (n + 1)] -= 2 * multiplier * term->slope / x_[term->index];
    }
  }
}

// Cholesky's method, by rows. A pivot that rounding has eaten freezes its variable for this step.
void ConvexProgram::factorise() {
  const int n = variables_;
  for (int i = 0; i < n; ++i) {
    double* row = &matrix_[size_t(i) * n];
    const double diagonal = row[i] += kDamping;
    int first = 0;
    while (row[first] == 0) ++first;
    for (int k = first; k <= i; ++k) {
      const double* other = &matrix_[size_t(k) * n];
      double sums[8] = {};
      int j = first;
      for (; j + 8 <= k; j += 8) {
        for (int lane = 0; lane < 8; ++lane) sums[lane] += row[j + lane] * other[j + lane];
      }
      double rest = row[k] - (((sums[0] + sums[2]) + (sums[4] + sums[6])) +
                              ((sums[1] + sums[3]) + (sums[5] + sums[7])));
      for (; j < k; ++j) rest -= row[j] * other[j];
      // The diagonal holds reciprocals.
      row[k] = k < i ? rest * other[k] : rest > kLeastPivot * diagonal ? 1 / std::sqrt(rest) : 0;
    }
  }
}

void ConvexProgram::substitute() {
  const int n = variables_;
  for (int i = 0; i < n; ++i) {
    const double* row = &matrix_[size_t(i) * n];
    double rest = dx_[i];
    for (int k = 0; k < i; ++k) rest -= row[k] * dx_[k];
    dx_[i] = rest * row[i];
  }
  for (int i = n - 1; i >= 0; --i) {
    const double* row = &matrix_[size_t(i) * n];
    const double value = dx_[i] *= row[i];
    for (int k = 0; k < i; ++k) dx_[k] -= row[k] * value;
  }
}

// Newton's step towards above · to_high = aim_above and below · to_low = aim_below.
void ConvexProgram::find_step() {
  dx_.assign(x_.size(), 0);
  for (Row& row : rows_) {
    double force = row.multiplier();
    if (row.is_hinge()) {
      row.excess = row.g - row.aim_above / row.to_high + row.aim_below / row.to_low;
      force += row.excess / row.resistance;
    }
    for (int k = row.first; k < row.end; ++k) dx_[terms_[k].index] -= force * terms_[k].slope;
  }
  std::fill(dx_.begin() + variables_, dx_.end(), 0);
  substitute();
  for (Row& row : rows_) {
    if (!row.is_hinge()) continue;
    double change = row.excess;
    for (int k = row.first; k < row.end; ++k) change += terms_[k].slope * dx_[terms_[k].index];
    row.step = change / row.resistance;
    row.above_step = (row.aim_above + row.above * row.step) / row.to_high - row.above;
    row.below_step = (row.aim_below - row.below * row.step) / row.to_low - row.below;
  }
}

std::pair<double, double> ConvexProgram::longest_steps() const {
  double primal = 1, dual = 1;
  const auto keep_positive = [](double& length, double value, double step) {
    if (kToBoundary * value + length * step < 0) length = -kToBoundary * value / step;
  };
  for (const Row& row : rows_) {
    if (!row.is_hinge()) continue;
    keep_positive(primal, row.above, row.above_step);
    keep_positive(primal, row.below, row.below_step);
    keep_positive(dual, row.to_low, row.step);
    keep_positive(dual, row.to_high, -row.step);
  }
  for (const Term& term : terms_) {
    if (term.reciprocal) keep_positive(primal, x_[term.index] / 2, dx_[term.index]);
  }
  return {primal, dual};
}

double ConvexProgram::mean_gap(double primal, double dual) const {
  double sum = 0;
  for (const Row& row : rows_) {
    if (!row.is_hinge()) continue;
    sum += (row.above + primal * row.above_step) * (row.to_high - dual * row.step) +
           (row.below + primal * row.below_step) * (row.to_low + dual * row.step);
  }
  return sum / double(2 * rows_.size());
}

bool ConvexProgram::solve(double gap, Effort& effort) {
  linearise(kFirstSlack);
  for (Row& row : rows_) {
    if (!row.is_hinge()) continue;
    row.to_low = std::min(kFirstMultiplier, (row.high - row.low) / 2);
    row.to_high = row.high - row.low - row.to_low;
    const double product = kFirstSlack * kFirstMultiplier;
    row.below = std::max(-row.g, 0.0) + product / row.to_low;
    row.above = product / row.to_high + (row.low < 0 ? std::max(row.g, 0.0) : 0);
  }
  const double n = variables_;
  for (int count = 0; count < kMostSteps; ++count) {
    const double now = mean_gap(0, 0);
    double residual = 0;
    for (const Row& row : rows_) {
      if (row.is_hinge()) residual = std::max(residual, row.g - row.above);
    }
    if (!(now > gap || residual > gap)) break;
    if (effort.stopped()) return false;
    effort.add(n * n * (n / 25 + 2) + 100.0 * double(rows_.size()));
    assemble();
    factorise();

    // Mehrotra's predictor says how far to aim, and its second-order error corrects the aim.
    for (Row& row : rows_) row.aim_above = row.aim_below = 0;
    find_step();
    const auto [primal_reach, dual_reach] = longest_steps();
    const double share = mean_gap(primal_reach, dual_reach) / now;
    const double aim = std::max(now * std::max(share * share * share, 0.01), gap / 2);
    for (Row& row : rows_) {
      row.aim_above = aim + row.above_step * row.step * primal_reach * dual_reach;
      row.aim_below = aim - row.below_step * row.step * primal_reach * dual_reach;
    }
    find_step();
    const auto [primal, dual] = longest_steps();
    for (int k = 0; k < variables_; ++k) x_[k] += primal * dx_[k];
    for (Row& row : rows_) {
      row.above += primal * row.above_step, row.below += primal * row.below_step;
      row.to_low += dual * row.step, row.to_high -= dual * row.step;
    }
    linearise(std::min(aim, kFirstSlack));
  }
  return true;
}

}  // namespace dflpb::areas
