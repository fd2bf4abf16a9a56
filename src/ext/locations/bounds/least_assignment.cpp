#include "locations/bounds/least_assignment.hpp"

#include <cmath>
#include <numeric>

#include "base/assignment.hpp"

namespace dflpb {

namespace {

constexpr double kInfinity = std::numeric_limits<double>::infinity();
constexpr int kFewDepartments = 10;  // up to this, an exact assignment takes microseconds

// A dual solution of the assignment, with no barred pair. Gilmore-Lawler costs are close to a
// product of a department's traffic and a location's remoteness. That is the worst case for
// augmenting paths, but pairing the two in opposite orders is nearly optimal and gives the prices.
int64_t priced_assignment(const std::vector<int64_t>& cost, int rows, int columns) {
  const auto at = [&](int i, int j) { return cost[size_t(i) * columns + j]; };
  std::vector<std::pair<double, int>> remote(columns), busy(rows);
  for (int j = 0; j < columns; ++j) {
    int64_t sum = 0;
    for (int i = 0; i < rows; ++i) sum += at(i, j);
    remote[j] = {double(sum), j};
  }
  std::sort(remote.begin(), remote.end());
  for (int i = 0; i < rows; ++i) {
    busy[i] = {double(at(i, remote.front().second) - at(i, remote.back().second)), i};
  }
  std::sort(busy.begin(), busy.end());

  std::vector<int64_t> price(columns, 0);  // never negative, as a spare location requires
  for (int r = std::min(rows, columns - 1) - 1; r >= 0; --r) {
    const int j = remote[r].second, next = remote[r + 1].second;
    const int i = busy[r].second, k = busy[std::min(r + 1, rows - 1)].second;
    const int64_t step = (at(i, next) - at(i, j) + at(k, next) - at(k, j)) / 2;
    price[j] = std::clamp<int64_t>(price[next] + step, 0, (int64_t(1) << 60) / columns);
  }
  int64_t total = -std::accumulate(price.begin(), price.end(), int64_t(0));
  int64_t unpriced = 0;  // far better where a few outlying costs have set the prices
  for (int i = 0; i < rows; ++i) {
    int64_t least = kBarred<int64_t>;
    for (int j = 0; j < columns; ++j) least = std::min(least, at(i, j) + price[j]);
    total += least;
    unpriced += *std::min_element(&cost[size_t(i) * columns], &cost[size_t(i) * columns] + columns);
  }
  return std::max(total, unpriced);
}

}  // namespace

// Costs are rounded down to a fine grid of integers, on which the arithmetic is exact.
double least_assignment(const std::vector<double>& table, int rows, int columns, bool plain) {
  double largest = 0;
  for (const double entry : table) {
    if (entry < kInfinity) largest = std::max(largest, std::abs(entry));
  }
  if (largest == 0) return 0;
  const double scale = std::ldexp(1.0, std::min(56 - std::ilogb(largest * columns), 1000));
  std::vector<int64_t> grid(table.size(), kBarred<int64_t>);
  for (size_t at = 0; at < table.size(); ++at) {
    if (table[at] == kInfinity) continue;
    const double scaled = table[at] * scale;
    grid[at] = int64_t(scaled) - (double(int64_t(scaled)) > scaled);
  }
  if (rows > kFewDepartments && plain)
    return double(priced_assignment(grid, rows, columns)) / scale;
  const std::vector<int32_t> chosen = cheapest_assignment(grid.data(), rows, columns);
  if (chosen.empty()) return kInfinity;
  int64_t total = 0;
  for (int i = 0; i < rows; ++i) total += grid[size_t(i) * columns + chosen[i]];
  return double(total) / scale;
}

}  // namespace dflpb
