#include "areas/search/packing/stay_index.hpp"

#include "base/kernel_begin.hpp"
// clang-format off
#include "areas/search/lane_math.hpp"
// clang-format on

int find_stays(const areas::StayLanes* lanes, int count, const float* low, const float* high,
               int* found) {
  int* end = found;
  for (int first = 0; first < count; first += 4) {
    uint64_t bits = 0;
    for (int k = first; k < count && k < first + 4; ++k) {
      DFLPB_EACH_PART(p) {
        Bits meets = ~Bits{};
        for (int axis = 0; axis < 3; ++axis) {
          meets &= (part(lanes[k].low[axis], p) <= high[axis]) &
                   (part(lanes[k].high[axis], p) >= low[axis]);
        }
        bits |= uint64_t(bits_of(meets)) << ((k - first) * kLanes + p * kWidth);
      }
    }
    for (; bits; bits &= bits - 1) *end++ = first * kLanes + __builtin_ctzll(bits);
  }
  return int(end - found);
}

#include "base/kernel_end.hpp"
