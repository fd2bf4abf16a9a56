#include "locations/exact/rearranger.hpp"

#include <cmath>
#include <numeric>

#include "base/tables.hpp"
#include "locations/model/evaluate.hpp"

namespace dflpb::exact {

Handling::Handling(const Model& model, int period, Effort::Meter& meter)
    : model(model), period(period), traffic(model.departments) {
  const size_t n = model.departments, size = model.locations;
  const int32_t* home = model.initial.data();
  model.visit([&](const auto& costs) {
    double magnitude = 0;
    if (costs.flow) {
      flow.assign(costs.flow + period * n * n, costs.flow + (period + 1) * n * n);
      distance.assign(costs.distance, costs.distance + size * size);
      directions = is_symmetric(costs.distance, size) ? 1 : 2;
      for (size_t at = 0; at < n * n; ++at) {
        traffic[at / n] += std::abs(flow[at]);
        traffic[at % n] += std::abs(flow[at]);
        magnitude += std::abs(flow[at]);
      }
      magnitude *= extent(costs.distance, size * size).largest;
    } else {
      const size_t entries = n * size * n * size;
      magnitude = double(n * n) * extent(costs.handling + period * entries, entries).largest;
    }
    rounding = magnitude * double(n * n + 16) * 0x1p-48;
    today = double(handling_cost(costs, period, home));
    for (size_t i = 0; i < n; ++i) {
      for (size_t j = 0; j < size; ++j) {
        meter.count(1 + n / 16);
        double total = double(costs.pair(period, i, j, i, j));
        for (size_t k = 0; k < n; ++k) total += k == i ? 0 : between(i, j, k, home[k]);
        alone.push_back(total);
      }
    }
  });
  for (size_t row = 0; !flow.empty() && row < directions * size; ++row) {
    meter.count(size);
    const auto far = [&](size_t l) {
      return distance[row < size ? row * size + l : l * size + row - size];
    };
    nearest.resize(nearest.size() + size);
    std::iota(nearest.end() - size, nearest.end(), 0);
    std::stable_sort(nearest.end() - size, nearest.end(),
                     [&](Location a, Location b) { return far(a) < far(b); });
  }
  std::vector<uint8_t> taken(size);
  for (size_t i = 0; i < n; ++i) taken[home[i]] = true;
  for (size_t j = 0; j < size; ++j) {
    if (!taken[j]) spare.push_back(int(j));
  }
}

Rearranger::Rearranger(const Handling& handling, const Reach& reach, Effort::Meter& meter)
    : handling_(handling),
      reach_(reach),
      model_(handling.model),
      meter_(meter),
      layout_(model_.initial),
      is_open_(model_.locations) {}

void Rearranger::search(const std::vector<int>& movers, const double& cutoff, const Visit& visit) {
  cutoff_ = &cutoff;
  visit_ = &visit;
  double funds = reach_.funds();
  for (const int i : movers) funds -= reach_.price(i);
  place(0, lift(movers, false), std::max(funds, 0.0));
  for (const int i : movers) layout_[i] = model_.initial[i];
}

double Rearranger::floor() {
  std::vector<int> movers;
  for (int i = 0; i < model_.departments; ++i) {
    if (reach_.price(i) < kOutOfReach) movers.push_back(i);
  }
  const double cost = lift(movers, true);
  return cost + (movers.empty() ? 0 : bound(0));
}

// Takes the movers off the floor. Returns the handling among the others, less all rounding.
double Rearranger::lift(const std::vector<int>& movers, bool may_stay) {
  const int32_t* home = model_.initial.data();
  movers_ = movers;
  std::sort(movers_.begin(), movers_.end(), [&](int i, int k) {
    return std::pair(handling_.traffic[i], i) > std::pair(handling_.traffic[k], k);
  });
  if (levels_.size() <= movers.size()) levels_.resize(movers.size() + 1);
  for (Level& level : levels_) level.has_flows = false;
  Level& root = levels_[0];
  for (const int j : root.open) is_open_[j] = false;
  root.open = handling_.spare;
  for (const int i : movers_) root.open.push_back(home[i]);
  for (const int j : root.open) is_open_[j] = true;

  double cost = handling_.today - handling_.rounding;
  root.gain.clear();
  for (const int i : movers_) {
    meter_.count(2 + movers.size() * root.open.size() / 12);
    const double* alone = &handling_.alone[size_t(i) * model_.locations];
    cost -= alone[home[i]];
    for (const int k : movers_) cost += k < i ? handling_.between(i, home[i], k, home[k]) : 0;
    for (const int j : root.open) {
      double gain = kOutOfReach;
      if (reach_.least_spend(i, j) < kOutOfReach && (may_stay || j != home[i])) {
        gain = alone[j];
        for (const int k : movers_) gain -= k == i ? 0 : handling_.between(i, j, k, home[k]);
      }
      root.gain.push_back(gain);
    }
  }
  return cost;
}

// `funds` is what the remaining movers may spend above their prices.
void Rearranger::place(size_t depth, double cost, double funds) {
  const size_t rows = movers_.size() - depth;
  if (rows == 0) {
    if (cost < *cutoff_) (*visit_)(layout_.data());
    return;
  }
  const double least = cost + bound(depth);
  if (!(least < *cutoff_)) return;

  const Level& level = levels_[depth];
  Level& next = levels_[depth + 1];
  const int i = movers_[depth];
  const size_t columns = level.open.size();
  next.open.resize(columns - 1);
  next.gain.resize((rows - 1) * (columns - 1));
  for (size_t column = 0; column < columns; ++column) {
    if (!(least + level.excess[column] < *cutoff_)) continue;
    const int j = level.open[column];
    const double left = funds - (reach_.least_spend(i, j) - reach_.price(i));
    if (left < 0) continue;
    meter_.count(1 + rows * columns / 12);
    for (size_t at = 0; at + 1 < columns; ++at) next.open[at] = level.open[at + (at >= column)];
    double* gain = next.gain.data();
    for (size_t row = 1; row < rows; ++row) {
      const double* before = &level.gain[row * columns];
      const int k = movers_[depth + row];
      for (size_t at = 0; at + 1 < columns; ++at) {
        *gain++ = before[at + (at >= column)] + handling_.between(i, j, k, next.open[at]);
      }
    }
    layout_[i] = j;
    is_open_[j] = false;
    place(depth + 1, cost + level.gain[column], left);
    is_open_[j] = true;
  }
}

// At most what the remaining movers add: a dual solution of their assignment to the open places.
double Rearranger::bound(size_t depth) {
  Level& level = levels_[depth];
  const size_t rows = movers_.size() - depth, columns = level.open.size();
  table_ = level.gain;
  if (rows > 1) handling_.flow.empty() ? add_cheapest_partners(depth) : add_by_sorting(depth);

  double total = 0;
  least_.assign(columns, kOutOfReach);
  for (size_t row = 0; row < rows; ++row) {
    double* entries = &table_[row * columns];
    double least = kOutOfReach;
    for (size_t at = 0; at < columns; ++at) least = std::min(least, entries[at]);
    if (least == kOutOfReach) return kOutOfReach;
    total += least;
    for (size_t at = 0; at < columns; ++at) least_[at] = std::min(least_[at], entries[at] -= least);
  }
  // At best the rows take the cheapest columns.
  sorted_ = least_;
  std::sort(sorted_.begin(), sorted_.end());
  total += std::accumulate(sorted_.begin(), sorted_.begin() + rows, 0.0);
  if (total == kOutOfReach) return kOutOfReach;
  level.excess.resize(columns);
  for (size_t at = 0; at < columns; ++at) {
    level.excess[at] = table_[at] - std::min(least_[at], sorted_[rows - 1]);
  }
  return total;
}

// The heaviest flows go to the nearest open places, and negative ones to the farthest.
void Rearranger::add_by_sorting(size_t depth) {
  const Level& level = levels_[depth];
  if (!level.has_flows) sort_flows(depth);
  const size_t rows = movers_.size() - depth, columns = level.open.size(), size = model_.locations;
  near_.resize(columns * columns);  // [rank][column]
  const double* flow = level.flows.data();
  for (int back = 0; back < handling_.directions; ++back) {
    meter_.count(4 + columns * (size + rows * rows / 2) / 16);
    for (size_t column = 0; column < columns; ++column) {
      const size_t j = level.open[column], stride = back ? size : 1;
      const Location* nearest = &handling_.nearest[(back * size + j) * size];
      const double* distance = &handling_.distance[back ? j : j * size];
      for (size_t rank = 0; rank + 1 < columns; ++nearest) {
        near_[rank * columns + column] = distance[*nearest * stride];
        rank += is_open_[*nearest] & (*nearest != j);
      }
    }
    for (size_t row = 0; row < rows; ++row) {
      double* entries = &table_[row * columns];
      for (size_t rank = 0; rank + 1 < rows; ++rank) {
        const double amount = *flow++;
        if (amount == 0) continue;
        const double* near = &near_[(amount > 0 ? rank : rank + columns - rows) * columns];
        for (size_t at = 0; at < columns; ++at) entries[at] += amount * near[at];
      }
    }
  }
}

void Rearranger::sort_flows(size_t depth) {
  Level& level = levels_[depth];
  const size_t n = model_.departments, rows = movers_.size() - depth;
  level.has_flows = true;
  level.flows.clear();
  for (int back = 0; back < handling_.directions; ++back) {
    for (size_t row = depth; row < movers_.size(); ++row) {
      meter_.count(rows / 2);
      for (size_t other = depth; other < movers_.size(); ++other) {
        if (other == row) continue;
        const double out = handling_.flow[movers_[row] * n + movers_[other]];
        const double in = handling_.flow[movers_[other] * n + movers_[row]];
        level.flows.push_back((handling_.directions == 1 ? out + in : back ? in : out) / 2);
      }
      std::sort(level.flows.end() - (rows - 1), level.flows.end(), std::greater<>());
    }
  }
}

void Rearranger::add_cheapest_partners(size_t depth) {
  const std::vector<int>& open = levels_[depth].open;
  double* entry = table_.data();
  for (size_t row = depth; row < movers_.size(); ++row) {
    for (const int j : open) {
      meter_.count(1 + table_.size() / 6);
      for (size_t other = depth; other < movers_.size(); ++other) {
        if (other == row) continue;
        double least = kOutOfReach;
        for (const int l : open) {
          if (l != j)
            least = std::min(least, handling_.between(movers_[row], j, movers_[other], l));
        }
        *entry += least / 2;
      }
      ++entry;
    }
  }
}

}  // namespace dflpb::exact
