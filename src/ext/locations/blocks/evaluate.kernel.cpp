#include "locations/blocks/evaluate_kernels.hpp"

#include <algorithm>

#include "base/kernel_begin.hpp"

namespace {

#if DFLPB_ISA == 2

// GCC 12 warns of the undefined vector inside its own unmasked intrinsics.
#ifndef __clang__
#pragma GCC diagnostic ignored "-Wuninitialized"
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#endif

// The locations of up to 32 departments, as 16-bit lanes.
__m512i load_locations(const int32_t* layout, size_t count) {
  const uint32_t present = _bzhi_u32(~0u, unsigned(std::min<size_t>(count, 32)));
  const __m512i low = _mm512_maskz_loadu_epi32(__mmask16(present), layout);
  const __m512i high =
      _mm512_maskz_loadu_epi32(__mmask16(present >> 16), layout + (count > 16 ? 16 : 0));
  return _mm512_permutexvar_epi64(_mm512_setr_epi64(0, 2, 4, 6, 1, 3, 5, 7),
                                  _mm512_packs_epi32(low, high));
}

// The flows from the first `rows` departments to those from `first` on, 32 at most.
int64_t narrow_columns(const NarrowTables& tables, const Line<int16_t>* flow, const int32_t* layout,
                       size_t rows, size_t first) {
  const __m512i places = load_locations(layout + first, tables.departments - first);
  const Line<int16_t>* words = tables.words.data();
  __m512i sum = _mm512_setzero_si512();
  if (tables.locations <= 32) {
#pragma GCC unroll 2
    for (size_t i = 0; i < rows; ++i) {
      const __m512i far = _mm512_permutexvar_epi16(places, _mm512_load_si512(words + layout[i]));
      sum = _mm512_add_epi32(sum, _mm512_madd_epi16(far, _mm512_load_si512(flow + i)));
    }
  } else {
    const size_t parts = (tables.locations + 63) / 64;
    for (size_t part = 0; part < parts; ++part) {
      const __mmask32 inside =
          _mm512_cmpeq_epi16_mask(_mm512_srli_epi16(places, 6), _mm512_set1_epi16(short(part)));
      for (size_t i = 0; inside && i < rows; ++i) {
        const Line<int16_t>* row = words + 2 * (layout[i] * parts + part);
        const __m512i far = _mm512_maskz_permutex2var_epi16(inside, _mm512_load_si512(row), places,
                                                            _mm512_load_si512(row + 1));
        sum = _mm512_add_epi32(sum, _mm512_madd_epi16(far, _mm512_load_si512(flow + i)));
      }
    }
  }
  return _mm512_reduce_add_epi64(_mm512_add_epi64(
      _mm512_srai_epi64(sum, 32), _mm512_srai_epi64(_mm512_slli_epi64(sum, 32), 32)));
}

__m512d load_halves(const double* low, const double* high) {
  return _mm512_insertf64x4(_mm512_castpd256_pd512(_mm256_load_pd(low)), _mm256_load_pd(high), 1);
}

// columns[c].at[r] = rows[r][l + c], for c below 4.
void transpose(const double* const* rows, size_t l, Line<double>* columns) {
  const __m512d a = load_halves(rows[0] + l, rows[2] + l),
                b = load_halves(rows[1] + l, rows[3] + l);
  const __m512d c = load_halves(rows[4] + l, rows[6] + l),
                d = load_halves(rows[5] + l, rows[7] + l);
  const __m512d even_low = _mm512_unpacklo_pd(a, b), even_high = _mm512_unpacklo_pd(c, d);
  const __m512d odd_low = _mm512_unpackhi_pd(a, b), odd_high = _mm512_unpackhi_pd(c, d);
  _mm512_store_pd(columns[0].at, _mm512_shuffle_f64x2(even_low, even_high, 0x88));
  _mm512_store_pd(columns[1].at, _mm512_shuffle_f64x2(odd_low, odd_high, 0x88));
  _mm512_store_pd(columns[2].at, _mm512_shuffle_f64x2(even_low, even_high, 0xdd));
  _mm512_store_pd(columns[3].at, _mm512_shuffle_f64x2(odd_low, odd_high, 0xdd));
}

void sum_rows(const Line<double>* flow, const Line<double>* columns, const int32_t* layout,
              size_t first, size_t last, Line<double>& sums) {
  __m512d sum = _mm512_setzero_pd();
  for (size_t k = first; k < last; ++k) {
    sum = _mm512_add_pd(
        sum, _mm512_mul_pd(_mm512_load_pd(flow[k].at), _mm512_load_pd(columns[layout[k]].at)));
  }
  _mm512_store_pd(sums.at, sum);
}

// Two registers hold 32 halves of distances, so one permutation picks 16. Four sums run at once.
double handling_by_halves(const WideTables& tables, const Line<double>* flow,
                          const int32_t* layout) {
  const size_t n = tables.departments;
  // The order that unpacking will undo.
  const __m512i order = _mm512_setr_epi32(0, 1, 8, 9, 2, 3, 10, 11, 4, 5, 12, 13, 6, 7, 14, 15);
  const auto beyond = __mmask16(_bzhi_u32(~0u, unsigned(n - 16)));
  const __m512i places[] = {
      _mm512_permutexvar_epi32(order, _mm512_loadu_si512(layout)),
      _mm512_permutexvar_epi32(order, _mm512_maskz_loadu_epi32(beyond, layout + 16))};
  const size_t last_strip = n > 24 ? 3 : 2;  // a strip that is not there repeats one, unused
  const Line<double>* strips[] = {flow, flow + n, flow + 2 * n, flow + last_strip * n};
  __m512d sums[4] = {};
  for (size_t k = 0; k < n; ++k) {
    const Line<uint32_t>* lines = &tables.halves[4 * size_t(layout[k])];
    for (size_t part = 0; part < 2; ++part) {
      const __m512i low = _mm512_permutex2var_epi32(_mm512_load_si512(lines), places[part],
                                                    _mm512_load_si512(lines + 1));
      const __m512i high = _mm512_permutex2var_epi32(_mm512_load_si512(lines + 2), places[part],
                                                     _mm512_load_si512(lines + 3));
      sums[2 * part] += _mm512_castsi512_pd(_mm512_unpacklo_epi32(low, high)) *
                        _mm512_load_pd(strips[2 * part][k].at);
      sums[2 * part + 1] += _mm512_castsi512_pd(_mm512_unpackhi_epi32(low, high)) *
                            _mm512_load_pd(strips[2 * part + 1][k].at);
    }
  }
  alignas(64) double rows[32];
  for (size_t strip = 0; strip < 4; ++strip) _mm512_store_pd(rows + 8 * strip, sums[strip]);
  double total = 0;
  for (size_t i = 0; i < n; ++i) total += rows[i];
  return total;
}

#elif DFLPB_ISA == 1

__m256i load(const void* from) { return _mm256_load_si256(static_cast<const __m256i*>(from)); }

// The locations of up to 32 departments as bytes, in the order that unpacking will undo.
__m256i load_locations(const int32_t* layout, size_t count) {
  __m256i eights[4];
  for (int at = 0; at < 4; ++at) {
    const int left = int(std::min<size_t>(count, 32)) - 8 * at;
    const __m256i present =
        _mm256_cmpgt_epi32(_mm256_set1_epi32(left), _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7));
    eights[at] = _mm256_maskload_epi32(layout + (left > 0 ? 8 * at : 0), present);
  }
  const __m256i packed = _mm256_packus_epi16(_mm256_packs_epi32(eights[0], eights[1]),
                                             _mm256_packs_epi32(eights[2], eights[3]));
  return _mm256_permutevar8x32_epi32(packed, _mm256_setr_epi32(0, 4, 2, 6, 1, 5, 3, 7));
}

