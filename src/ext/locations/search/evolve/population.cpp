#include "locations/search/evolve/population.hpp"

#include "base/population.hpp"

namespace dflpb {

bool Population::admit(Member candidate, double spacing, size_t capacity) {
  return admit_to(members_, std::move(candidate), capacity, [&](const Member& a, const Member& b) {
    return geometry_->match(a.plan, b.plan).distance <= spacing;
  });
}

}  // namespace dflpb
