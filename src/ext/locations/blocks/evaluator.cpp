#include "locations/blocks/evaluator.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>

#include "locations/model/evaluate.hpp"

namespace dflpb {

namespace {

// The flows, with those below the diagonal added to those above where that changes no total.
template <class Value>
struct Flows {
  Flows(const Model& model, const Costs<Value>& costs) : costs(costs), periods(model.periods) {
    triangular = std::is_integral_v<Value>;  // real sums must keep their order
    for (size_t j = 0, size = costs.locations; j < size; ++j) {
      for (size_t l = 0; l < size; ++l) {
        const Value far = costs.distance[j * size + l];
        triangular = triangular && far == costs.distance[l * size + j];
        nearest = std::min(nearest, double(far));
        farthest = std::max(farthest, std::abs(double(far)));
      }
    }
    triangular = triangular && farthest > 0;  // else nothing bounds the sum of two flows
    for_each([&](size_t, size_t, size_t, Value flow) {
      ++count;
      largest = std::max(largest, std::abs(double(flow)));
      total += std::abs(double(flow));
    });
  }

  // Calls f(t, i, k, flow) in order for each flow but the zeros.
  template <class F>
  void for_each(F&& f) const {
    const size_t n = costs.departments;
    for (size_t t = 0; t < periods; ++t) {
      const Value* table = costs.flow + t * n * n;
      for (size_t i = 0; i < n; ++i) {
        for (size_t k = triangular ? i : 0; k < n; ++k) {
          const Value flow = table[i * n + k] + (triangular && k > i ? table[k * n + i] : 0);
          if (flow != 0) f(t, i, k, flow);
        }
      }
    }
  }

