#include "locations/search/anneal/geometry.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <limits>
#include <numeric>

namespace dflpb {

Geometry::Geometry(const Model& model)
    : locations_(model.locations), apart_(size_t(locations_) * locations_, 1) {
  const size_t n = locations_;
  symmetries_.emplace_back(n);
  std::iota(symmetries_[0].begin(), symmetries_[0].end(), 0);
  const bool has_distances = model.visit([&](const auto& costs) {
    if (!costs.distance || n < 2) return false;
    const auto both = [&](size_t a, size_t b) {
      return double(costs.distance[a * n + b]) + double(costs.distance[b * n + a]);
    };
    double least = both(0, 1), sum = 0;
    for (size_t a = 0; a < n; ++a) {
      for (size_t b = 0; b < a; ++b) least = std::min(least, both(a, b)), sum += both(a, b);
    }
    const double spread = sum / double(n * (n - 1) / 2) - least;
    for (size_t at = 0; spread > 0 && at < n * n; ++at) {
      apart_[at] = float(kApart.base + kApart.slope * (both(at / n, at % n) - least) / spread);
    }
    return true;
  });
  for (size_t a = 0; a < n; ++a) apart_[a * n + a] = 0;
  if (has_distances) find_symmetries(model);
}

// Backtracking, cut short where a floor has too many near-symmetries to try.
void Geometry::find_symmetries(const Model& model) {
  const int n = locations_;
  std::vector<double> remoteness(n);
  for (int a = 0; a < n; ++a) {
    for (int b = 0; b < n; ++b) remoteness[a] += apart(a, b);
  }
  std::vector<int32_t> image(n, -1);
  std::vector<uint8_t> taken(n);
  int64_t steps = kSymmetrySteps * int64_t(n) * n;
  constexpr double kRounding = 1e-5;
  const auto fits = [&](int a, int to) {
    if (taken[to] || std::abs(remoteness[a] - remoteness[to]) > kRounding * n) return false;
    for (int b = 0; b < a; ++b, --steps) {
      if (std::abs(apart(a, b) - apart(to, image[b])) > float(kRounding)) return false;
    }
    for (int i = 0; !model.allowed.empty() && i < model.departments; ++i) {
      if (model.allows(i, a) != model.allows(i, to)) return false;
    }
    return true;
  };
  for (int a = 0; a >= 0 && steps > 0 && symmetries_.size() < kMostSymmetries;) {
    if (image[a] >= 0) taken[image[a]] = false;
    do {
      ++image[a], --steps;
    } while (image[a] < n && !fits(a, image[a]));
    if (image[a] == n) {
      image[a--] = -1;
      continue;
    }
    taken[image[a]] = true;
    if (a + 1 < n) {
      ++a;
    } else if (image != symmetries_[0]) {
      symmetries_.push_back(image);
    }
  }
}

std::pair<int, int> Geometry::draw_centres(Random& random) const {
  const int centre = random.below(locations_);
  return {centre, random.uniform() < kTwoCentres ? random.below(locations_) : centre};
}

std::vector<int> Geometry::around(int centre, int other_centre, Random& random) const {
  // Distance, then chance, then the location: distinct keys, so that every sort agrees.
  std::vector<uint64_t> keys(locations_);
  for (int a = 0; a < locations_; ++a) {
    const float distance = std::min(apart(centre, a), apart(other_centre, a));
    uint32_t bits;
    std::memcpy(&bits, &distance, sizeof bits);
    keys[a] = uint64_t(bits) << 32 | (random.next() & 0xfff00000u) | uint32_t(a);
  }
  std::sort(keys.begin(), keys.end());
  std::vector<int> order(locations_);
  for (int at = 0; at < locations_; ++at) order[at] = int(keys[at] & 0xfffff);
  return order;
}

Geometry::Match Geometry::match(const Plan& first, const Plan& second) const {
  Match best{std::numeric_limits<double>::infinity(), 0};
  for (size_t s = 0; s < symmetries_.size(); ++s) {
    const int32_t* image = symmetries_[s].data();
    double total = 0;
    for (size_t at = 0; at < first.size() && total < best.distance; ++at) {
      total += apart(first[at], image[second[at]]);
    }
    if (total < best.distance) best = {total, int(s)};
  }
  best.distance /= double(first.size());
  return best;
}

Plan Geometry::turned(Plan plan, int symmetry) const {
  for (int32_t& location : plan) location = symmetries_[symmetry][location];
  return plan;
}

}  // namespace dflpb
