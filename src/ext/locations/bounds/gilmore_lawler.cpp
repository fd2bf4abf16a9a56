#include "locations/bounds/gilmore_lawler.hpp"

#include <algorithm>
#include <limits>
#include <map>

#include "base/tables.hpp"
#include "locations/bounds/least_assignment.hpp"
#include "locations/bounds/rounding.hpp"

namespace dflpb {

namespace {

constexpr double kInfinity = std::numeric_limits<double>::infinity();
constexpr int kLargeFloor = 48;  // below this, a stage is over before a stop would be noticed

using Table = std::vector<double>;

// Sorts each column upwards with Batcher's network, which has no branch on the data and so
// works on many columns in one instruction.
void sort_columns(double* table, size_t rows, size_t columns) {
  for (size_t run = 1; run < rows; run *= 2) {
    for (size_t gap = run; gap > 0; gap /= 2) {
      for (size_t base = gap & (run - 1); base + gap < rows; base += 2 * gap) {
        if ((base ^ (base + gap)) >= 2 * run) continue;
        double* __restrict low = table + base * columns;
        double* __restrict high = low + gap * columns;
        const size_t count = std::min(gap, rows - base - gap) * columns;
        for (size_t at = 0; at < count; ++at) {
          const double a = low[at], b = high[at];
          low[at] = a < b ? a : b;
          high[at] = a > b ? a : b;
        }
      }
    }
  }
}

void symmetrise(Table& table, size_t size) {
  for (size_t a = 0; a < size; ++a) {
    for (size_t b = 0; b < a; ++b) {
      table[a * size + b] = table[b * size + a] = (table[a * size + b] + table[b * size + a]) / 2;
    }
  }
}

// Column c holds sign * table[chosen[c]][each other chosen], padded with zeros and sorted.
Table sorted_rows(const Table& table, size_t size, const std::vector<size_t>& chosen, size_t ranks,
                  double sign) {
  const size_t count = chosen.size();
  Table sorted(ranks * count, 0.0);
  for (size_t c = 0; c < count; ++c) {
    const double* row = &table[chosen[c] * size];
    for (size_t r = 0; r + 1 < count; ++r) sorted[r * count + c] = sign * row[chosen[r + (r >= c)]];
  }
  sort_columns(sorted.data(), ranks, count);
  return sorted;
}

// The vacant locations' sorted distances. Mirror images on the floor share one profile.
struct Profiles {
  Profiles() = default;
  Profiles(const Table& distance, size_t size, const std::vector<size_t>& locations)
      : vacant(locations), ranks(vacant.size() - 1) {
    const Table sorted = sorted_rows(distance, size, vacant, ranks, 1);
    std::map<Table, size_t> known;
    Table profile(ranks);
    for (size_t v = 0; v < vacant.size(); ++v) {
      for (size_t r = 0; r < ranks; ++r) profile[r] = sorted[r * vacant.size() + v];
      const auto [entry, fresh] = known.try_emplace(profile, count);
      kind.push_back(entry->second);
      if (fresh) near.insert(near.end(), profile.begin(), profile.end()), ++count;
    }
  }

  std::vector<size_t> vacant, kind;
  size_t ranks = 0, count = 0;
  Table near;  // [kind][rank]
};

// sum[c] -= the scalar product of `weight` with column c of the table.
void subtract_products(const double* weight, const double* table, size_t rows, size_t columns,
                       double* __restrict sum) {
  size_t r = 0;
  for (; r + 4 <= rows; r += 4, table += 4 * columns) {
    const double a = weight[r], b = weight[r + 1], c = weight[r + 2], d = weight[r + 3];
    for (size_t at = 0; at < columns; ++at) {
      sum[at] -= (a * table[at] + b * table[at + columns]) +
                 (c * table[at + 2 * columns] + d * table[at + 3 * columns]);
    }
  }
  for (; r < rows; ++r, table += columns) {
    for (size_t at = 0; at < columns; ++at) sum[at] -= weight[r] * table[at];
  }
}

template <class Value>
class Placement {
 public:
  Placement(const Model& model, const Costs<Value>& costs, const Stages& stages,
            BaseMonitor& monitor)
      : model_(model), costs_(costs), stages_(stages), monitor_(monitor), rounding_(model) {}

  // Writes stage s's [i][j] table. False if stopped.
  bool fill(int s, double* table) {
    const uint8_t* open = &stages_.open[s * n_ * size_];
    std::fill_n(table, n_ * size_, 0.0);
    if (!(costs_.flow ? from_flows(s, open, table) : from_general(s, open, table))) return false;
    const double share = 1.0 / double(n_ * stages_.count());
    const bool arrives = s == 0 && !model_.initial.empty();
    for (size_t i = 0; i < n_; ++i) {
      for (size_t j = 0; j < size_; ++j) {
        double& entry = table[i * size_ + j];
        if (arrives) entry += double(costs_.move(0, i, model_.initial[i], j));
        const bool possible = open[i * size_ + j] && entry < kInfinity;
        entry = possible ? rounding_.lowered(entry, share) : kInfinity;
      }
    }
    return true;
  }

  const Rounding& rounding() const { return rounding_; }

 private:
  bool stopped() { return size_ >= kLargeFloor && monitor_.stopped(); }

