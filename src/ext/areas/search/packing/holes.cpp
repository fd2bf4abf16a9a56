#include "areas/search/packing/holes.hpp"

namespace dflpb::areas {

bool Holes::is_wanted(const Box& hole) const {
  if (std::min(hole.size(0), hole.size(1)) <= side_ || hole.size(0) * hole.size(1) < area_) {
    return false;
  }
  for (const Box& site : *sites_) {
    if (hole.meets(site, rounding_)) return true;
  }
  return false;
}

void Holes::split(const Box& taken) {
  parts_.clear();
  std::size_t kept = 0;
  for (const Box hole : holes_) {
    if (!hole.meets(taken, rounding_)) {
      holes_[kept++] = hole;
      continue;
    }
    for (int axis = 0; axis < 2; ++axis) {
      Box below = hole, above = hole;
      below.high[axis] = taken.low[axis], above.low[axis] = taken.high[axis];
      if (is_wanted(below)) parts_.push_back(below);
      if (is_wanted(above)) parts_.push_back(above);
    }
  }
  holes_.resize(kept);
  for (auto part = parts_.begin(); part != parts_.end(); ++part) {
    const auto holds = [&](const Box& other) { return other.holds(*part, rounding_); };
    if (std::none_of(holes_.begin(), holes_.end(), holds) &&
        std::none_of(part + 1, parts_.end(), holds)) {
      holes_.push_back(*part);
    }
  }
}

}  // namespace dflpb::areas