  const Costs<Value>& costs;
  size_t periods, count = 0;
  bool triangular;
  double largest = 0, total = 0, nearest = 0, farthest = 0;
};

template <class T, class Value>
std::vector<Line<T>> padded_distances(const Costs<Value>& costs, size_t lines) {
  const size_t size = costs.locations, width = Line<T>::kSize;
  std::vector<Line<T>> table(size * lines);
  for (size_t j = 0; j < size; ++j) {
    for (size_t l = 0; l < size; ++l) {
      table[j * lines + l / width].at[l % width] = T(costs.distance[j * size + l]);
    }
  }
  return table;
}

template <class Value>
NarrowTables narrow_tables(const Flows<Value>& flows, Isa isa) {
  const size_t n = flows.costs.departments, size = flows.costs.locations;
  const size_t lines = Line<int16_t>::needed_for(n), parts = Line<uint8_t>::needed_for(size);
  NarrowTables tables{n, size, flows.triangular, {}, {}, {}};
  tables.flow.resize(flows.periods * lines * n);
  flows.for_each([&](size_t t, size_t i, size_t k, Value flow) {
    tables.flow[(t * lines + k / 32) * n + i].at[k % 32] = int16_t(flow);
  });
  if (isa == Isa::avx512) {
    tables.words = padded_distances<int16_t>(flows.costs, size <= 32 ? 1 : 2 * parts);
  } else {
    tables.bytes = padded_distances<uint8_t>(flows.costs, parts);
  }
  return tables;
}

template <class Value>
WideTables wide_tables(const Flows<Value>& flows, Isa isa) {
  const size_t n = flows.costs.departments, size = flows.costs.locations;
  const size_t lines = Line<double>::needed_for(n);
  WideTables tables{n, size, flows.triangular, {}, {}, {}};
  tables.flow.resize(flows.periods * lines * n);
  flows.for_each([&](size_t t, size_t i, size_t k, Value flow) {
    tables.flow[(t * lines + i / 8) * n + k].at[i % 8] = double(flow);
  });
  tables.distance = padded_distances<double>(flows.costs, Line<double>::needed_for(size));
  if (isa != Isa::avx512 || n <= 16 || size > 32) return tables;
  tables.halves.resize(4 * size);
  for (size_t j = 0; j < size; ++j) {
    for (size_t l = 0; l < size; ++l) {
      uint32_t bits[2];
      std::memcpy(bits, &tables.distance[j * Line<double>::needed_for(size) + l / 8].at[l % 8], 8);
      for (size_t half : {0, 1}) tables.halves[4 * l + 2 * half + j / 16].at[j % 16] = bits[half];
    }
  }
  return tables;
}

// Empty unless moves cost whole amounts, whatever their length, that sum alike in any order.
template <class Value>
std::vector<int64_t> whole_shifts(const Model& model, const Costs<Value>& costs) {
  if (costs.moves_depend_on_location()) return {};
  const Value* end = costs.shift + model.plan_size();
  if constexpr (std::is_floating_point_v<Value>) {
    const double most = 0x1p53 / model.departments;
    const auto is_whole = [&](double shift) {
      return std::abs(shift) < most && shift == std::floor(shift);
    };
    if (!std::all_of(costs.shift, end, is_whole)) return {};
  }
  return std::vector<int64_t>(costs.shift, end);
}

// Of the routes that are exact for the data, the one of least estimated cycles a period.
template <class Value>
Evaluator::Route choose_route(const Flows<Value>& flows, Isa isa) {
  using Route = Evaluator::Route;
  constexpr bool whole = std::is_integral_v<Value>;
  const double n = double(flows.costs.departments), size = double(flows.costs.locations);
  const double share = flows.triangular ? 0.55 : 1;
  const double nonzero = double(flows.count) / double(flows.periods);
  std::pair<double, Route> best{1.5 * n * n, Route::plain};
  const auto consider = [&](double cycles, Route route) { best = std::min(best, {cycles, route}); };

  consider(2 * nonzero + 4 * std::min(n, nonzero), Route::sparse);
  if (!whole || flows.total * flows.farthest < 0x1p52) {
    const double strips = std::ceil(n / 8);
    const double turning = isa == Isa::avx512 ? 2 * size : 3 * size;
    consider(strips * (isa == Isa::portable ? 7 * n * share : turning + 3 * n * share),
             Route::wide);
  }
  if (whole && flows.largest < 0x1p15 && 2 * n * flows.largest * flows.farthest < 0x1p31) {
    const double rows = std::ceil(n / 32) * n * (n > 64 ? share : 1);
    if (isa == Isa::avx512 && flows.farthest < 0x1p15 && size < 0x1p15) {
      consider(rows * (size <= 32 ? 2 : 3 * std::ceil(size / 64)), Route::narrow);
    } else if (isa == Isa::avx2 && flows.nearest == 0 && flows.farthest < 256 && size <= 256) {
      consider(rows * 4 * std::ceil(size / 32), Route::narrow);
    }
  }
  return best.second;
}

}  // namespace

Evaluator::Evaluator(const Model& model) : model_(model) {
  model.visit([&](const auto& costs) { prepare(costs); });
}

template <class Value>
void Evaluator::prepare(const Costs<Value>& costs) {
  whole_shift_ = whole_shifts(model_, costs);
  if (costs.handling) return;
  // Tables of so many distances take long to make, and a plan reads next to none of them.
  if (model_.locations >= 2000 && model_.departments <= 64) return;
  const Isa isa = active_isa();
  const Flows<Value> flows(model_, costs);
  route_ = choose_route(flows, isa);
  if (route_ == Route::wide) wide_ = wide_tables(flows, isa);
  if (route_ == Route::narrow) {
    narrow_ = narrow_tables(flows, isa);
#if DFLPB_X86
    narrow_handling_ = isa == Isa::avx512 ? avx512::narrow_handling : avx2::narrow_handling;
#endif
  }
  if (route_ == Route::sparse) {
    auto& tables = sparse_.emplace<SparseTables<Value>>();
    flows.for_each([&](size_t t, size_t i, size_t k, Value flow) {
      if (tables.first_row.size() <= t || tables.row.back() != int32_t(i)) {
        tables.first_row.resize(t + 1, tables.row.size());
        tables.row.push_back(int32_t(i));
        tables.row_end.push_back(0);
      }
      tables.column.push_back(int32_t(k));
      tables.flow.push_back(flow);
      tables.row_end.back() = tables.flow.size();
    });
    tables.first_row.resize(model_.periods + 1, tables.row.size());
  }
}

template <class Value>
Value Evaluator::handling(const Costs<Value>& costs, int t, const int32_t* layout,
                          Line<double>* scratch) const {
  if (route_ == Route::narrow) return Value(narrow_handling_(narrow_, t, layout));
  if (route_ == Route::wide) return Value(wide_handling_(wide_, t, layout, scratch));
  if (route_ == Route::plain) return handling_cost(costs, t, layout);
  const auto& tables = std::get<SparseTables<Value>>(sparse_);
  Value total = 0;
  size_t r = tables.first_row[t], at = r ? tables.row_end[r - 1] : 0;
  for (; r < tables.first_row[t + 1]; ++r) {
    const Value* distance = costs.distance + layout[tables.row[r]] * costs.locations;
    Value row = 0;
    for (; at < tables.row_end[r]; ++at)
      row += tables.flow[at] * distance[layout[tables.column[at]]];
    total += row;
  }
  return total;
}

void Evaluator::costs(const int32_t* plans, size_t count, Cost* totals) const {
  const size_t n = model_.departments;
  std::vector<Line<double>> scratch(
      route_ == Route::wide ? 8 * Line<double>::needed_for(model_.locations) : 0);
  model_.visit([&](const auto& costs) {
    using Value = typename std::decay_t<decltype(costs)>::value_type;
    // A period at a time, so that its flows stay in the cache for all the plans.
    std::vector<Value> parts(count * model_.periods);
    for (int t = 0; t < model_.periods; ++t) {
      for (size_t k = 0; k < count; ++k) {
        const int32_t* plan = plans + k * model_.plan_size();
        const int32_t *layout = plan + t * n, *before = model_.layout_before(plan, t);
        const Value spent = before && !whole_shift_.empty()
                                ? Value(flat_spend_(&whole_shift_[t * n], before, layout, n))
                                : spend(costs, t, before, layout);
        parts[t * count + k] = handling(costs, t, layout, scratch.data()) + spent;
      }
    }
    for (size_t k = 0; k < count; ++k) {
      totals[k] = total_cost(model_, [&](int t) { return parts[t * count + k]; });
    }
  });
}

size_t Evaluator::batch_size() const {
  return std::clamp<size_t>(4'000'000 / (model_.plan_size() * model_.departments), 8, 1024);
}

}  // namespace dflpb