// A byte shuffle gives 0 where the index has its top bit set: here, outside the 16 from `first`.
__m256i shuffle_indices(__m256i places, size_t first) {
  return _mm256_adds_epu8(_mm256_sub_epi8(places, _mm256_set1_epi8(char(first))),
                          _mm256_set1_epi8(0x70));
}

__m256i look_up(const uint8_t* sixteen, __m256i indices) {
  const __m128i entries = _mm_load_si128(reinterpret_cast<const __m128i*>(sixteen));
  return _mm256_shuffle_epi8(_mm256_broadcastsi128_si256(entries), indices);
}

// The flows from the first `rows` departments to those from `first` on, 32 at most.
int64_t narrow_columns(const NarrowTables& tables, const Line<int16_t>* flow, const int32_t* layout,
                       size_t rows, size_t first) {
  const __m256i places = load_locations(layout + first, tables.departments - first);
  const __m256i zero = _mm256_setzero_si256();
  const size_t lines = Line<uint8_t>::needed_for(tables.locations);
  __m256i low = zero, high = zero;
  for (size_t l = 0; l < tables.locations; l += 32) {
    const __m256i near = shuffle_indices(places, l), next = shuffle_indices(places, l + 16);
    const Line<uint8_t>* bytes = &tables.bytes[l / 64];
    for (size_t i = 0; i < rows; ++i) {
      const uint8_t* row = bytes[layout[i] * lines].at + l % 64;
      const __m256i far = _mm256_or_si256(look_up(row, near), look_up(row + 16, next));
      low = _mm256_add_epi32(low,
                             _mm256_madd_epi16(_mm256_unpacklo_epi8(far, zero), load(flow[i].at)));
      high = _mm256_add_epi32(
          high, _mm256_madd_epi16(_mm256_unpackhi_epi8(far, zero), load(flow[i].at + 16)));
    }
  }
  Line<int32_t> lanes;
  _mm256_store_si256(reinterpret_cast<__m256i*>(lanes.at), low);
  _mm256_store_si256(reinterpret_cast<__m256i*>(lanes.at + 8), high);
  int64_t total = 0;
  for (const int32_t lane : lanes.at) total += lane;
  return total;
}

