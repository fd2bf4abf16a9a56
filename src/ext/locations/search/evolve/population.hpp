// Good plans that differ from each other, cheapest first.
#pragma once

#include "base/population.hpp"
#include "locations/search/anneal/geometry.hpp"

namespace dflpb {

class Population {
 public:
  struct Member {
    Plan plan;
    Cost cost;
  };

  explicit Population(const Geometry& geometry) : geometry_(&geometry) {}

  // Of plans within `spacing` of each other only the cheapest stays. Returns whether this one did.
  bool admit(Member candidate, double spacing, size_t capacity) {
    return admit_to(members_, std::move(candidate), capacity,
                    [&](const Member& a, const Member& b) {
                      return geometry_->match(a.plan, b.plan).distance <= spacing;
                    });
  }

  const std::vector<Member>& members() const { return members_; }

 private:
  const Geometry* geometry_;
  std::vector<Member> members_;
};

}  // namespace dflpb
