// Puts lifted departments into the holes that the others leave. Nothing else is disturbed, which is
// what a budget needs, and no rule of place is ever broken.
#pragma once

#include "areas/search/annealing.hpp"
#include "areas/search/packing/editable_plan.hpp"
#include "areas/search/packing/holes.hpp"
#include "areas/search/packing/lift.hpp"

namespace dflpb::areas {

class Placer {
 public:
  Placer(const Context& context, EditablePlan& editable, Random& random, Effort& effort);

  // Both change the plan, which the caller settles or undoes. `spend_price` is what a unit of
  // spend counts for beyond its cost. The first gives up, and returns false, once a stay finds no
  // room. The second takes them in their order, and whoever finds none stays lifted.
  bool put_down_all(Lift& lift, double spend_price);
  void put_down_some(const Lift& lift, double spend_price);

  // The holes of the whole floor in period t that could take anyone.
  const std::vector<Box>& holes_in(int t);

 private:
  struct Site {
    Holes holes;
    Span span;  // during which the holes are empty
  };

  void begin(const Lift& lift, double spend_price);
  void find_holes(Holes& holes, const Box& site, Span span, double area, double side);
  const std::vector<Box>& holes_at(int site, Span span);
  const std::vector<Box>& holes_for(const LiftedStay& stay, int site);
  bool is_free(const LiftedStay& stay, const Rect& rect) const;
  void take(const LiftedStay& stay, Rect rect);
  bool fill_a_hole(int site);
  bool place(const LiftedStay& stay, int site, bool is_last);
  Rect fit(Point size, const Box& hole, Point aim, bool snug, uint64_t bits) const;
  double cost_at(const LiftedStay& stay, const Rect& rect,
                 const std::vector<EditablePlan::FixedLeg>& legs);
  Point draw_aim(const LiftedStay& stay);

  const Context& context_;
  const Model& model_;
  EditablePlan& editable_;
  Random& random_;
  Effort& effort_;

  const Lift* lift_ = nullptr;
  double spend_price_ = 0;
  int changer_ = -1;  // the department that must not return to where it was
  bool is_snug_ = false;
  std::vector<StayBox> placed_;
  std::array<Site, 2> sites_;
  Holes spaced_;  // a site's, less what one department must keep away from
  std::vector<int> later_;
  std::vector<EditablePlan::FixedLeg> legs_;
  std::array<std::vector<EditablePlan::FixedLeg>, kMostInAHole> group_legs_;
};

}  // namespace dflpb::areas
