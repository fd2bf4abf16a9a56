// The annealer's inner loop: scan, take the winning swap, update the tables.
#include <algorithm>
#include <cmath>
#include <limits>
#include <type_traits>

#include "base/portable_math.hpp"
#include "base/tables.hpp"
#include "locations/search/anneal/self_check.hpp"
#include "locations/search/anneal/walker.hpp"

// clang-format off
#include "base/kernel_begin.hpp"
namespace {
#include "locations/search/anneal/walk_lanes.hpp"
#include "locations/search/anneal/walk_state.hpp"
#include "locations/search/anneal/walk_scan.hpp"
// clang-format on

template <class S>
class VectorWalker final : public Walker {
  using Real = typename S::Real;

 public:
  explicit VectorWalker(const ScaledModel<Real>& scaled)
      : scaled_(scaled), state_(scaled), scanner_(state_), saved_spend_(scaled.stages) {
    double cheapest = std::numeric_limits<double>::infinity();
    for (double shift : scaled.exact_shift)
      cheapest = shift > 0 ? std::min(cheapest, shift) : cheapest;
    for (double limit : scaled.limit) {
      // The running spend drifts by rounding. The monitor has the last word on the budget.
      limit_.push_back(limit * (1 + 1e-14) + std::min(1e-9 * cheapest, 1e-12));
    }
  }

  void load(const Plan& plan, const std::function<bool()>& abandoned) override {
    state_.load(plan, abandoned);
    cost_ = state_.handling_cost() + state_.moving_cost();
    next_ = steps_ = 0;
    excess_ = measure_excess();
    forget_best();
  }

  void forget_best() override {
    best_cost_ = std::numeric_limits<double>::infinity();
    best_.clear();
    note_if_best();
  }

  Tally walk(const Conditions& conditions, int scans, Random& random) override {
    scanner_.first = conditions.span.first;
    scanner_.last = conditions.span.last;
    // In one stage the two kinds of swap are the same.
    department_share_ =
        conditions.swaps_departments && conditions.span.length() > 1 ? kDepartmentSweeps.part : 0;
    scanner_.noise_scale = Real(conditions.temperature * WalkLanes<Real>::kLogUnit);
    move_price_ = conditions.free_moves ? 0 : 1;
    for (int t = 0; t < scaled_.stages; ++t)
      scanner_.weight[t] = Real(scaled_.weight[t] * move_price_);
    scanner_.penalty = Real(penalty_ = conditions.penalty);
    if (limit_.empty()) return run<Budget::none>(scans, random);
    return scaled_.model.carry_over ? run<Budget::carried>(scans, random)
                                    : run<Budget::per_period>(scans, random);
  }

  double cost() const override { return cost_; }
  double handling() const override { return cost_ - state_.moving_cost(); }
  double stiffness(int stage) const override {
    std::vector<double> rows, row;
    for (int a = 0; a < scaled_.locations; ++a, row.clear()) {
      const Real* handling = &state_.handling[stage * state_.square() + a * state_.width()];
      for (int b = 0; b < scaled_.locations; ++b) {
        if (handling[b] != handling[a]) row.push_back(std::abs(handling[b] - handling[a]));
      }
      if (!row.empty()) rows.push_back(median(row));
    }
    return median(rows);
  }

  bool within_budget() const override { return excess_ == 0; }

  Plan best() override {
    if (at_best_) save_best();
    return to_plan(best_);
  }

  double best_cost() const override { return best_cost_; }

 private:
  using Locations = Buffer<typename State<S>::Index>;

  template <Budget kBudget>
  Tally run(int scans, Random& shared_random) {
    Random random = shared_random;
    Tally tally;
    const int first = scanner_.first, last = scanner_.last;
    for (; tally.scans < scans; ++tally.scans) {
      tally.within_budget += excess_ == 0;
      const uint64_t draw = random.next();
      const int a = next_;
      if (a == 0) by_department_ = random.below(kDepartmentSweeps.whole) < department_share_;
      next_ = a + 1 == (by_department_ ? state_.n : scaled_.locations) ? 0 : a + 1;

      if (by_department_) {
        if (scaled_.pinned[a]) continue;
        const int partner = scanner_.template scan<Swap::departments, kBudget>(a, draw);
        if (partner >= 0) take<Swap::departments>(a, partner, tally);
      } else {
        if (!has_movable_occupant(a, first, last)) continue;
        const int partner = scanner_.template scan<Swap::locations, kBudget>(a, draw);
        if (partner >= 0) take<Swap::locations>(a, partner, tally);
      }
    }
    shared_random = random;
    return tally;
  }

  DFLPB_INLINE bool has_movable_occupant(int location, int first, int last) const {
    for (int t = first; t <= last; ++t) {
      const auto i = state_.occupant[t * state_.width() + location];
      if (i < state_.n) return !scaled_.pinned[i];
    }
    return false;
  }

