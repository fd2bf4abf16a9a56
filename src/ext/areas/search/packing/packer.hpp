// Lifts a few departments over some periods, and puts them into the holes that the others leave.
// Nothing else is disturbed, which is what a budget needs, and no rule of place is ever broken.
#pragma once

#include "areas/search/annealing.hpp"
#include "areas/search/packing/holes.hpp"
#include "areas/search/packing/ledger.hpp"

namespace dflpb::areas {

class Packer {
 public:
  struct Item {
    int department;
    Span span;
    Rect former{};    // in the span's first period
    int follows = 0;  // -1 or 1 to take its place of the period before or after, if that is free
  };

  Packer(const Context& context, Ledger& ledger, Random& random, Effort& effort);

  double spend_price = 0;  // what a unit of spend counts for, beyond its cost

  // Each changes the ledger, which the caller settles or undoes. False if it came to nothing.
  bool rearrange();
  bool exchange();

  // How often an exchange is worth trying, beside a rearrangement.
  double share_of_twins() const;

  // Makes room for a lifted item. Whatever finds none stays lifted.
  void make_room_for(const Item& item);

  // Puts these down in their order, anywhere.
  void put_down(const std::vector<Item>& items);

 private:
  struct Stay {
    Box box;  // with the clearance
    int department;
    Span span;
  };

  Span pick_span(int i, int t);
  void begin(Span span);
  void lift(int i, Span span, int follows = 0);
  void lift_around(Box site, int count);
  bool lift_window(Box site);
  bool lift_chain(int i, int direction);
  Box pick_far_site(int i);
  bool put_down_all(bool must);
  void find_holes(Span span);
  bool is_free(const Item& item, const Rect& rect) const;
  bool place(const Item& item, const Box* site, bool is_last);
  Point pick_aim();

  const Context& context_;
  const Model& model_;
  Ledger& ledger_;
  Random& random_;
  Effort& effort_;
  const bool is_full_;
  std::vector<std::vector<int>> twins_;  // [i], those of the same area in the first period

  Span span_;
  std::vector<Stay> stays_;  // all that stand during the span; a lifted one has an empty span
  std::vector<Item> items_;
  std::vector<Box> sites_;
  std::vector<int> near_;
  bool has_goal_ = false, is_snug_ = false;  // the first item is to go to the last site
  Box goal_{};
  Holes holes_;
  Span holes_span_;
  std::vector<Ledger::Anchor> anchors_;
};

}  // namespace dflpb::areas
