#include "locations/blocks/lane_tables.hpp"

#include <algorithm>
#include <cstring>
#include <limits>

#include "base/random.hpp"

// Last, as isa.hpp explains.
#include "base/kernel_begin.hpp"

// GCC 12 warns of the undefined vector inside its own unmasked intrinsics.
#ifndef __clang__
#pragma GCC diagnostic ignored "-Wuninitialized"
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#endif

namespace {

constexpr size_t kLanes = DFLPB_VECTOR_BYTES / 4;
constexpr int32_t kTaken = std::numeric_limits<int32_t>::max();
constexpr int32_t kHome = std::numeric_limits<int32_t>::min();

typedef float Floats __attribute__((vector_size(DFLPB_VECTOR_BYTES)));
typedef int32_t Ints __attribute__((vector_size(DFLPB_VECTOR_BYTES)));

// Plain arrays in memory, since the library's containers are not built for this instruction set.
template <class T>
struct alignas(DFLPB_VECTOR_BYTES) Lanes {
  T at[kLanes];
};

template <class Vector, class T>
Vector load(const Lanes<T>& lanes) {
  Vector vector;
  std::memcpy(&vector, lanes.at, sizeof vector);
  return vector;
}

// columns[c][lane] = rows[lane][j + c], for c below 4.
inline void transpose(const float* const* rows, size_t j, Floats* columns) {
#if DFLPB_ISA == 2
  __m512 parts[4];
  for (size_t r = 0; r < 4; ++r) {
    parts[r] = _mm512_broadcast_f32x4(_mm_loadu_ps(rows[r] + j));
    parts[r] = _mm512_insertf32x4(parts[r], _mm_loadu_ps(rows[r + 4] + j), 1);
    parts[r] = _mm512_insertf32x4(parts[r], _mm_loadu_ps(rows[r + 8] + j), 2);
    parts[r] = _mm512_insertf32x4(parts[r], _mm_loadu_ps(rows[r + 12] + j), 3);
  }
#define DFLPB_SHUFFLE _mm512_shuffle_ps
#elif DFLPB_ISA == 1
  __m256 parts[4];
  for (size_t r = 0; r < 4; ++r) {
    parts[r] = _mm256_insertf128_ps(_mm256_castps128_ps256(_mm_loadu_ps(rows[r] + j)),
                                    _mm_loadu_ps(rows[r + 4] + j), 1);
  }
#define DFLPB_SHUFFLE _mm256_shuffle_ps
#endif
#if DFLPB_ISA != 0
  const auto a = DFLPB_SHUFFLE(parts[0], parts[1], 0x44),
             b = DFLPB_SHUFFLE(parts[2], parts[3], 0x44);
  const auto c = DFLPB_SHUFFLE(parts[0], parts[1], 0xee),
             d = DFLPB_SHUFFLE(parts[2], parts[3], 0xee);
  columns[0] = DFLPB_SHUFFLE(a, b, 0x88);
  columns[1] = DFLPB_SHUFFLE(a, b, 0xdd);
  columns[2] = DFLPB_SHUFFLE(c, d, 0x88);
  columns[3] = DFLPB_SHUFFLE(c, d, 0xdd);
#else
  for (size_t c = 0; c < 4; ++c, ++j)
    columns[c] = Floats{rows[0][j], rows[1][j], rows[2][j], rows[3][j]};
#endif
}

class LaneDrawer {
 public:
  LaneDrawer(const Model& model, const LaneTables& tables)
      : model_(model),
        tables_(tables),
        n_(model.departments),
        toll_(tables.width),
        sums_(tables.width),
        order_(n_),
        shares_(n_) {}

  // Writes kLanes plans.
  void draw(uint64_t seed, uint64_t first, int32_t* plans) {
    Lanes<int32_t> left{};  // what each lane may still spend
    random_.clear();
    for (size_t lane = 0; lane < kLanes; ++lane) random_.emplace_back(seed, first + lane);
    for (int t = 0; t < model_.periods; ++t) {
      shuffle();
      for (size_t j = 0; j < tables_.width; ++j) {
        std::fill_n(toll_[j].at, kLanes, j < size_t(model_.locations) ? 0 : kTaken);
      }
      for (size_t lane = 0; lane < kLanes && !tables_.limit.empty(); ++lane) {
        const bool carried = t > 0 && model_.carry_over;
        left.at[lane] = tables_.limit[t] - (carried ? tables_.limit[t - 1] - left.at[lane] : 0);
      }
      if (tables_.limit.empty() || !model_.layout_before(plans, t)) {
        fill_freely(t, plans);
      } else {
        fill_within(t, plans, left);
      }
    }
  }

 private:
  // One number gives a step of Fisher and Yates's shuffle and a share in (0, 1].
  void shuffle() {
    const size_t n = n_;
    Lanes<int32_t>*order = order_.data(), *shares = shares_.data();
    for (size_t k = 0; k < n; ++k) {
      Lanes<uint32_t> other;
      for (size_t lane = 0; lane < kLanes; ++lane) {
        const uint64_t bits = random_[lane].next();
        other.at[lane] = uint32_t(((bits >> 32) * uint32_t(k + 1)) >> 32);
        shares[k].at[lane] = int32_t(bits & 0xffffff) + 1;
      }
      for (size_t lane = 0; lane < kLanes; ++lane) {
        order[k].at[lane] = order[other.at[lane]].at[lane];
        order[other.at[lane]].at[lane] = int32_t(k);
      }
    }
  }