  // Inlined into each build of the loop above, this would double the time to compile.
  template <Swap kSwap>
  DFLPB_NOINLINE void take(int chosen, int partner, Tally& tally) {
    const int span = int(scanner_.span[partner]), shift = Scanner<S>::kSpanShift;
    const int first = span >> shift, last = span & ((1 << shift) - 1);
    const int end = std::min(last + 2, scaled_.stages);
    const auto place = [&](int t, int which) __attribute__((always_inline)) {
      return kSwap == Swap::locations ? which : int(state_.location(t)[which]);
    };
    if (at_best_) save_best();
    const Plan before = kChecked ? to_plan(state_.locations_) : Plan();

    double change = 0;
    for (int t = first; t < end; ++t) saved_spend_[t] = state_.spend[t];
    for (int t = first; t <= last; ++t) {
      const int a = place(t, chosen), b = place(t, partner);
      const auto* occupant = &state_.occupant[t * state_.width()];
      change += state_.handling_change(t, int(occupant[a]), int(occupant[b]), a, b);
      state_.swap_places(t, a, b);
    }
    double moving = 0;
    for (int t = first; t < end; ++t)
      moving += scaled_.weight[t] * (state_.spend[t] - saved_spend_[t]);
    const double excess = limit_.empty() ? 0 : measure_excess();
    const double felt = change + move_price_ * moving + penalty_ * (excess - excess_);

    DFLPB_ASSERT(std::abs(scanner_.predicted[partner] - felt) <=
                 (1 + penalty_) * drift(scaled_, steps_));

    // The scan rounds, and this does much less.
    if (felt >= scanner_.threshold[partner]) {
      for (int t = first; t <= last; ++t)
        state_.swap_places(t, place(t, chosen), place(t, partner));
      for (int t = first; t < end; ++t) state_.spend[t] = saved_spend_[t];
      if (!limit_.empty()) measure_excess();
      return;
    }
    for (int t = first; t <= last; ++t)
      state_.update_handling(t, place(t, chosen), place(t, partner));
    DFLPB_ASSERT(changes_by(scaled_, before, to_plan(state_.locations_), change + moving, steps_));
    steps_ += kChecked;
    tally.uphill += felt > 0;
    tally.downhill += felt < 0;
    cost_ += change + moving;
    excess_ = excess;
    note_if_best();
  }

  // By how much the plan breaks the budget: the most at any time with carry-over, else the sum.
  DFLPB_INLINE double measure_excess() {
    const int stages = int(limit_.size());
    const bool carried = scaled_.model.carry_over;
    double spent = 0, total = 0;
    for (int t = 0; t < stages; ++t) {
      spent = state_.spend[t] + (carried ? spent : 0);
      const double over = spent - limit_[t];
      scanner_.excess[t].here = Real(over);
      scanner_.excess[t].before = Real(total);
      total = std::max(total, carried ? over : total + over);
    }
    Real onward = -ScaledModel<Real>::kForbidden;
    for (int t = stages - 1; t >= 0; --t) {
      scanner_.excess[t].onward = onward = std::max(onward, scanner_.excess[t].here);
    }
    scanner_.current_excess = Real(total);
    return total;
  }

  DFLPB_INLINE void note_if_best() {
    at_best_ = excess_ == 0 && cost_ < best_cost_;
    if (at_best_) best_cost_ = cost_;
  }

  void save_best() {
    best_ = state_.locations_;
    at_best_ = false;
  }

  Plan to_plan(const Locations& rows) const {
    Plan plan;
    plan.reserve(size_t(scaled_.stages) * state_.n);
    for (size_t row = state_.width(); row < rows.size(); row += state_.width()) {
      plan.insert(plan.end(), rows.begin() + row, rows.begin() + row + state_.n);
    }
    return plan;
  }

  const ScaledModel<Real>& scaled_;
  State<S> state_;
  Scanner<S> scanner_;
  std::vector<double> limit_, saved_spend_;
  double penalty_ = 0, move_price_ = 1, excess_ = 0;
  double cost_ = 0, best_cost_ = 0;
  Locations best_;
  bool at_best_ = false;  // the current plan is the best, and not yet in best_
  int next_ = 0;
  int steps_ = 0;  // since the load, for assertions
  int department_share_ = 0;
  bool by_department_ = false;
};

}  // namespace

std::unique_ptr<Walker> single_walker(const ScaledModel<float>& scaled) {
  if (!scaled.pairs.empty() || scaled.moves_depend_on_location) {
    return std::make_unique<VectorWalker<Shape<float, 0, true>>>(scaled);
  }
  if (scaled.width == 16) return std::make_unique<VectorWalker<Shape<float, 16, false>>>(scaled);
  if (scaled.width == 32) return std::make_unique<VectorWalker<Shape<float, 32, false>>>(scaled);
  return std::make_unique<VectorWalker<Shape<float, 0, false>>>(scaled);
}

std::unique_ptr<Walker> double_walker(const ScaledModel<double>& scaled) {
  return std::make_unique<VectorWalker<Shape<double, 0, true>>>(scaled);
}

#include "base/kernel_end.hpp"
