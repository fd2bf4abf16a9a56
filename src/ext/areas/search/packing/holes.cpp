#include "areas/search/packing/holes.hpp"

namespace dflpb::areas {

void Holes::reset(const Box& region, const Box& site, double area, double side) {
  holes_.assign(1, region);
  site_ = site, side_ = side - rounding_;
  area_ = area - rounding_ * (region.size(0) + region.size(1));
}

void Holes::split(const Box& taken) {
  if (parts_.size() < 4 * holes_.size()) parts_.resize(4 * holes_.size());
  Box *kept = holes_.data(), *end = parts_.data();
  for (const Box hole : holes_) {
    if (!hole.meets(taken, rounding_)) {
      *kept++ = hole;
      continue;
    }
    for (int axis = 0; axis < 2; ++axis) {
      const double least = std::max(side_, area_ / hole.size(1 - axis));
      *end = hole, end->high[axis] = taken.low[axis];
      end += (end->size(axis) > least) & (taken.low[axis] - site_.low[axis] > rounding_);
      *end = hole, end->low[axis] = taken.high[axis];
      end += (end->size(axis) > least) & (site_.high[axis] - taken.high[axis] > rounding_);
    }
  }
  holes_.resize(kept - holes_.data());
  for (const Box* part = parts_.data(); part < end; ++part) {
    bool is_held = false;
    for (const Box& hole : holes_) is_held |= hole.holds(*part, rounding_);
    for (const Box* other = part + 1; other < end; ++other)
      is_held |= other->holds(*part, rounding_);
    if (!is_held) holes_.push_back(*part);
  }
}

}  // namespace dflpb::areas
