// Scores exchanges on a slot plan, and offers it those that may pass.
//
// If i at a and k at b swap, handling grows by the dot product of flow[i] - flow[k] and
// distance[b] - distance[a], and by twice their own flow over their own distance. That holds for
// any distances, and leaves no table of costs to bring up to date.
#include <cstring>

#include "locations/search/slots/proposals.hpp"

// Last, as isa.hpp explains.
#include "base/kernel_begin.hpp"
namespace {

constexpr int kFour = RoundedModel::kStagesAtOnce;
typedef int32_t Ints __attribute__((vector_size(4 * kFour)));
typedef float Floats __attribute__((vector_size(4 * kFour)));

template <class Vector, class T>
DFLPB_INLINE Vector read(const T* from) {
  Vector lanes;
  std::memcpy(&lanes, from, sizeof lanes);
  return lanes;
}

DFLPB_INLINE void write(float* to, Floats lanes) { std::memcpy(to, &lanes, sizeof lanes); }

DFLPB_INLINE Floats where(Ints mask, Floats value) { return Floats(mask & Ints(value)); }

// (i - k) . (b - a), over rows of kWidth entries, or `width` if that is 0.
template <int kWidth>
DFLPB_INLINE int dot(const int16_t* i, const int16_t* k, const int16_t* a, const int16_t* b,
                     int width) {
#if DFLPB_ISA
  typedef int16_t Words __attribute__((vector_size(32), may_alias));
  const auto row = [](const int16_t* entries) { return reinterpret_cast<const Words*>(entries); };
  __m256i sum{};
#pragma GCC unroll 16
  for (int at = 0; at < (kWidth ? kWidth : width) / kRowMultiple; ++at) {
    const Words flows = row(i)[at] - row(k)[at], distances = row(b)[at] - row(a)[at];
    sum = _mm256_add_epi32(sum, _mm256_madd_epi16(__m256i(flows), __m256i(distances)));
  }
  __m128i four = _mm_add_epi32(_mm256_castsi256_si128(sum), _mm256_extracti128_si256(sum, 1));
  four = _mm_add_epi32(four, _mm_shuffle_epi32(four, 0x4e));
  return _mm_cvtsi128_si32(_mm_add_epi32(four, _mm_shuffle_epi32(four, 0xb1)));
#else
  int sum = 0;
  for (int at = 0; at < width; ++at) sum += int16_t(i[at] - k[at]) * int16_t(b[at] - a[at]);
  return sum;
#endif
}

template <int kWidth>
class Proposer {
 public:
  Proposer(SlotPlan& plan, const Proposals& proposals, float temperature, Random& random)
      : plan_(plan),
        rounded_(plan.rounded),
        proposals_(proposals),
        temperature_(temperature),
        state_(random.next()),
        next_(random.below(rounded_.locations)),
        handling_(rounded_.depth),
        edges_(rounded_.depth) {}

  SweepTally sweep() {
    move_slots();
    const int depth = rounded_.depth;
    for (int count = proposals_.returns; count-- > 0;) {
      const Draw draw = next_draw();
      const int a = plan_.slot_at[draw.here], at = a * depth + draw.below(rounded_.stages);
      if (plan_.origin[at] != a && plan_.shift[at] + plan_.rate[at] > 0)
        try_slots(a, plan_.origin[at], draw);
    }
    for (int count = proposals_.followers; count-- > 0;) {
      const Draw draw = next_draw();
      const int a = plan_.slot_at[draw.here], b = near_partner(a, draw);
      if (b != a) try_slots(a, b, draw);
    }
    return tally_;
  }

 private:
  // The next location in turn, and random bits.
  struct Draw {
    int here;
    uint64_t bits;

    size_t rank() const { return (bits >> 54) % Proposals::kDraws; }
    size_t threshold() const { return (bits >> 44) % Proposals::kDraws; }
    int below(int count) const { return int((bits >> 30 & 0x3fff) * count >> 14); }
    size_t another(size_t count) const { return (bits >> 16 & 0x3fff) * count >> 14; }
  };

  DFLPB_INLINE Draw next_draw() {
    state_ = state_ * 6364136223846793005u + 1;
    next_ = (next_ ? next_ : rounded_.locations) - 1;
    return {next_, state_};
  }

  DFLPB_INLINE size_t width() const { return kWidth ? kWidth : rounded_.width; }

  DFLPB_INLINE int near(size_t location, Draw draw) const {
    return plan_
        .slot_at[rounded_.nearest[location * rounded_.locations + proposals_.ranks[draw.rank()]]];
  }

  // A slot near one that an occupant of this slot has a flow with.
  DFLPB_INLINE int near_partner(int slot, Draw draw) const {
    const int t = draw.below(rounded_.stages);
    const auto& ties = rounded_.ties(t, plan_.occupant[slot * rounded_.depth + t]);
    if (!ties.empty()) slot = plan_.slots_of(ties[draw.another(ties.size())].other)[t];
    return near(plan_.location[slot], draw);
  }

  DFLPB_INLINE float threshold(Draw draw) const {
    return temperature_ * proposals_.thresholds[draw.threshold()];
  }

  DFLPB_INLINE float trip(int a, int b) const {
    return float(rounded_.trip(plan_.location[a], plan_.location[b]));
  }

  DFLPB_INLINE const int16_t* flows(size_t i, size_t t) const {
    return &plan_.flow[(i * rounded_.stages + t) * width()];
  }

