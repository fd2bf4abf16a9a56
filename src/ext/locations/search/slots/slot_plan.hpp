// A plan as departments in slots, and slots on locations. A slot keeps its location through all
// stages, so moving it with all who ever stand in it is as cheap to score as a swap in one stage.
#pragma once

#include <cmath>

#include "base/isa.hpp"
#include "base/random.hpp"
#include "locations/search/anneal/budget_prices.hpp"
#include "locations/search/slots/rounded_model.hpp"

namespace dflpb {

// Two slots exchange their occupants in each stage of a span.
struct Exchange {
  int a, b;
  Span span;
  int handling;     // what it adds to that
  float threshold;  // it is taken if it adds less than this, all told
};

class SlotPlan {
 public:
  // The plan has a layout for each stage, and keeps to the allowed locations. Each flow over a
  // closed route costs `closed_price` more in each stage.
  SlotPlan(const RoundedModel& source, const Plan& plan, double closed_price);

  // Judges the exchange by its true charges and the rules, and returns whether it was taken.
  bool offer(const Exchange& exchange);

  void adapt_prices();

  // Keeps the plan if it is the cheapest so far within the budget.
  void keep_if_best();
  Plan best() const { return best_.empty() ? plan() : best_; }  // or, if none, the present one
  Plan plan() const;
  double cost() const { return cost_; }  // above that of the given plan

  // A department's slot in each stage. Entry -1 is the slot on its location in the initial layout.
  const int32_t* slots_of(size_t i) const { return &slots_[1 + i * (rounded.depth + 1)]; }

  const RoundedModel& rounded;
  BudgetPrices prices;

  std::vector<int32_t> location, slot_at;  // [slot] and [location]

  // [slot][depth]: who stands in it, the slot that they came from, and what they pay to move.
  Buffer<int32_t> occupant, origin;
  Buffer<float> shift, rate;

  // Rows are as the rounded model's, but over slots.
  Buffer<int16_t> flow;       // [department][stage][width]
  Buffer<int16_t> slot_flow;  // [slot][width], summed over the stages
  Buffer<int16_t> distance;   // [location][width]

 private:
  int32_t* own_slots(size_t i) { return &slots_[1 + i * (rounded.depth + 1)]; }

  bool is_allowed(const Exchange& exchange) const;
  int closed_change(const Exchange& exchange) const;
  void count_spend(const Exchange& exchange);
  void move_slots(int a, int b);
  void swap_occupants(int t, int a, int b);
  void seat(int t, int i, int slot);
  void carry_flows(int t, int i, int from, int to);

  std::vector<int32_t> slots_;
  std::vector<int32_t> first_occupant_;  // [location], in the initial layout
  Spend spend_, offered_spend_;
  double closed_price_, priced_spend_ = 0;
  double cost_ = 0, best_cost_ = HUGE_VAL;
  bool fits_ = true;
  Plan best_;
};

}  // namespace dflpb
