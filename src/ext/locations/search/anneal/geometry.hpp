// What the search knows of the floor: which locations are near, and which look alike.
#pragma once

#include <utility>

#include "base/random.hpp"
#include "locations/model/model.hpp"
#include "locations/search/settings.hpp"

namespace dflpb {

class Geometry {
 public:
  explicit Geometry(const Model& model);

  // 0 from a location to itself, else positive, and about 1 on average.
  float apart(size_t a, size_t b) const { return apart_[a * locations_ + b]; }

  // The two centres of a random region. Mostly they are the same location.
  std::pair<int, int> draw_centres(Random& random) const;

  // All locations, by their distance from the nearer of two centres; ties fall at random.
  std::vector<int> around(int centre, int other_centre, Random& random) const;

  // Relabellings of the locations that keep distances and allowed locations. The first is none.
  const std::vector<std::vector<int32_t>>& symmetries() const { return symmetries_; }

  struct Match {
    double distance;  // a department's mean displacement: 0 for equal plans, about 1 for unrelated
    int symmetry;     // to apply to the second plan
  };
  Match match(const Plan& first, const Plan& second) const;

  Plan turned(Plan plan, int symmetry) const;

 private:
  void find_symmetries(const Model& model);

  int locations_;
  std::vector<float> apart_;
  std::vector<std::vector<int32_t>> symmetries_;
};

}  // namespace dflpb