  bool from_flows(int s, const uint8_t* open, double* table) {
    Table flow(n_ * n_, 0.0), distance(costs_.distance, costs_.distance + size_ * size_);
    for (int t = stages_.first[s]; t < stages_.first[s + 1]; ++t) {
      const Value* given = costs_.flow + t * n_ * n_;
      for (size_t at = 0; at < n_ * n_; ++at) flow[at] += model_.weight[t] * double(given[at]);
    }
    // Either matrix being symmetric lets the other become so, which tightens the bound.
    const bool even = is_symmetric(distance.data(), size_);
    if (even) {
      symmetrise(flow, n_);
    } else if (is_symmetric(flow.data(), n_)) {
      symmetrise(distance, size_);
    }

    std::vector<size_t> movable, vacant;
    std::vector<std::pair<size_t, size_t>> pins;
    std::vector<uint8_t> taken(size_, 0);
    for (size_t i = 0; i < n_; ++i) {
      const uint8_t *row = open + i * size_, *end = row + size_, *place = std::find(row, end, 1);
      if (place == end || std::find(place + 1, end, 1) != end || taken[place - row]) {
        movable.push_back(i);
      } else {
        pins.emplace_back(i, place - row);
        taken[place - row] = 1;
      }
    }
    for (size_t j = 0; j < size_; ++j) {
      if (!taken[j]) vacant.push_back(j);
    }
    for (const auto& [i, j] : pins) {
      for (const auto& [k, l] : pins) {
        table[i * size_ + j] += flow[i * n_ + k] * distance[j * size_ + l];
      }
    }
    if (movable.empty()) return true;

    if (!even || vacant != profiles_.vacant) profiles_ = Profiles(distance, size_, vacant);
    const size_t ranks = profiles_.ranks, count = movable.size();
    const Table heavy = sorted_rows(flow, n_, movable, ranks, -1);
    Table least(profiles_.count * count, 0.0);
    for (size_t kind = 0; kind < profiles_.count; ++kind) {
      if (stopped()) return false;
      subtract_products(profiles_.near.data() + kind * ranks, heavy.data(), ranks, count,
                        &least[kind * count]);
    }
    for (size_t c = 0; c < count; ++c) {
      const size_t i = movable[c];
      for (size_t v = 0; v < vacant.size(); ++v) {
        const size_t j = vacant[v];
        double cost =
            least[profiles_.kind[v] * count + c] + flow[i * n_ + i] * distance[j * size_ + j];
        for (const auto& [k, l] : pins) {
          cost += flow[i * n_ + k] * distance[j * size_ + l] +
                  flow[k * n_ + i] * distance[l * size_ + j];
        }
        table[i * size_ + j] = cost;
      }
      for (const auto& pin : pins) table[i * size_ + pin.second] = kInfinity;
    }
    return true;
  }

  // Each other department takes the location that is cheapest for the pair.
  bool from_general(int s, const uint8_t* open, double* table) {
    const auto both_ways = [&](size_t i, size_t j, size_t k, size_t l) {
      double sum = 0;
      for (int t = stages_.first[s]; t < stages_.first[s + 1]; ++t) {
        const double there = double(costs_.pair(t, i, j, k, l));
        sum += model_.weight[t] * (there + double(costs_.pair(t, k, l, i, j)));
      }
      return sum / 2;
    };
    for (size_t at = 0; at < n_ * size_; ++at) {
      if (!open[at]) continue;
      const size_t i = at / size_, j = at % size_;
      for (size_t k = 0; k < n_; ++k) {
        double least = kInfinity;
        for (size_t l = 0; l < size_; ++l) {
          if ((k == i) != (l == j) || !open[k * size_ + l]) continue;
          least = std::min(least, both_ways(i, j, k, l));
        }
        table[at] += least;
      }
    }
    return true;
  }

  const Model& model_;
  const Costs<Value>& costs_;
  const Stages& stages_;
  BaseMonitor& monitor_;
  const Rounding rounding_;
  Profiles profiles_;
  const size_t n_ = model_.departments, size_ = model_.locations;
};

}  // namespace

std::vector<double> placement_costs(const Model& model, const Stages& stages,
                                    BaseMonitor& monitor) {
  return model.visit([&](const auto& costs) {
    Placement placement(model, costs, stages, monitor);
    Table table(stages.open.size());
    const size_t area = table.size() / stages.count();
    for (int s = 0; s < stages.count(); ++s) {
      if (!placement.fill(s, &table[s * area])) return Table();
    }
    return table;
  });
}

double gilmore_lawler_bound(const Model& model, BaseMonitor& monitor) {
  return model.visit([&](const auto& costs) {
    const Stages stages(model);
    Placement placement(model, costs, stages, monitor);
    Table table(size_t(model.departments) * model.locations);
    double total = 0;
    for (int s = 0; s < stages.count(); ++s) {
      if (!placement.fill(s, table.data())) return -kInfinity;
      const bool plain = costs.flow && model.allowed.empty() && (s > 0 || model.initial.empty());
      total += least_assignment(table, model.departments, model.locations, plain);
    }
    return placement.rounding().lowered(total);
  });
}

}  // namespace dflpb
