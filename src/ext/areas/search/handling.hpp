// The handling as the engines cost it: a sum over legs of a flow times a length.
#pragma once

#include "areas/model/model.hpp"
#include "areas/search/stay.hpp"

namespace dflpb::areas {

// From an end of one department to an end of another. The flows in both directions share a leg
// where they run between the same two points.
struct Leg {
  int other, number;
  End own_end, other_end;
};

class Handling {
 public:
  explicit Handling(const Model& model);

  const std::vector<Leg>& legs(int i) const { return legs_[i]; }  // each is listed at both ends
  size_t count() const { return flow_until_.size() / stride_; }

  // Discounted, and summed over the span.
  double flow(const Leg& leg, Span span) const {
    const double* until = &flow_until_[leg.number * stride_];
    return until[span.last + 1] - until[span.first];
  }

  double length(const Leg& leg, const Ends& own, const Ends& others) const {
    return distance_(own[leg.own_end], others[leg.other_end]);
  }

 private:
  void add_leg(const Model& model, int from, int to, bool and_back);

  const Distance distance_;
  const size_t stride_;
  std::vector<std::vector<Leg>> legs_;
  std::vector<double> flow_until_;  // [leg][t], the sum over the periods before t
};

}  // namespace dflpb::areas
