#pragma once

#include <cstdint>

namespace dflpb {

// A plan's total. `whole` is exact where the problem's totals are integers, and 0 elsewhere.
struct Cost {
  double real = 0;
  int64_t whole = 0;

  friend bool operator<(Cost a, Cost b) {
    return a.real < b.real || (a.real == b.real && a.whole < b.whole);
  }
  friend bool operator==(Cost a, Cost b) { return a.real == b.real && a.whole == b.whole; }
};

}  // namespace dflpb
