#include <algorithm>
#include <cstring>
#include <type_traits>

#include "locations/blocks/evaluate_kernels.hpp"

// Last, as isa.hpp explains.
#include "base/kernel_begin.hpp"

namespace {

// False if an entry does not survive the conversion.
template <class T>
inline bool convert(const char* from, std::ptrdiff_t stride, size_t count, int32_t* __restrict to) {
  std::conditional_t<sizeof(T) == 8, uint64_t, uint32_t> lost = 0;
  for (size_t at = 0; at < count; ++at) {
    T entry;
    std::memcpy(&entry, from + std::ptrdiff_t(at) * stride, sizeof entry);
    if constexpr (std::is_floating_point_v<T>) {
      to[at] = entry >= 0 && entry < 0x1p31 ? int32_t(entry) : -1;
      lost |= to[at] != entry;
    } else {
      to[at] = int32_t(entry);
      lost |= decltype(lost)(entry) >> 31;
    }
  }
  return !lost;
}

template <class T>
bool convert_plan(const PlanArray& plans, size_t index, size_t periods, size_t n, int32_t* plan) {
  const char* from = plans.data + std::ptrdiff_t(index) * plans.plan_stride;
  const bool packed = plans.department_stride == sizeof(T);
  if (packed && size_t(plans.period_stride) == n * sizeof(T)) {
    return convert<T>(from, sizeof(T), periods * n, plan);
  }
  bool whole = true;
  for (size_t t = 0; t < periods; ++t) {
    const char* layout = from + std::ptrdiff_t(t) * plans.period_stride;
    whole &= packed ? convert<T>(layout, sizeof(T), n, plan + t * n)
                    : convert<T>(layout, plans.department_stride, n, plan + t * n);
  }
  return whole;
}

bool convert_any(const PlanArray& plans, size_t index, size_t periods, size_t n, int32_t* plan) {
  using Type = PlanArray::Type;
  // clang-format off
  switch (plans.type) {
    case Type::int8:    return convert_plan<int8_t>(plans, index, periods, n, plan);
    case Type::uint8:   return convert_plan<uint8_t>(plans, index, periods, n, plan);
    case Type::int16:   return convert_plan<int16_t>(plans, index, periods, n, plan);
    case Type::uint16:  return convert_plan<uint16_t>(plans, index, periods, n, plan);
    case Type::int32:
    case Type::uint32:  return convert_plan<uint32_t>(plans, index, periods, n, plan);
    case Type::int64:
    case Type::uint64:  return convert_plan<uint64_t>(plans, index, periods, n, plan);
    case Type::float64: return convert_plan<double>(plans, index, periods, n, plan);
  }
  // clang-format on
  return false;
}

bool is_layout(const int32_t* layout, size_t n, size_t locations, uint8_t* seen) {
#if DFLPB_ISA != 0
  // N bits are set only by N distinct entries; a shift by too much gives no bit at all.
  if (locations <= 32 && n >= 8) {
    __m256i bits = _mm256_setzero_si256();
    for (size_t i = 0; i < n; i += 8) {
      const auto* eight = reinterpret_cast<const __m256i*>(layout + std::min(i, n - 8));
      bits =
          _mm256_or_si256(bits, _mm256_sllv_epi32(_mm256_set1_epi32(1), _mm256_loadu_si256(eight)));
    }
    __m128i half = _mm_or_si128(_mm256_castsi256_si128(bits), _mm256_extracti128_si256(bits, 1));
    half = _mm_or_si128(half, _mm_shuffle_epi32(half, 0x4e));
    const auto all = uint32_t(_mm_cvtsi128_si32(half) | _mm_extract_epi32(half, 1));
    return size_t(_mm_popcnt_u32(_bzhi_u32(all, unsigned(locations)))) == n;
  }
#endif
  std::memset(seen, 0, locations);
  for (size_t i = 0; i < n; ++i) {
    const auto j = uint32_t(layout[i]);
    if (j >= locations || seen[j]) return false;
    seen[j] = 1;
  }
  return true;
}

}  // namespace

bool read_plan(const Model& model, const PlanArray& plans, size_t index, int32_t* plan,
               uint8_t* seen) {
  const size_t n = model.departments, periods = model.periods;
  bool sound = convert_any(plans, index, periods, n, plan);
  for (size_t t = 0; t < periods; ++t) sound &= is_layout(plan + t * n, n, model.locations, seen);
  return sound;
}

#include "base/kernel_end.hpp"
