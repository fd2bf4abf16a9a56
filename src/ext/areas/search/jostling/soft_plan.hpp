// A plan whose departments may overlap, at a price. It costs changes, and takes the cheap ones.
#pragma once

#include "areas/search/annealing.hpp"
#include "areas/search/jostling/fit.hpp"
#include "areas/search/spending.hpp"

namespace dflpb::areas {

// Costs are in Context::cost_unit(), and strides and depths in mean sides.
class SoftPlan {
 public:
  SoftPlan(const Context& context, Plan& plan, Random& random, Effort& effort);

  const Plan& plan() const { return plan_; }
  const Rect& rect(int t, int i) const { return plan_[model_.at(t, i)]; }
  const Shape& shape(int t, int i) const { return shapes_[model_.at(t, i)]; }  // for its life
  Spending& spending() { return spending_; }

  double spend_price = 0;  // of a unit of the spending's excess

  // Where department i stands just before or after the span, if it may stand there during it too.
  const Rect* other_place(int i, Span span, bool is_after) const;

  // The department nearest to a point, other than i; but i if that one is fixed, or there is none.
  int other_at(Point at, int t, int i);

  // What the handling rises by, if department i alone had this centre during the span.
  double handling_rise(int i, Span span, Point centre);

  void set_penalty(OverlapTable::Penalty penalty) { table_.penalty = penalty; }

  // Whoever overlaps by more than `depth` grows firmer, until someone gives way.
  void steer_firmness(double depth, double firmest, double step);

  // Whoever breaks a rule in that plan stays firmer from now on.
  void firm_up_the_faulty(const Plan& tried);

  // Takes one stay, or two of different departments, if the cost rises by less than `allowed`.
  // Where it rises by a little more, each is first fitted to those around it.
  void try_stays(std::initializer_list<Stay> given, double allowed);

  // Department i takes one of several places within a stride, for all of its stay around t.
  void nudge(int i, int t, double stride, double temperature, double allowed);

 private:
  static constexpr int kMostStays = 2;

  double fit(Stay& stay, double stride, double temperature);
  bool stays_put(const Stay& stay) const;
  double spend_rise() const { return spending_.rise(spend_price) / context_.cost_unit(); }
  void add_spend(const Stay& stay);
  void put(const Stay& stay);
  bool take_if_paid(const Stay* stays, int count, double most);
  bool rise_is_true(const Stay* stays, int count, double rise) const;
  double naive_cost(const Plan& plan) const;

  const Context& context_;
  const Model& model_;
  Plan& plan_;
  Random& random_;
  Effort& effort_;
  OverlapTable table_;
  Spending spending_;
  std::vector<Fit::Steps> steps_;

  std::vector<std::vector<FloatRegion>> regions_;  // [i]

  // Each [t][i].
  std::vector<Shape> shapes_;
  std::vector<Fit::Limits> limits_;
  std::vector<OverlapTable::Body> bodies_;  // of the plan's rectangles
  std::vector<float> least_firmness_;
};

}  // namespace dflpb::areas
