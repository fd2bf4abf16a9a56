#include "locations/search/evolve/population.hpp"

namespace dflpb {

bool Population::admit(Member candidate, double spacing, size_t capacity) {
  if (members_.size() > capacity) members_.resize(capacity);
  size_t rank = 0;
  while (rank < members_.size() && !(candidate.cost < members_[rank].cost)) ++rank;
  if (rank == capacity) return false;
  const auto is_near = [&](const Member& member) {
    return geometry_->match(member.plan, candidate.plan).distance <= spacing;
  };
  for (size_t at = rank; at-- > 0;) {
    if (is_near(members_[at])) return false;
  }
  for (size_t at = members_.size(); at-- > rank;) {
    if (is_near(members_[at])) members_.erase(members_.begin() + at);
  }
  members_.insert(members_.begin() + rank, std::move(candidate));
  if (members_.size() > capacity) members_.pop_back();
  return true;
}

}  // namespace dflpb
