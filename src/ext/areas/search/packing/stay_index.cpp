#include "areas/search/packing/stay_index.hpp"

namespace dflpb::areas {

namespace {
constexpr float kFloatRounding = 1e-6f;  // of the floor's longer side
constexpr float kNever = -1;             // the last period of an unused number
}  // namespace

void StayIndex::add(int i, Span span, const Rect& rect) {
  if (unused_.empty()) {
    lanes_.emplace_back().high[2].fill(kNever);
    for (int k = kLanes - 1; k >= 0; --k) unused_.push_back(size() + k);
    boxes_.resize(size() + kLanes);
    found_.resize(size());
  }
  const int number = unused_.back(), k = number % kLanes;
  unused_.pop_back();
  numbers_[i].push_back(number);
  const Box box(rect, gap_);
  boxes_[number] = {box, i, span};
  StayLanes& lanes = lanes_[number / kLanes];
  for (int axis = 0; axis < 2; ++axis) {
    lanes.low[axis][k] = float(box.low[axis] * scale_) - kFloatRounding;
    lanes.high[axis][k] = float(box.high[axis] * scale_) + kFloatRounding;
  }
  lanes.low[2][k] = float(span.first), lanes.high[2][k] = float(span.last);
}

void StayIndex::remove(int i) {
  for (const int number : numbers_[i]) {
    lanes_[number / kLanes].high[2][number % kLanes] = kNever;
    unused_.push_back(number);
  }
  numbers_[i].clear();
}

int StayIndex::find_near(const Box& box, Span span) const {
  const float low[3] = {float(box.low[0] * scale_), float(box.low[1] * scale_), float(span.first)};
  const float high[3] = {float(box.high[0] * scale_), float(box.high[1] * scale_),
                         float(span.last)};
  return DFLPB_KERNEL(find_stays)(lanes_.data(), int(lanes_.size()), low, high, found_.data());
}

}  // namespace dflpb::areas