  // Turn k's location in each lane, among those whose toll is at most `room`.
  Lanes<int32_t> choose(int t, size_t k, const Lanes<int32_t>& room) {
    const size_t width = tables_.width;
    const float *table = &tables_.weight[t * n_ * width], *rows[kLanes];
    for (size_t lane = 0; lane < kLanes; ++lane) {
      rows[lane] = table + uint32_t(order_[k].at[lane]) * uint32_t(width);
    }
    const Lanes<int32_t>* toll = toll_.data();
    Lanes<float>* sums = sums_.data();
    const Ints most = load<Ints>(room);
    Floats sum{};
    for (size_t j = 0; j < width; j += 4) {
      Floats weights[4];
      transpose(rows, j, weights);
      for (size_t c = 0; c < 4; ++c) {
        sum += load<Ints>(toll[j + c]) > most ? Floats{} : weights[c];
        std::memcpy(sums[j + c].at, &sum, sizeof sum);
      }
    }
    // The first sum to reach the point has grown, so its location is open.
    const Floats point = __builtin_convertvector(load<Ints>(shares_[k]), Floats) * 0x1p-24f * sum;
    Ints passed{};
    for (size_t j = 0; j < width; j += 4) {
      for (size_t c = 0; c < 4; ++c)
        passed = load<Floats>(sums[j + c]) < point ? passed + 1 : passed;
    }
    Lanes<int32_t> chosen;
    std::memcpy(chosen.at, &passed, sizeof passed);
    return chosen;
  }

  void fill_freely(int t, int32_t* plans) {
    const size_t entries = model_.plan_size();
    Lanes<int32_t>* toll = toll_.data();
    for (size_t k = 0; k < n_; ++k) {
      const Lanes<int32_t> chosen = choose(t, k, {}), &turn = order_[k];
      int32_t* layout = plans + t * n_;
      for (size_t lane = 0; lane < kLanes; ++lane, layout += entries) {
        layout[turn.at[lane]] = chosen.at[lane];
        toll[chosen.at[lane]].at[lane] = kTaken;
      }
    }
  }

  // FlatPlacement's bookkeeping, with each department's own location always open while untaken.
  void fill_within(int t, int32_t* plans, Lanes<int32_t>& left) {
    const size_t entries = model_.plan_size();
    Lanes<int32_t>* toll = toll_.data();
    const int32_t* before[kLanes];
    for (size_t lane = 0; lane < kLanes; ++lane) {
      before[lane] = model_.layout_before(plans + lane * entries, t);
      for (size_t i = 0; i < n_; ++i) toll[before[lane][i]].at[lane] = tables_.shift[t * n_ + i];
    }
    for (size_t k = 0; k < n_; ++k) {
      const Lanes<int32_t>& turn = order_[k];
      Lanes<int32_t> home, own, room, paid;
      for (size_t lane = 0; lane < kLanes; ++lane) {
        home.at[lane] = before[lane][turn.at[lane]];
        int32_t& at_home = toll[home.at[lane]].at[lane];
        own.at[lane] = at_home;
        at_home = kHome ^ -int32_t(at_home == kTaken);  // kTaken stays so, without a branch
      }
      const Ints pushed = load<Ints>(own) == kTaken;
      const Ints after_leaving = load<Ints>(left) - (load<Ints>(own) & ~pushed);
      const Ints vacated = pushed & kTaken;
      std::memcpy(room.at, &after_leaving, sizeof room);
      std::memcpy(own.at, &vacated, sizeof own);

      const Lanes<int32_t> chosen = choose(t, k, room);
      int32_t* layout = plans + t * n_;
      for (size_t lane = 0; lane < kLanes; ++lane, layout += entries) {
        const int32_t j = layout[turn.at[lane]] = chosen.at[lane];
        toll[home.at[lane]].at[lane] = own.at[lane];
        paid.at[lane] = toll[j].at[lane];
        toll[j].at[lane] = kTaken;
      }
      const Ints stays = load<Ints>(chosen) == load<Ints>(home);
      const Ints now_left = stays ? load<Ints>(left) : after_leaving - load<Ints>(paid);
      std::memcpy(left.at, &now_left, sizeof left);
    }
  }

  const Model& model_;
  const LaneTables& tables_;
  const size_t n_;
  std::vector<Lanes<int32_t>> toll_;            // [j], as in FlatPlacement, or kTaken
  std::vector<Lanes<float>> sums_;              // [j], of the open weights up to it
  std::vector<Lanes<int32_t>> order_, shares_;  // [turn]
  std::vector<Random> random_;
};

}  // namespace

void draw_in_lanes(const Model& model, const LaneTables& tables, uint64_t seed, uint64_t first,
                   size_t count, int32_t* plans) {
  LaneDrawer drawer(model, tables);
  const size_t entries = model.plan_size(), rest = count % kLanes, whole = count - rest;
  for (size_t k = 0; k < whole; k += kLanes) drawer.draw(seed, first + k, plans + k * entries);
  if (!rest) return;
  Plan last(kLanes * entries);
  drawer.draw(seed, first + whole, last.data());
  std::copy_n(last.begin(), rest * entries, plans + whole * entries);
}

#include "base/kernel_end.hpp"
