#include "locations/search/slots/rounded_model.hpp"

#include <cmath>

#include "base/tables.hpp"

namespace dflpb {

namespace {

// The difference of two entries must fit in 16 bits, and a dot product of differences in 32.
constexpr double kMostEntry = 16000, kMostHandling = 1 << 27;

int padded(int count, int multiple) { return (count + multiple - 1) / multiple * multiple; }

// Calls f(other department, symmetric part, skew part) for each flow of a department in a stage.
template <class F>
void each_flow(const ScaledModel<float>& scaled, size_t stage, size_t i, F&& f) {
  const size_t row = (stage * scaled.occupants + i) * scaled.width;
  for (int k : scaled.neighbours(stage, i)) {
    f(k, double(scaled.flow[row + k]), scaled.skew_flow.empty() ? 0.0 : scaled.skew_flow[row + k]);
  }
}

// Rounds to whole units, and keeps count of what that loses.
struct Rounder {
  double unit, errors = 0, count = 0;

  int16_t operator()(double value) const { return int16_t(std::lround(value / unit)); }
  void weigh(double value) {
    if (value != 0) errors += std::abs((*this)(value)*unit / value - 1), count += 1;
  }
  double mean_error() const { return errors / std::max(count, 1.0); }
};

// For flows and for lengths. A slot can have the heaviest flow, and the busiest department, in
// every stage.
std::pair<Rounder, Rounder> finest_rounders(const ScaledModel<float>& scaled) {
  double heaviest = 0, busiest = 0, longest = 0;
  for (int stage = 0; stage < scaled.stages; ++stage) {
    double most_flow = 0, most_load = 0;
    for (int i = 0; i < scaled.departments; ++i) {
      double load = 0;
      each_flow(scaled, stage, i, [&](int, double flow, double skew) {
        most_flow = std::max({most_flow, std::abs(flow), std::abs(skew)});
        load += std::abs(flow) + std::abs(skew);
      });
      most_load = std::max(most_load, load);
    }
    heaviest += most_flow, busiest += most_load;
  }
  for (const auto* table : {&scaled.distance, &scaled.skew_distance}) {
    for (double length : *table) longest = std::max(longest, std::abs(length));
  }
  if (heaviest == 0) heaviest = busiest = 1;
  if (longest == 0) longest = 1;
  const double flow_unit = heaviest / std::max(kMostEntry - scaled.stages, 1.0);
  return {{flow_unit}, {longest / std::min(kMostEntry, kMostHandling * flow_unit / busiest)}};
}

}  // namespace

RoundedModel::RoundedModel(const ScaledModel<float>& scaled, const Geometry& geometry,
                           const Model& own)
    : model(scaled.model),
      departments(scaled.departments),
      locations(scaled.locations),
      stages(scaled.stages),
      depth(padded(stages, kStagesAtOnce)),
      half(padded(locations, kRowMultiple)),
      width(scaled.skew_flow.empty() ? half : 2 * half),
      distance(size_t(locations) * width),
      tie_lists(size_t(stages) * (departments + 1)),
      shift(size_t(departments + 1) * depth),
      rate(shift.size()),
      weight(scaled.weight) {
  Random random(0, 0);
  for (int a = 0; a < locations; ++a) {
    for (int b : geometry.around(a, a, random)) {
      if (b != a) nearest.push_back(uint16_t(b));
    }
    nearest.push_back(uint16_t(a));
  }
  round_tables(scaled);
  round_charges(scaled);
  if (&own != &model) find_closed_routes(own, scaled.first_periods);
}

void RoundedModel::round_tables(const ScaledModel<float>& scaled) {
  auto rounders = finest_rounders(scaled);
  Rounder &flows = rounders.first, &lengths = rounders.second;
  unit = flows.unit * lengths.unit;
  for (size_t a = 0; a < size_t(locations); ++a) {
    for (size_t b = 0, at = a * scaled.width; b < size_t(locations); ++b, ++at) {
      distance[a * width + b] = lengths(scaled.distance[at]);
      if (width > half) distance[a * width + half + b] = lengths(scaled.skew_distance[at]);
      if (!scaled.rate.empty()) trips.push_back(scaled.trip[at]);
    }
    lengths.weigh(scaled.distance[a * scaled.width + nearest[a * locations]]);
  }
  for (size_t stage = 0; stage < size_t(stages); ++stage) {
    for (size_t i = 0; i < size_t(departments); ++i) {
      each_flow(scaled, stage, i, [&](int k, double flow, double skew) {
        const Tie tie{k, flows(flow), flows(skew)};
        if (tie.flow || tie.skew_flow) tie_lists[stage * (departments + 1) + i].push_back(tie);
        flows.weigh(flow);
      });
    }
  }
  error = std::max(flows.mean_error(), lengths.mean_error());
}

void RoundedModel::round_charges(const ScaledModel<float>& scaled) {
  std::vector<double> charges;
  for (size_t stage = 0; stage < size_t(stages); ++stage) {
    for (size_t i = 0, at = stage * scaled.width; i < size_t(departments); ++i, ++at) {
      shift[i * depth + stage] = (trips.empty() ? scaled.exact_shift[at] : scaled.fixed[at]) / unit;
      rate[i * depth + stage] = trips.empty() ? 0 : scaled.rate[at] / unit;
      if (scaled.exact_shift[at] > 0) charges.push_back(scaled.exact_shift[at] / unit);
    }
  }
  if (!charges.empty()) usual_charge = median(charges);
  for (double most : scaled.limit) limit.push_back(most / unit);
}

void RoundedModel::find_closed_routes(const Model& own, const std::vector<int>& first_periods) {
  const size_t n = departments, size = locations;
  const auto length = [&](const Model& source, size_t a, size_t b) {
    return source.visit([&](const auto& costs) { return double(costs.distance[a * size + b]); });
  };
  const auto is_closed = [&](size_t a, size_t b) {
    return length(own, a, b) > length(model, a, b);
  };
  closed.resize(size);
  for (size_t a = 0; a < size; ++a) {
    for (size_t b = 0; b < size; ++b) {
      const uint8_t directions = uint8_t(is_closed(a, b) | is_closed(b, a) << 1);
      if (directions && a != b) closed[a].push_back({int32_t(b), directions});
    }
    closed_share += double(closed[a].size()) / double(size * size);
  }
  carried.resize(stages * (n + 1) * (n + 1));
  own.visit([&](const auto& costs) {
    for (size_t period = 0, stage = 0, at = 0; period < size_t(own.periods); ++period) {
      stage += stage + 1 < first_periods.size() && size_t(first_periods[stage + 1]) == period;
      uint8_t* table = &carried[stage * (n + 1) * (n + 1)];
      for (size_t i = 0; i < n; ++i) {
        for (size_t k = 0; k < n; ++k, ++at) {
          if (costs.flow[at] != 0) table[i * (n + 1) + k] |= 1, table[k * (n + 1) + i] |= 2;
        }
      }
    }
  });
}

}  // namespace dflpb
