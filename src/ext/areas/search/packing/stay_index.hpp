// Who stands where and when, kept so that those near a place are found in a few vector steps.
#pragma once

#include "areas/search/context.hpp"
#include "areas/search/lanes.hpp"
#include "areas/search/packing/box.hpp"
#include "base/isa.hpp"

namespace dflpb::areas {

// A stay by its edges.
struct StayBox {
  Box box;  // with the gap that all keep
  int department;
  Span span;
};

// Sixteen stays, by their edges in x, y and time.
struct StayLanes {
  Lanes low[3], high[3];
};

// A stay keeps its number until its department is removed.
class StayIndex {
 public:
  explicit StayIndex(const Context& context)
      : gap_(context.gap), scale_(1 / context.model.length()), numbers_(context.departments) {}

  void add(int i, Span span, const Rect& rect);
  void remove(int i);

  const StayBox& operator[](int number) const { return boxes_[number]; }
  const std::vector<int>& of(int i) const { return numbers_[i]; }
  int size() const { return int(boxes_.size()); }  // above every number

  // Calls hear(number) for each that reaches more than `depth` into the box during the span.
  template <class F>
  void each_in(const Box& box, double depth, Span span, F&& hear) const {
    for (int k = 0, count = find_near(box.widened(-depth), span); k < count; ++k) {
      if (boxes_[found_[k]].box.meets(box, depth)) hear(found_[k]);
    }
  }

 private:
  int find_near(const Box& box, Span span) const;

  const double gap_, scale_;
  std::vector<StayBox> boxes_;
  std::vector<StayLanes> lanes_;
  std::vector<std::vector<int>> numbers_;  // [i], in order of time
  std::vector<int> unused_;
  mutable std::vector<int> found_;
};

}  // namespace dflpb::areas

namespace dflpb {

// Writes the numbers of those that meet the edges, and returns how many there are.
DFLPB_DECLARE_KERNEL(int find_stays(const areas::StayLanes* lanes, int count, const float* low,
                                    const float* high, int* found));

}  // namespace dflpb
