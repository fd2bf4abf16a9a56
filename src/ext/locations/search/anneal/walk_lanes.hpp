// The vector types and operations of the walk. Part of walk.kernel.cpp.
// Each lane computes the same bits on every instruction set.

template <class T, int kLanes>
struct VectorOf {
  typedef T Type __attribute__((vector_size(kLanes * sizeof(T))));
};

template <class Real>
struct WalkLanes {
  static constexpr int kCount = DFLPB_VECTOR_BYTES / sizeof(Real);
  static constexpr bool kSingle = sizeof(Real) == 4;

  // As wide as Real, so that one comparison can select among either.
  using Index = std::conditional_t<kSingle, int32_t, int64_t>;
  using Reals = typename VectorOf<Real, kCount>::Type;
  using Indices = typename VectorOf<Index, kCount>::Type;
  using Floats = typename VectorOf<float, kCount>::Type;
  using Ints = typename VectorOf<int32_t, kCount>::Type;
  using Words = typename VectorOf<uint32_t, kCount>::Type;

  static DFLPB_INLINE Reals load(const Real* from) { return *reinterpret_cast<const Reals*>(from); }
  static DFLPB_INLINE Indices load(const Index* from) {
    return *reinterpret_cast<const Indices*>(from);
  }
  static DFLPB_INLINE void store(Real* to, Reals value) { *reinterpret_cast<Reals*>(to) = value; }
  static DFLPB_INLINE void store(Index* to, Indices value) {
    *reinterpret_cast<Indices*>(to) = value;
  }

  static DFLPB_INLINE Reals all(Real value) { return value - Reals{}; }
  static DFLPB_INLINE Indices all_indices(Index value) { return value - Indices{}; }

  static DFLPB_INLINE Reals max(Reals a, Reals b) {
#if DFLPB_ISA == 2
    if constexpr (kSingle) return _mm512_maskz_max_ps(0xffff, a, b);
#elif DFLPB_ISA == 1
    if constexpr (kSingle) return _mm256_max_ps(a, b);
#endif
    return a > b ? a : b;
  }

  static DFLPB_INLINE Reals gather(const Real* table, Indices at) {
#if DFLPB_ISA == 2
    if constexpr (kSingle) return _mm512_mask_i32gather_ps(Reals{}, 0xffff, __m512i(at), table, 4);
#elif DFLPB_ISA == 1
    if constexpr (kSingle) return _mm256_i32gather_ps(table, __m256i(at), 4);
#endif
    Reals values{};
    for (int lane = 0; lane < kCount; ++lane) values[lane] = table[at[lane]];
    return values;
  }

  // Every `stride`th entry. Broadcasts and blends take a quarter of the time of a gather on CPUs
  // whose microcode guards against the Downfall attack, and no longer on others.
  static DFLPB_INLINE Reals column(const Real* top, size_t stride) {
#if DFLPB_ISA == 2
    if constexpr (kSingle) {
      Reals values = four(top, stride);
      values = _mm512_mask_mov_ps(values, 0x00f0, four(top + 4 * stride, stride));
      values = _mm512_mask_mov_ps(values, 0x0f00, four(top + 8 * stride, stride));
      return _mm512_mask_mov_ps(values, 0xf000, four(top + 12 * stride, stride));
    }
#elif DFLPB_ISA == 1
    if constexpr (kSingle) {
      return _mm256_blend_ps(four(top, stride), four(top + 4 * stride, stride), 0xf0);
    }
#endif
    Reals values{};
    for (int lane = 0; lane < kCount; ++lane) values[lane] = top[lane * stride];
    return values;
  }

  // Four entries of a column, repeated to fill a vector.
#if DFLPB_ISA == 2
  static DFLPB_INLINE __m512 four(const float* top, size_t stride) {
    __m512 values = _mm512_set1_ps(top[0]);
    values = _mm512_mask_broadcastss_ps(values, 0x2222, _mm_load_ss(top + stride));
    values = _mm512_mask_broadcastss_ps(values, 0x4444, _mm_load_ss(top + 2 * stride));
    return _mm512_mask_broadcastss_ps(values, 0x8888, _mm_load_ss(top + 3 * stride));
  }
#elif DFLPB_ISA == 1
  static DFLPB_INLINE __m256 four(const float* top, size_t stride) {
    const __m256 low = _mm256_blend_ps(_mm256_set1_ps(top[0]), _mm256_set1_ps(top[stride]), 0x22);
    const __m256 high =
        _mm256_blend_ps(_mm256_set1_ps(top[2 * stride]), _mm256_set1_ps(top[3 * stride]), 0x88);
    return _mm256_blend_ps(low, high, 0xcc);
  }
#endif

