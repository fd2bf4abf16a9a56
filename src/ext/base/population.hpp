// Good plans that differ from each other, cheapest first.
#pragma once

#include <cstddef>
#include <vector>

namespace dflpb {

// Of members that are near each other only the cheapest stays. Returns whether the candidate did.
template <class Member, class AreNear>
bool admit_to(std::vector<Member>& members, Member candidate, std::size_t capacity,
              AreNear are_near) {
  if (members.size() > capacity) members.resize(capacity);
  std::size_t rank = 0;
  while (rank < members.size() && !(candidate.cost < members[rank].cost)) ++rank;
  if (rank == capacity) return false;
  for (std::size_t at = rank; at-- > 0;) {
    if (are_near(members[at], candidate)) return false;
  }
  for (std::size_t at = members.size(); at-- > rank;) {
    if (are_near(members[at], candidate)) members.erase(members.begin() + at);
  }
  members.insert(members.begin() + rank, std::move(candidate));
  if (members.size() > capacity) members.pop_back();
  return true;
}

}  // namespace dflpb
