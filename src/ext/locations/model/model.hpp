// The problem as the native code sees it: sizes, rules and exact costs.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <variant>
#include <vector>

#include "base/cost.hpp"

namespace dflpb {

using std::size_t;

// plan[t * departments + i] is the location of department i in period t.
using Plan = std::vector<int32_t>;

// Undiscounted costs, borrowed from the caller. Value is int64_t for integer data, else double.
// With integers, no plan's terms sum past 2^61 in magnitude, so differences of totals cannot wrap.
template <class Value>
struct Costs {
  using value_type = Value;

  size_t departments = 0, locations = 0;

  // Handling is flow and distance, or the general table.
  const Value* flow = nullptr;      // [t][i][k]
  const Value* distance = nullptr;  // [j][l]
  const Value* handling = nullptr;  // [t][i][j][k][l], the paper's C

  // A move costs shift plus, if present, rate times distance; or else the general table's entry.
  // It is never negative, and staying costs nothing.
  const Value* shift = nullptr;          // [t][i]
  const Value* rate = nullptr;           // [t][i]
  const Value* rearrangement = nullptr;  // [t][i][from][to], the paper's A

  // [t], null without a budget. With carry-over it caps spend up to t, else spend in t.
  // Rounding tolerance is already in it: compare with <=.
  const Value* limit = nullptr;

  // Handling from department i at location j to department k at location l.
  Value pair(size_t t, size_t i, size_t j, size_t k, size_t l) const {
    const size_t row = t * departments + i;
    return handling ? handling[((row * locations + j) * departments + k) * locations + l]
                    : flow[row * departments + k] * distance[j * locations + l];
  }

  Value both_ways(size_t t, size_t i, size_t j, size_t k, size_t l) const {
    return pair(t, i, j, k, l) + pair(t, k, l, i, j);
  }

  // What department i spends to stand at `to` in period t, after `from` in the period before.
  Value move(size_t t, size_t i, size_t from, size_t to) const {
    if (from == to) return 0;
    const size_t row = t * departments + i;
    if (rearrangement) return rearrangement[(row * locations + from) * locations + to];
    return rate ? shift[row] + rate[row] * distance[from * locations + to] : shift[row];
  }

  bool moves_depend_on_location() const { return rate || rearrangement; }
};

// Immutable once built, so any number of threads may share one.
struct Model {
  int departments = 0, locations = 0, periods = 0;
  std::variant<Costs<int64_t>, Costs<double>> costs;
  std::vector<double> weight;  // [t], 1 / (1 + discount rate)^t
  bool discounted = false;
  bool carry_over = true;
  std::vector<int32_t> initial;  // [i], empty without an initial layout
  std::vector<uint8_t> allowed;  // [i][j], empty where all are
  std::shared_ptr<void> owner;   // keeps the borrowed arrays alive

  // Calls f with the Costs in their own arithmetic.
  template <class F>
  decltype(auto) visit(F&& f) const {
    return std::visit(std::forward<F>(f), costs);
  }

  size_t plan_size() const { return size_t(periods) * departments; }
  bool integer_data() const { return costs.index() == 0; }
  bool integer_totals() const { return integer_data() && !discounted; }
  bool has_budget() const {
    return visit([](const auto& c) { return c.limit != nullptr; });
  }
  bool allows(size_t i, size_t j) const { return allowed.empty() || allowed[i * locations + j]; }

  // The layout that period t's moves start from; null where there is none.
  const int32_t* layout_before(const int32_t* plan, int t) const {
    if (t > 0) return plan + size_t(t - 1) * departments;
    return initial.empty() ? nullptr : initial.data();
  }
};

}  // namespace dflpb
