// What several solvers ask of a table of numbers.
#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

namespace dflpb {

struct Extent {
  double largest = 0;  // in magnitude
  bool negative = false;
};

// `values` may be null.
template <class Value>
Extent extent(const Value* values, std::size_t count) {
  Value low = 0, high = 0;
  for (std::size_t at = 0; values && at < count; ++at) {
    low = std::min(low, values[at]);
    high = std::max(high, values[at]);
  }
  return {std::max(double(high), -double(low)), low < 0};
}

template <class Value>
Value least_off_diagonal(const Value* table, std::size_t n) {
  Value least = n > 1 ? table[1] : 0;
  for (std::size_t j = 0; j < n; ++j) {
    for (std::size_t l = 0; l < n; ++l) least = j == l ? least : std::min(least, table[j * n + l]);
  }
  return least;
}

// Whether each of `count` square tables in a row is.
template <class Value>
bool is_symmetric(const Value* tables, std::size_t n, std::size_t count = 1) {
  for (const Value* table = tables; count--; table += n * n) {
    for (std::size_t j = 0; j < n; ++j) {
      for (std::size_t l = 0; l < j; ++l) {
        if (table[j * n + l] != table[l * n + j]) return false;
      }
    }
  }
  return true;
}

// The upper one of two, and 0 of none. Reorders the values.
inline double median(std::vector<double>& values) {
  if (values.empty()) return 0;
  std::nth_element(values.begin(), values.begin() + values.size() / 2, values.end());
  return values[values.size() / 2];
}

}  // namespace dflpb
