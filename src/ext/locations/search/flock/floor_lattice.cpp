#include "locations/search/flock/floor_lattice.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <set>

#include "base/random.hpp"
#include "base/tables.hpp"
#include "locations/search/settings.hpp"

namespace dflpb {

namespace {

using Point = std::array<double, 2>;

double apart(Point p, Point q) { return std::abs(p[0] - q[0]) + std::abs(p[1] - q[1]); }

template <class Value>
class Surveyor {
 public:
  explicit Surveyor(const Costs<Value>& costs) : costs_(costs), n_(int(costs.locations)) {}

  std::optional<FloorLattice> draw() {
    const double bay = typical_bay();
    if (!(bay > 0)) return std::nullopt;
    sketch();
    relax(bay);
    std::optional<FloorLattice> best;
    for (int steps = 1; steps <= kMostStepsPerBay && !(best && best->error < kRoughLattice);
         ++steps) {
      auto lattice = snap(bay, steps);
      if (lattice && lattice->error < (best ? kFinerError * best->error : HUGE_VAL))
        best = std::move(lattice);
    }
    return best && best->error <= kMostLatticeError ? best : std::nullopt;
  }

 private:
  double one_way(size_t a, size_t b) const { return double(costs_.distance[a * n_ + b]); }
  double distance(int a, int b) const { return a == b ? 0 : (one_way(a, b) + one_way(b, a)) / 2; }

  // The median distance to the nearest location.
  double typical_bay() const {
    std::vector<double> nearest(n_, HUGE_VAL);
    for (int a = 0; a < n_; ++a) {
      for (int b = 0; b < n_; ++b) {
        if (a != b) nearest[a] = std::min(nearest[a], distance(a, b));
      }
    }
    return median(nearest);
  }

  // How far each location is along the diagonal that is longest, apart from `known`.
  std::vector<double> diagonal(const std::vector<double>& known) const {
    int from = 0, to = 0;
    double longest = 0;
    for (int a = 0; a < n_; ++a) {
      for (int b = 0; b < a; ++b) {
        const double length = distance(a, b) - kKnownDiagonal * std::abs(known[a] - known[b]);
        if (length > longest) longest = length, from = a, to = b;
      }
    }
    std::vector<double> along(n_);
    for (int a = 0; a < n_; ++a) along[a] = (distance(from, a) - distance(to, a)) / 2;
    return along;
  }

  // The diagonals measure x + y and x - y. That is exact on a rectangle with all four corners.
  void sketch() {
    const auto sum = diagonal(std::vector<double>(n_)), difference = diagonal(sum);
    for (int a = 0; a < n_; ++a) {
      points_.push_back({(sum[a] + difference[a]) / 2, (sum[a] - difference[a]) / 2});
    }
  }

  // Moves each point to where its distances to some others fit better.
  void relax(double bay) {
    std::vector<int> landmarks(n_);
    std::iota(landmarks.begin(), landmarks.end(), 0);
    Random random(0, 0);
    const size_t count = std::min(landmarks.size(), kLandmarks);
    for (int round = 0; round < kRelaxingRounds; ++round) {
      random.shuffle(landmarks.data(), n_);
      double furthest = 0;
      for (int a = 0; a < n_; ++a) {
        Point& point = points_[a];
        Point push{};
        double weights = 0;
        for (size_t at = 0; at < count; ++at) {
          const Point other = points_[landmarks[at]];
          const double wanted = distance(a, landmarks[at]), weight = bay / std::max(wanted, bay);
          const double lack = weight * (wanted - apart(point, other));
          for (int axis : {0, 1}) {
            push[axis] +=
                lack * std::clamp(kFullPush * (point[axis] - other[axis]) / bay, -1.0, 1.0);
          }
          weights += weight;
        }
        const Point moved{point[0] + push[0] / weights, point[1] + push[1] / weights};
        furthest = std::max(furthest, apart(point, moved));
        point = moved;
      }
      if (furthest < kSettledBays * bay) return;
    }
  }

  std::optional<FloorLattice> snap(double bay, int steps_per_bay) const {
    const double step = bay / steps_per_bay;
    std::vector<Point> spots;
    std::set<Point> taken;
    Point low{}, high{};
    for (const Point& point : points_) {
      const Point wanted{(point[0] - points_[0][0]) / step, (point[1] - points_[0][1]) / step};
      std::optional<Point> spot;
      for (int near = 0; near < 9; ++near) {
        const Point next{std::round(wanted[0]) + near / 3 - 1,
                         std::round(wanted[1]) + near % 3 - 1};
        if (!(apart(next, {}) <= FloorLattice::kMostSteps) || taken.count(next)) continue;
        if (!spot || apart(next, wanted) < apart(*spot, wanted)) spot = next;
      }
      if (!spot) return std::nullopt;
      taken.insert(spots.emplace_back(*spot));
      for (int axis : {0, 1}) {
        low[axis] = std::min(low[axis], (*spot)[axis]);
        high[axis] = std::max(high[axis], (*spot)[axis]);
      }
    }
    if (apart(low, high) > FloorLattice::kMostSteps) return std::nullopt;

    FloorLattice lattice{{}, step, steps_per_bay, 0};
    double weights = 0;
    for (int a = 0; a < n_; ++a) {
      lattice.cells.push_back(Cell(int(spots[a][0] - low[0]) | int(spots[a][1] - low[1]) << 8));
      for (int b = 0; b < n_; ++b) {
        if (a == b) continue;
        // Good plans use short distances, so those count most.
        const double weight = bay / std::max(distance(a, b), bay);
        const double error = (one_way(a, b) - step * apart(spots[a], spots[b])) / bay * weight;
        lattice.error += weight * error * error;
        weights += weight;
      }
    }
    lattice.error = std::sqrt(lattice.error / weights);
    return lattice;
  }

  const Costs<Value>& costs_;
  const int n_;
  std::vector<Point> points_;
};

}  // namespace

std::optional<FloorLattice> fit_lattice(const Model& model) {
  return model.visit([&](const auto& costs) -> std::optional<FloorLattice> {
    if (!costs.distance || model.locations < 2) return std::nullopt;
    return Surveyor(costs).draw();
  });
}

}  // namespace dflpb
