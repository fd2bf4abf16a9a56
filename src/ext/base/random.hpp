// Random numbers that are the same on every platform, which the standard distributions are not.
#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>

namespace dflpb {

// Steele, Lea and Flood's SplitMix64.
class Random {
 public:
  // Key `stream` by work item, never by thread, so that draws do not depend on the thread count.
  Random(uint64_t seed, uint64_t stream) : state_(mix(mix(seed + kStep) ^ stream)) {}

  static uint64_t mix(uint64_t x) {
    x = (x ^ (x >> 30)) * 0xbf58476d1ce4e5b9u;
    x = (x ^ (x >> 27)) * 0x94d049bb133111ebu;
    return x ^ (x >> 31);
  }

  uint64_t next() { return mix(state_ += kStep); }

  // In [0, n), with a bias below n / 2^32.
  int below(int n) { return int(((next() >> 32) * uint64_t(n)) >> 32); }

  // In [0, 1).
  double uniform() { return double(int64_t(next() >> 11)) * 0x1p-53; }

  template <class T>
  void shuffle(T* items, int count) {
    for (int i = count - 1; i > 0; --i) std::swap(items[i], items[below(i + 1)]);
  }

 private:
  static constexpr uint64_t kStep = 0x9e3779b97f4a7c15u;
  uint64_t state_;
};

}  // namespace dflpb
