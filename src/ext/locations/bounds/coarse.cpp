#include <algorithm>
#include <limits>

#include "base/tables.hpp"
#include "locations/bounds/gilmore_lawler.hpp"
#include "locations/bounds/rounding.hpp"

namespace dflpb {

namespace {

constexpr size_t kBuckets = 1024;

struct Bucket {
  size_t count = 0;
  double low = std::numeric_limits<double>::infinity(), high = -low;
};

// A square table's entries off the diagonal, in ascending buckets. Zeros are left out on request.
template <class Value>
std::vector<Bucket> histogram(const Value* table, size_t size, bool zeros) {
  const double range = std::max(extent(table, size * size).largest, 1e-300);
  const double scale = (kBuckets - 1) / range;
  std::vector<Bucket> buckets(2 * kBuckets);  // no bucket holds both signs
  for (size_t a = 0; a < size; ++a) {
    for (size_t b = 0; b < size; ++b) {
      const double value = double(table[a * size + b]);
      if (a == b || (value == 0 && !zeros)) continue;
      Bucket& bucket = buckets[int(kBuckets) + int(value * scale) - (value < 0)];
      ++bucket.count;
      bucket.low = std::min(bucket.low, value);
      bucket.high = std::max(bucket.high, value);
    }
  }
  const auto empty = [](const Bucket& bucket) { return bucket.count == 0; };
  buckets.erase(std::remove_if(buckets.begin(), buckets.end(), empty), buckets.end());
  return buckets;
}

double least_product(const Bucket& a, const Bucket& b) {
  return std::min({a.low * b.low, a.low * b.high, a.high * b.low, a.high * b.high});
}

// Pairs the flows with the distances in the order given, while the flows have this sign.
template <class Flows, class Distances>
double pair_off(Flows flow, Flows end, Distances distance, bool negative) {
  double total = 0;
  for (size_t used = 0; flow != end && (flow->low < 0) == negative; ++flow) {
    for (size_t left = flow->count; left > 0;) {
      if (used == distance->count) ++distance, used = 0;
      const size_t pairs = std::min(left, distance->count - used);
      total += double(pairs) * least_product(*flow, *distance);
      left -= pairs;
      used += pairs;
    }
  }
  return total;
}

}  // namespace

double coarse_bound(const Model& model) {
  const size_t n = model.departments, size = model.locations;
  return model.visit([&](const auto& costs) {
    if (!costs.flow) return -std::numeric_limits<double>::infinity();
    const auto distances = histogram(costs.distance, size, true);
    Bucket within;  // the distances from a location to itself
    for (size_t j = 0; j < size; ++j) {
      within.low = std::min(within.low, double(costs.distance[j * size + j]));
      within.high = std::max(within.high, double(costs.distance[j * size + j]));
    }
    double total = 0;
    for (int t = 0; t < model.periods; ++t) {
      const auto* flow = costs.flow + t * n * n;
      const auto flows = histogram(flow, n, false);
      double handling = pair_off(flows.rbegin(), flows.rend(), distances.begin(), false) +
                        pair_off(flows.begin(), flows.end(), distances.rbegin(), true);
      for (size_t i = 0; i < n; ++i) {
        const double own = double(flow[i * n + i]);
        handling += least_product({1, own, own}, within);
      }
      total += model.weight[t] * handling;
    }
    // Sums over buckets are longer than the sums that one allowance covers.
    const Rounding rounding(model);
    return total - double(kBuckets) * (total - rounding.lowered(total));
  });
}

}  // namespace dflpb