  DFLPB_INLINE int handling(const int16_t* of_i, const int16_t* of_k, int a, int b) const {
    const int16_t* from_a = &plan_.distance[plan_.location[a] * width()];
    const int16_t* from_b = &plan_.distance[plan_.location[b] * width()];
    return dot<kWidth>(of_i, of_k, from_a, from_b, rounded_.width) + 2 * of_i[b] * from_a[b];
  }

  // What two slots' exchange adds to the charges, if its span opens or closes at stages t and on.
  // Whoever stayed now moves, and whoever came from the other slot now stays.
  DFLPB_INLINE Floats edges(int a, int b, int t, float trip) const {
    const auto of = [&](int slot, int other) __attribute__((always_inline)) {
      const size_t at = size_t(slot) * rounded_.depth + t;
      const Ints origin = read<Ints>(&plan_.origin[at]);
      const Floats charge = read<Floats>(&plan_.shift[at]) + read<Floats>(&plan_.rate[at]) * trip;
      return where(origin == slot, charge) - where(origin == other, charge);
    };
    return (of(a, b) + of(b, a)) * read<Floats>(plan_.prices.marginal() + t);
  }

  DFLPB_NOINLINE void move_slots() {
    const bool tethered = !rounded_.model.initial.empty();
    const int16_t* const sums = plan_.slot_flow.data();
    for (int count = proposals_.whole_slots; count-- > 0;) {
      const Draw draw = next_draw();
      const int a = plan_.slot_at[draw.here];
      const int b = near(draw.here, draw);
      const int change = handling(sums + a * width(), sums + b * width(), a, b);
      const float charge = tethered ? edges(a, b, 0, trip(a, b))[0] : 0, most = threshold(draw);
      if (float(change) + charge < most) {
        tally_.moved_slots += plan_.offer({a, b, {0, rounded_.stages - 1}, change, most});
      }
    }
  }

  DFLPB_NOINLINE void try_slots(int a, int b, Draw draw) {
    const int32_t *in_a = &plan_.occupant[a * rounded_.depth],
                  *in_b = &plan_.occupant[b * rounded_.depth];
    const int16_t* from_a = &plan_.distance[plan_.location[a] * width()];
    const int16_t* from_b = &plan_.distance[plan_.location[b] * width()];
    const int stages = rounded_.stages, twice = 2 * from_a[b];
    int* const __restrict out = handling_.data();
    for (int t = 0; t < stages; ++t) {
      const int16_t* of_i = flows(in_a[t], t);
      out[t] =
          dot<kWidth>(of_i, flows(in_b[t], t), from_a, from_b, rounded_.width) + of_i[b] * twice;
    }
    const float between = trip(a, b);
    for (int t = 0; t < stages; t += kFour) write(&edges_[t], edges(a, b, t, between));
    try_best_span(a, b, threshold(draw));
  }

  // The best span is a minimum subarray, which pays for moves where it opens and closes. Short
  // spans run colder than long ones, or the stages would drift into unrelated layouts.
  DFLPB_INLINE void try_best_span(int a, int b, float threshold) {
    const int* change = handling_.data();
    const float* edge = edges_.data();
    const int stages = rounded_.stages;
    const float flat = threshold * float(kSlotFlatShare),
                by_stage = (threshold - flat) / float(stages);
    ++tally_.spans;

    // Most fail, and that is quicker to see without the span.
    float run = edge[0] + (float(change[0]) - by_stage), best = flat;
    for (int t = 1; t < stages; ++t) {
      best = std::min(best, run + edge[t]);
      run = std::min(run, edge[t]) + (float(change[t]) - by_stage);
    }
    if (!(std::min(best, run) < flat)) return;

    Span span{};
    run = edge[0] + (float(change[0]) - by_stage), best = flat;
    int start = 0;
    for (int t = 1; t < stages; ++t) {
      if (run + edge[t] < best) best = run + edge[t], span = {start, t - 1};
      if (edge[t] < run) start = t;
      run = std::min(run, edge[t]) + (float(change[t]) - by_stage);
    }
    if (run < best) span = {start, stages - 1};
    int sum = 0;
    for (int t = span.first; t <= span.last; ++t) sum += change[t];
    if (plan_.offer({a, b, span, sum, flat + by_stage * float(span.length())})) {
      tally_.swapped_stages += span.length();
    }
  }

  SlotPlan& plan_;
  const RoundedModel& rounded_;
  const Proposals& proposals_;
  const float temperature_;
  uint64_t state_;
  int next_;
  SweepTally tally_;

  // [depth]: what the exchange at hand adds to handling, and to the charges at a span's edges.
  std::vector<int> handling_;
  std::vector<float> edges_;
};

// A row's loop is unrolled for each width up to this one.
constexpr int kWidestUnrolled = DFLPB_ISA ? 10 * kRowMultiple : 0;

template <int kWidth>
SweepTally sweep_from(SlotPlan& plan, const Proposals& proposals, float temperature,
                      Random& random) {
  if constexpr (kWidth > 0) {
    if (plan.rounded.width != kWidth)
      return sweep_from<kWidth - kRowMultiple>(plan, proposals, temperature, random);
  }
  return Proposer<kWidth>(plan, proposals, temperature, random).sweep();
}

}  // namespace

SweepTally sweep_slots(SlotPlan& plan, const Proposals& proposals, float temperature,
                       Random& random) {
  return sweep_from<kWidestUnrolled>(plan, proposals, temperature, random);
}

#include "base/kernel_end.hpp"
