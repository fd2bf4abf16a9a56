#include "areas/search/packing/holes.hpp"

namespace dflpb::areas {

void Holes::reset(const Box& region, const Box& site, double area, double side) {
  holes_.assign(1, region);
  site_ = site, side_ = std::max(side - rounding_, rounding_);
  area_ = area - rounding_ * (region.size(0) + region.size(1));
}

// A hole leaves a part on each side of what is taken. Only another part on that side can hold it,
// or a hole that ends at that side too.
void Holes::split(const Box& taken) {
  broken_.clear();
  std::size_t kept = 0;
  for (const Box& hole : holes_) {
    hole.meets(taken, rounding_) ? broken_.push_back(hole) : void(holes_[kept++] = hole);
  }
  holes_.resize(kept);
  for (int axis = 0; axis < 2; ++axis) {
    const double low = taken.low[axis], high = taken.high[axis];
    if (low - site_.low[axis] > rounding_) add_parts<&Box::high>(axis, low, kept);
    if (site_.high[axis] - high > rounding_) add_parts<&Box::low>(axis, high, kept);
  }
}

template <Point Box::* kEnd>
void Holes::add_parts(int axis, double edge, std::size_t kept) {
  const std::size_t first = holes_.size();
  for (const Box& hole : broken_) {
    const double depth = kEnd == &Box::high ? edge - hole.low[axis] : hole.high[axis] - edge;
    if (depth <= side_ || depth * hole.size(1 - axis) < area_) continue;
    Box part = hole;
    (part.*kEnd)[axis] = edge;
    const auto holds = [&](const Box& other) {
      return std::abs((other.*kEnd)[axis] - edge) <= rounding_ && other.holds(part, rounding_);
    };
    const auto parts = holes_.begin() + first;
    if (std::any_of(parts, holes_.end(), holds) ||
        std::any_of(holes_.begin(), holes_.begin() + kept, holds))
      continue;
    const auto is_held = [&](const Box& other) { return part.holds(other, rounding_); };
    holes_.erase(std::remove_if(parts, holes_.end(), is_held), holes_.end());
    holes_.push_back(part);
  }
}

}  // namespace dflpb::areas
