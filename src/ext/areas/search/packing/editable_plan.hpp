// A plan under change, which keeps its costs up to date and can take the change back.
#pragma once

#include "areas/search/annealing.hpp"
#include "areas/search/packing/stay_index.hpp"
#include "areas/search/spending.hpp"

namespace dflpb::areas {

// A present department with an empty rectangle is lifted, and has no handling.
class EditablePlan {
 public:
  // A leg whose other end stands still.
  struct FixedLeg {
    Point at;
    double flow;
    End own_end;
  };

  EditablePlan(const Context& context, Plan plan);

  const Plan& plan() const { return plan_; }
  const Rect& rect(int t, int i) const { return plan_[model_.at(t, i)]; }
  int stays_until(int t, int i) const { return until_[model_.at(t, i)]; }

  // As of the last commit.
  const StayIndex& index() const { return index_; }
  const Ends* ends(int t) const { return &ends_[model_.at(t, 0)]; }

  // Where department i stands just before or after a span; null if nowhere.
  const Rect* before(int i, Span span) const;
  const Rect* after(int i, Span span) const;

  // Where those stand that department i has flows with during the span.
  void find_legs(int i, Span span, std::vector<FixedLeg>& legs) const;
  double handling_at(const Ends& ends, const std::vector<FixedLeg>& legs) const {
    double sum = 0;
    for (const FixedLeg& leg : legs) sum += leg.flow * model_.distance(ends[leg.own_end], leg.at);
    return sum;
  }

  // What department i's handling rises by, if it alone goes from one rectangle to another.
  double handling_rise(int i, Span span, const Rect& from, const Rect& to) const;

  // Calls hear(rect, gap) for each place that department i must keep a gap of its own from.
  template <class F>
  void each_spaced(int i, Span span, F&& hear) const {
    for (const Spacing& spacing : model_.spacings[i]) {
      for (int t = span.first; t <= span.last; t = stays_until(t, spacing.other) + 1) {
        if (!rect(t, spacing.other).empty()) hear(rect(t, spacing.other), spacing.gap);
      }
    }
  }
  bool keeps_spacings(int i, Span span, const Rect& rect) const;
  bool keeps_spacings() const;  // in all that was set since the last commit

  // Lifting costs nothing until `settle`, so that a change which fails is cheap.
  void set(int i, Span span, const Rect& rect);

  // Brings the costs up to date with what was set. Then commit or undo it.
  void settle(Effort& effort);
  void commit();
  void undo();

  bool is_changed() const;
  double cost() const { return handling_ + spending_.cost(); }
  const Spending& spending() const { return spending_; }
  int touched() const { return int(touched_.size()); }

  // Whether the running totals are those of the plan, costed afresh. Nobody may be lifted.
  bool is_true() const;

 private:
  void mark_stays(int i);
  void list_stays(int i);
  double count_handling() const;

  const Context& context_;
  const Model& model_;
  Plan plan_, former_;
  std::vector<int> until_, former_until_;  // [t][i], the last period of the stay
  std::vector<int> touched_;               // departments
  std::vector<int> turn_;                  // [i], its place among the touched from 1, or 0
  double handling_ = 0, former_handling_ = 0;
  Spending spending_;
  StayIndex index_;
  std::vector<Ends> ends_;  // [t][i]
};

}  // namespace dflpb::areas
