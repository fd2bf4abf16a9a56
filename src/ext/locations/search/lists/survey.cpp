#include "locations/search/lists/survey.hpp"

#include "base/tables.hpp"

namespace dflpb {

namespace {

// Of the magnitudes that are not zero. Without any, every temperature serves.
double median_size(std::vector<double> values) {
  for (double& value : values) value = std::abs(value);
  values.erase(std::remove(values.begin(), values.end(), 0.0), values.end());
  return values.empty() ? 1 : median(values);
}

}  // namespace

Nearest find_nearest(const Geometry& geometry, int locations, BaseMonitor& monitor,
                     Random& random) {
  Nearest nearest;
  for (int location = 0; location < locations; ++location) {
    if (monitor.stopped()) return {};
    const auto order = geometry.around(location, location, random);
    nearest.emplace_back(order.begin() + 1, order.begin() + std::min(locations, kMostReach + 1));
  }
  return nearest;
}

// A department's flows pull in all directions, so they add up as the steps of a random walk do.
TemperatureRange list_temperatures(const ScaledModel<float>& scaled, const Nearest& nearest,
                                   Random& random) {
  std::vector<double> pulls, far, near;
  const FlowLists held(scaled, 1);
  for (const auto& ties : held.ties) {
    double squares = 0;
    for (const auto& tie : ties) squares += double(tie.flow) * tie.flow;
    pulls.push_back(std::sqrt(squares));
  }
  for (size_t location = 0; location < nearest.size(); ++location) {
    const float* distance = &scaled.distance[location * scaled.width];
    far.push_back(distance[random.below(scaled.locations)]);
    near.push_back(distance[nearest[location][size_t(kLeastReach)]]);
  }
  const double pull = median_size(pulls), hot = kListHot * pull * median_size(far);
  return {hot, hot, std::min(hot / kHotToCold.least, kListCold * pull * median_size(near))};
}

}  // namespace dflpb
