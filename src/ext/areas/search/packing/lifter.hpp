// Chooses who is lifted, and where each is to go. Finding room is dear, so it first estimates what
// the change would cost, from centres alone, and passes over those that have no chance.
#pragma once

#include "areas/search/packing/placer.hpp"
#include "areas/search/packing/twins.hpp"

namespace dflpb::areas {

class Lifter {
 public:
  Lifter(const Context& context, EditablePlan& editable, Random& random, Effort& effort);

  double spend_price = 0;  // of a unit of the spending's excess

  // Changes the plan, which the caller settles or undoes. False if it came to nothing.
  // `allowed` is the rise in cost that the caller would take.
  bool try_a_change(double allowed);

  // Makes room for one who is lifted already. Whoever finds none stays lifted.
  void make_room_for(const LiftedStay& stay);

  // Puts these down in their order, anywhere.
  void put_down(const std::vector<LiftedStay>& stays);

 private:
  bool draw_a_change();
  bool follow(int i, int t);
  bool rearrange(int i, int t);
  bool relocate(int i, int t);
  bool trade_places(int i, int t);

  Point draw_goal(int i, int t);
  void lift(int i, Span span, int site, int follows = 0);
  bool lift_beside(int site, double reach);
  bool lift_window(int site);
  bool balance();
  bool balance_exactly();
  double rise_of(const LiftedStay& stay, Point centre, double& spend) const;
  bool has_a_chance(double rise, double spend, double optimism) const;
  bool has_a_chance() const;

  const Context& context_;
  const Model& model_;
  EditablePlan& editable_;
  const StayIndex& index_;
  Random& random_;
  Effort& effort_;
  Placer placer_;
  Twins twins_;
  std::vector<std::vector<Box>> holes_;  // [t], as they were a while ago
  std::vector<int> uses_of_holes_;       // [t]

  double allowed_ = 0;
  Lift lift_;
  std::vector<int> found_;
};

}  // namespace dflpb::areas
