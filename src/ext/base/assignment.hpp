// Linear assignment by shortest augmenting paths, exact in the arithmetic of its costs.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <vector>

namespace dflpb {

// Marks a pair that cannot be assigned.
template <class Value>
constexpr Value kBarred = std::numeric_limits<Value>::max();

// The cheapest distinct column for each row of cost[rows][columns], with rows <= columns.
// Empty if the barred pairs leave none.
template <class Value>
std::vector<int32_t> cheapest_assignment(const Value* cost, int rows, int columns) {
  std::vector<int32_t> column_of(rows, -1), row_of(columns, -1), reached_from(columns);
  std::vector<int32_t> order(columns);  // the settled columns come first
  std::vector<Value> price(columns, 0), length(columns);
  for (int root = 0; root < rows; ++root) {
    std::fill(length.begin(), length.end(), kBarred<Value>);
    for (int j = 0; j < columns; ++j) order[j] = j;
    int settled = 0, row = root, column;
    Value offset = 0;
    for (;;) {
      const Value* entries = cost + std::size_t(row) * columns;
      int nearest = settled;
      Value shortest = kBarred<Value>;
      for (int at = settled; at < columns; ++at) {
        const int j = order[at];
        if (entries[j] != kBarred<Value> && entries[j] - price[j] + offset < length[j]) {
          length[j] = entries[j] - price[j] + offset;
          reached_from[j] = row;
        }
        if (length[j] < shortest || (length[j] == shortest && row_of[j] < 0)) {
          shortest = length[j];
          nearest = at;
        }
      }
      if (shortest == kBarred<Value>) return {};
      column = order[nearest];
      std::swap(order[settled++], order[nearest]);
      row = row_of[column];
      if (row < 0) break;
      offset = shortest - (cost[std::size_t(row) * columns + column] - price[column]);
    }
    const Value reach = length[column];
    for (int at = 0; at < settled; ++at) price[order[at]] += length[order[at]] - reach;
    while (column >= 0) {
      row = reached_from[column];
      row_of[column] = row;
      std::swap(column_of[row], column);
    }
  }
  return column_of;
}

}  // namespace dflpb