  // gather() from a column of a square table.
  template <int kWidth>
  static DFLPB_INLINE Reals pick_in_column(const Real* top, size_t width, Indices at) {
#if DFLPB_ISA == 2
    if constexpr (kSingle && kWidth == 16) {
      return _mm512_maskz_permutexvar_ps(0xffff, __m512i(at), column(top, 16));
    } else if constexpr (kSingle && kWidth == 32) {
      return _mm512_permutex2var_ps(column(top, 32), __m512i(at), column(top + 16 * 32, 32));
    }
#endif
    return gather(top, at * Index(width));
  }

  // gather() from a row of kWidth entries (0: any), in registers where it is short enough.
  template <int kWidth>
  static DFLPB_INLINE Reals pick(const Real* row, Indices at, [[maybe_unused]] int used) {
#if DFLPB_ISA == 2
    if constexpr (kSingle && kWidth == 16) {
      return _mm512_maskz_permutexvar_ps(0xffff, __m512i(at), load(row));
    } else if constexpr (kSingle && kWidth == 32) {
      return _mm512_permutex2var_ps(load(row), __m512i(at), load(row + 16));
    } else if constexpr (kSingle) {
      if (used <= 16) return pick<16>(row, at, used);  // the row may end there
      if (used <= kMostPicked) {
        Reals values = pick<32>(row, at, used);
        int from = 32;
        for (; from + 16 < used; from += 32) {
          values = at >= from ? pick<32>(row + from, at, used) : values;
        }
        return from < used ? (at >= from ? pick<16>(row + from, at, used) : values) : values;
      }
    }
#elif DFLPB_ISA == 1
    if constexpr (kSingle && kWidth == 16) {
      return _mm256_blendv_ps(_mm256_permutevar8x32_ps(load(row), __m256i(at)),
                              _mm256_permutevar8x32_ps(load(row + 8), __m256i(at)),
                              __m256(at << 28));
    } else if constexpr (kSingle && kWidth == 32) {
      return _mm256_blendv_ps(pick<16>(row, at, used), pick<16>(row + 16, at, used),
                              __m256(at << 27));
    }
#endif
    return gather(row, at);
  }

  // A bit for each lane that is not zero.
  static DFLPB_INLINE unsigned nonzero(Reals values) {
#if DFLPB_ISA == 2
    if constexpr (kSingle) return _mm512_cmp_ps_mask(values, Reals{}, _CMP_NEQ_OQ);
#elif DFLPB_ISA == 1
    if constexpr (kSingle) return _mm256_movemask_ps(__m256(values != 0));
#endif
    unsigned bits = 0;
    for (int lane = 0; lane < kCount; ++lane) bits |= unsigned(values[lane] != 0) << lane;
    return bits;
  }

  static DFLPB_INLINE uint32_t greatest(Words words) {
#if DFLPB_ISA != 0
    if constexpr (kSingle) {
#if DFLPB_ISA == 2
      const __m256i half = _mm256_max_epu32(_mm512_maskz_extracti64x4_epi64(15, __m512i(words), 0),
                                            _mm512_maskz_extracti64x4_epi64(15, __m512i(words), 1));
#else
      const __m256i half = __m256i(words);
#endif
      __m128i most = _mm_max_epu32(_mm256_castsi256_si128(half), _mm256_extracti128_si256(half, 1));
      most = _mm_max_epu32(most, _mm_shuffle_epi32(most, 0x4e));
      return uint32_t(_mm_cvtsi128_si32(_mm_max_epu32(most, _mm_shuffle_epi32(most, 0xb1))));
    }
#endif
    uint32_t most = 0;
    for (int lane = 0; lane < kCount; ++lane) most = words[lane] > most ? words[lane] : most;
    return most;
  }

  // About -log(u) / kLogUnit for uniform u: a float's bits are a piecewise linear logarithm.
  static constexpr double kLogUnit = kLogOfTwo / (1 << 23);
  static DFLPB_INLINE Reals exponential(Words uniform) {
    const Floats u = __builtin_convertvector(Ints(uniform >> 1 | 1), Floats);
    return __builtin_convertvector(((127 + 31) << 23) - Ints(u), Reals);
  }
};