__m256d load_halves(const double* low, const double* high) {
  return _mm256_insertf128_pd(_mm256_castpd128_pd256(_mm_load_pd(low)), _mm_load_pd(high), 1);
}

// columns[c].at[r] = rows[r][l + c], for c below 4.
void transpose(const double* const* rows, size_t l, Line<double>* columns) {
  for (size_t c = 0; c < 4; c += 2) {
    for (size_t r = 0; r < 8; r += 4) {
      const __m256d a = load_halves(rows[r] + l + c, rows[r + 2] + l + c);
      const __m256d b = load_halves(rows[r + 1] + l + c, rows[r + 3] + l + c);
      _mm256_store_pd(columns[c].at + r, _mm256_unpacklo_pd(a, b));
      _mm256_store_pd(columns[c + 1].at + r, _mm256_unpackhi_pd(a, b));
    }
  }
}

void sum_rows(const Line<double>* flow, const Line<double>* columns, const int32_t* layout,
              size_t first, size_t last, Line<double>& sums) {
  __m256d low = _mm256_setzero_pd(), high = low;
  for (size_t k = first; k < last; ++k) {
    const double *amounts = flow[k].at, *far = columns[layout[k]].at;
    low = _mm256_add_pd(low, _mm256_mul_pd(_mm256_load_pd(amounts), _mm256_load_pd(far)));
    high = _mm256_add_pd(high, _mm256_mul_pd(_mm256_load_pd(amounts + 4), _mm256_load_pd(far + 4)));
  }
  _mm256_store_pd(sums.at, low);
  _mm256_store_pd(sums.at + 4, high);
}

#endif

}  // namespace

#if DFLPB_ISA != 0
int64_t narrow_handling(const NarrowTables& tables, size_t t, const int32_t* layout) {
  const size_t n = tables.departments;
  const Line<int16_t>* flow = &tables.flow[t * Line<int16_t>::needed_for(n) * n];
  int64_t total = 0;
  for (size_t first = 0; first < n; first += 32, flow += n) {
    const size_t rows = tables.triangular ? std::min(n, first + 32) : n;
    total += narrow_columns(tables, flow, layout, rows, first);
  }
  return total;
}
#endif

// Permuting the rows of a table is free, so eight rows of distances are turned into columns, which
// the layout then picks from as it would rows. That needs no gather, at any size.
double wide_handling(const WideTables& tables, size_t t, const int32_t* layout,
                     [[maybe_unused]] Line<double>* scratch) {
  const size_t n = tables.departments, lines = Line<double>::needed_for(tables.locations);
  const Line<double>* flow = &tables.flow[t * Line<double>::needed_for(n) * n];
#if DFLPB_ISA == 2
  if (!tables.halves.empty()) return handling_by_halves(tables, flow, layout);
#endif
  const auto* distance = reinterpret_cast<const double*>(tables.distance.data());
  double total = 0;
  for (size_t first = 0; first < n; first += 8, flow += n) {
    const double* rows[8];
    for (size_t r = 0; r < 8; ++r)
      rows[r] = distance + layout[std::min(first + r, n - 1)] * lines * 8;
    Line<double> sums{};
    const size_t from = tables.triangular ? first : 0;
#if DFLPB_ISA != 0
    for (size_t l = 0; l < tables.locations; l += 4) transpose(rows, l, scratch + l);
    sum_rows(flow, scratch, layout, from, n, sums);
#else
    for (size_t k = from; k < n; ++k) {
      for (size_t r = 0; r < 8; ++r) sums.at[r] += flow[k].at[r] * rows[r][layout[k]];
    }
#endif
    for (const double row : sums.at) total += row;
  }
  return total;
}

int64_t flat_spend(const int64_t* shift, const int32_t* before, const int32_t* layout,
                   size_t departments) {
  int64_t total = 0;
  size_t i = 0;
#if DFLPB_ISA == 2
  __m512i sum = _mm512_setzero_si512();
  for (; i < departments; i += 8) {
    const auto present = __mmask8(_bzhi_u32(~0u, unsigned(std::min<size_t>(departments - i, 8))));
    const __mmask8 moved = _mm256_cmpneq_epi32_mask(_mm256_maskz_loadu_epi32(present, before + i),
                                                    _mm256_maskz_loadu_epi32(present, layout + i));
    sum = _mm512_add_epi64(sum, _mm512_maskz_loadu_epi64(moved, shift + i));
  }
  total = _mm512_reduce_add_epi64(sum);
#endif
  for (; i < departments; ++i) total += shift[i] & -int64_t(before[i] != layout[i]);
  return total;
}

#include "base/kernel_end.hpp"
