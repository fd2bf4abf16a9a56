// Arithmetic on Lanes. Include it after base/kernel_begin.hpp.
#pragma once

namespace {

using areas::kLanes;
using areas::Lanes;

constexpr int kWidth = DFLPB_VECTOR_BYTES / sizeof(float), kParts = kLanes / kWidth;

typedef float Floats __attribute__((vector_size(DFLPB_VECTOR_BYTES), may_alias));
typedef int Bits __attribute__((vector_size(DFLPB_VECTOR_BYTES), may_alias));

#define DFLPB_EACH_PART(p) _Pragma("GCC unroll 4") for (int p = 0; p < kParts; ++p)

// As many of the lanes as one vector holds.
DFLPB_INLINE Floats& part(Lanes& lanes, int p) { return reinterpret_cast<Floats*>(&lanes)[p]; }
DFLPB_INLINE Floats part(const Lanes& lanes, int p) {
  return reinterpret_cast<const Floats*>(&lanes)[p];
}

DFLPB_INLINE Floats all(float value) { return value - Floats{}; }
DFLPB_INLINE Floats least(Floats a, Floats b) { return a < b ? a : b; }
DFLPB_INLINE Floats most(Floats a, Floats b) { return a > b ? a : b; }
DFLPB_INLINE Floats magnitude(Floats a) { return Floats(Bits(a) & INT32_MAX); }
DFLPB_INLINE Floats where(Bits mask, Floats a) { return Floats(mask & Bits(a)); }

// `a`, negated where `sign` is negative.
DFLPB_INLINE Floats signed_as(Floats a, Floats sign) {
  return Floats(Bits(a) ^ (Bits(sign) & INT32_MIN));
}

DFLPB_INLINE Floats root(Floats a) {
#if DFLPB_ISA == 2
  return _mm512_maskz_sqrt_ps(0xffff, a);
#elif DFLPB_ISA == 1
  return _mm256_sqrt_ps(a);
#elif DFLPB_X86
  return __builtin_ia32_sqrtps(a);
#else
  for (int k = 0; k < kWidth; ++k) a[k] = __builtin_sqrtf(a[k]);
  return a;
#endif
}

// One bit for each lane.
DFLPB_INLINE unsigned bits_of(Bits mask) {
#if DFLPB_ISA == 2
  return _mm512_movepi32_mask(__m512i(mask));
#elif DFLPB_ISA == 1
  return _mm256_movemask_ps(__m256(mask));
#elif DFLPB_X86
  return __builtin_ia32_movmskps(Floats(mask));
#else
  return (mask[0] & 1) | (mask[1] & 2) | (mask[2] & 4) | (mask[3] & 8);
#endif
}

constexpr Lanes kLaneNumbers{{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15}};

DFLPB_INLINE float least_of(const Lanes& lanes) {
  typedef float Four __attribute__((vector_size(16), may_alias));
  const Four* fours = reinterpret_cast<const Four*>(&lanes);
  const Four a = fours[0] < fours[1] ? fours[0] : fours[1];
  const Four b = fours[2] < fours[3] ? fours[2] : fours[3], c = a < b ? a : b;
  const float low = c[0] < c[1] ? c[0] : c[1], high = c[2] < c[3] ? c[2] : c[3];
  return low < high ? low : high;
}

// The first of those with the least value.
DFLPB_INLINE int least_lane(const Lanes& lanes) {
  const float value = least_of(lanes);
  unsigned bits = 1u << (kLanes - 1);
  DFLPB_EACH_PART(p) bits |= bits_of(part(lanes, p) == value) << p * kWidth;
  return __builtin_ctz(bits);
}

// The two metrics. `pull` is the slope of flow times length, rounded off within `blur` of 0.
struct Rectilinear {
  static DFLPB_INLINE Floats length(Floats dx, Floats dy) { return magnitude(dx) + magnitude(dy); }

  static DFLPB_INLINE void pull(Floats (&step)[2], float flow, float blur) {
    for (Floats& own : step) own = flow / blur * least(most(own, all(-blur)), all(blur));
  }
};

struct StraightLine {
  static DFLPB_INLINE Floats length(Floats dx, Floats dy) { return root(dx * dx + dy * dy); }

  static DFLPB_INLINE void pull(Floats (&step)[2], float flow, float blur) {
    const Floats scale = flow / root(step[0] * step[0] + step[1] * step[1] + blur * blur);
    for (Floats& own : step) own *= scale;
  }
};

// Calls a function template with the one of them that a Distance stands for.
#define DFLPB_WITH_DISTANCE(distance, function, ...)              \
  ((distance).straight_line ? function<StraightLine>(__VA_ARGS__) \
                            : function<Rectilinear>(__VA_ARGS__))

}  // namespace
