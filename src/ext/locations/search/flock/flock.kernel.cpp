// One swap of two departments, scored and taken in all plans of a flock at once.
//
// A lane holds a cell as two bytes. When a department goes from a to b along an axis, with a < b,
// its distance to a neighbour at p grows by a + b - 2 * clamp(p, a, b). Where a > b, inverting the
// bits of all three mirrors the axis. So a tie takes five instructions, and no lookup by lane.
#include "locations/search/flock/flock_state.hpp"

#include <algorithm>
#include <cstring>

#include "locations/search/flock/self_check.hpp"

// Last, as isa.hpp explains.
#include "base/kernel_begin.hpp"
namespace {

#define DFLPB_EACH_PART(p) _Pragma("GCC unroll 4") for (int p = 0; p < kParts; ++p)

constexpr int kBytes = DFLPB_ISA ? 32 : 16;
constexpr int kLanes = kBytes / 2, kParts = kFlockSize / kLanes;

typedef int16_t Words __attribute__((vector_size(kBytes)));
typedef uint16_t Wrapping __attribute__((vector_size(kBytes)));
typedef uint8_t Bytes __attribute__((vector_size(kBytes)));
typedef int8_t SignedBytes __attribute__((vector_size(kBytes)));
typedef uint32_t Quads __attribute__((vector_size(kBytes)));

template <class T>
DFLPB_INLINE Words read(const T* lanes, int part) {
  Words words;
  std::memcpy(&words, lanes + part * kLanes, kBytes);
  return words;
}

template <class T>
DFLPB_INLINE void write(T* lanes, int part, Words words) {
  std::memcpy(lanes + part * kLanes, &words, kBytes);
}

DFLPB_INLINE Words all(int value) { return Words{} + int16_t(value); }
DFLPB_INLINE Words least(Words a, Words b) { return a < b ? a : b; }
DFLPB_INLINE Bytes least(Bytes a, Bytes b) { return a < b ? a : b; }
DFLPB_INLINE Bytes most(Bytes a, Bytes b) { return a > b ? a : b; }

// The sum of a lane's two signed bytes, times the weight that is in each byte of `weight`.
DFLPB_INLINE Wrapping weigh(Bytes pairs, uint32_t weight) {
#if DFLPB_ISA
  return Wrapping(_mm256_maddubs_epi16(__m256i(Quads{} + weight), __m256i(pairs)));
#else
  const Words sum = (Words(Wrapping(pairs) << 8) >> 8) + (Words(pairs) >> 8);
  return Wrapping(sum) * uint16_t(weight & 255);
#endif
}

DFLPB_INLINE Wrapping add_axes(Bytes pairs) { return weigh(pairs, 0x01010101); }

DFLPB_INLINE Words steps_between(Words a, Words b) {
  return Words(add_axes(most(Bytes(a), Bytes(b)) - least(Bytes(a), Bytes(b))));
}

DFLPB_INLINE Words saturating_sum(Words a, Words b) {
#if DFLPB_ISA
  return Words(_mm256_adds_epi16(__m256i(a), __m256i(b)));
#else
  const Words sum = Words(Wrapping(a) + Wrapping(b));
  return ((a ^ sum) & (b ^ sum)) < 0 ? (a >> 15) ^ INT16_MAX : sum;
#endif
}

DFLPB_INLINE bool any(Words mask) {
#if DFLPB_ISA
  return _mm256_movemask_epi8(__m256i(mask));
#else
  uint64_t halves[2];
  std::memcpy(halves, &mask, kBytes);
  return halves[0] | halves[1];
#endif
}

class Proposer {
 public:
  explicit Proposer(FlockState& flock)
      : flock_(flock),
        graph_(flock.graph),
        stages_(graph_.stages),
        cells_(flock.cells.data()),
        ties_(graph_.ties.data()),
        first_tie_(graph_.first_tie.data()),
        load_(graph_.load.data()),
        mutual_(graph_.mutual.data()),
        charge_(flock.charge.data()),
        initial_(graph_.initial.empty() ? nullptr : graph_.initial.data()) {}

  DFLPB_INLINE void in_one_stage(const Proposal& proposal, int draw) const {
    const int i = proposal.i, k = proposal.k;
    Words change[kParts], taken[kParts];
    handling_change(proposal, i, k, 0, change);
    DFLPB_EACH_PART(p) {
      if (initial_) {
        const Words moving = boundary(i, k, all(initial_[i]), all(initial_[k]), p).opening;
        change[p] = saturating_sum(change[p], moving);
      }
      taken[p] = change[p] < read(&flock_.flat[draw], p);
    }
    DFLPB_EACH_PART(p) {
      if (proposal.restricted) taken[p] = permitted(proposal, taken[p], all(0), all(0), p);
      DFLPB_ASSERT(is_true(proposal, taken[p], all(0), all(0), change[p], all(0), p));
      exchange(i, k, taken[p], p);
    }
  }

  // The best span is a minimum subarray, which pays for moves where it opens and closes.
  DFLPB_INLINE void over_spans(const Proposal& proposal, int draw) const {
    const int i = proposal.i * stages_, k = proposal.k * stages_;
    Words change[kParts], run[kParts], start[kParts], best[kParts], first[kParts], last[kParts];
    const auto end_run = [&](Words total, int stage, int p) __attribute__((always_inline)) {
      const Words better = total < best[p];
      best[p] = least(total, best[p]);
      first[p] = better ? start[p] : first[p];
      last[p] = better ? all(stage) : last[p];
    };

    handling_change(proposal, i, k, 0, change);
    DFLPB_EACH_PART(p) {
      run[p] = saturating_sum(change[p], -read(&flock_.by_stage[draw], p));
      if (initial_) {
        const Words a = all(initial_[proposal.i]), b = all(initial_[proposal.k]);
        run[p] = saturating_sum(run[p], boundary(i, k, a, b, p).opening);
      }
      best[p] = read(&flock_.flat[draw], p);
      start[p] = first[p] = Words{};
      last[p] = all(-1);
    }
    for (int t = 1; t < stages_; ++t) {
      handling_change(proposal, i + t, k + t, t, change);
      DFLPB_EACH_PART(p) {
        const Boundary moving = boundary(i + t, k + t, cell(i + t - 1, p), cell(k + t - 1, p), p);
        end_run(saturating_sum(run[p], moving.closing), t - 1, p);
        const Words onward = saturating_sum(run[p], moving.within);
        start[p] = moving.opening < onward ? all(t) : start[p];
        const Words gain = saturating_sum(change[p], -read(&flock_.by_stage[draw], p));
        run[p] = saturating_sum(least(onward, moving.opening), gain);
      }
    }
    DFLPB_EACH_PART(p) {
      end_run(run[p], stages_ - 1, p);
      Words taken = last[p] >= 0;
      if (proposal.restricted) taken = permitted(proposal, taken, first[p], last[p], p);
      if (!any(taken)) continue;
      DFLPB_ASSERT(
          is_true(proposal, taken, first[p], last[p], best[p], read(&flock_.by_stage[draw], p), p));
      for (int t = 0; t < stages_; ++t) {
        exchange(i + t, k + t, taken & ~((first[p] > all(t)) | (all(t) > last[p])), p);
      }
    }
  }

 private:
  // What a swap adds to the charges between two stages, by which of them it covers.
  struct Boundary {
    Words opening, within, closing;
  };

  DFLPB_INLINE Words cell(int row, int part) const { return read(cells_[row].data(), part); }

  // For rows i and k, which stood at a0 and b0 in the stage before.
  DFLPB_INLINE Boundary boundary(int i, int k, Words a0, Words b0, int part) const {
    const Words a = cell(i, part), b = cell(k, part), mine = all(charge_[i]);
    const Words theirs = all(charge_[k]);
    const auto saved = [&](Words i_stays, Words k_stays) __attribute__((always_inline)) {
      return (i_stays & mine) + (k_stays & theirs);
    };
    const Words now = saved(a == a0, b == b0);
    return {now - saved(b == a0, a == b0), now - saved(b == b0, a == a0),
            now - saved(a == b0, b == a0)};
  }

  DFLPB_INLINE void handling_change(const Proposal& proposal, int i, int k, int stage,
                                    Words* change) const {
    Bytes low[kParts], high[kParts], mirror[kParts];
    Wrapping pull[kParts];
    DFLPB_EACH_PART(p) {
      const Bytes a = Bytes(cell(i, p)), b = Bytes(cell(k, p));
      low[p] = least(a, b), high[p] = most(a, b);
      mirror[p] = Bytes(SignedBytes(a) > SignedBytes(b));
      pull[p] = Wrapping{};
    }
    const auto add_ties = [&](int row) __attribute__((always_inline)) {
      for (auto tie = ties_ + first_tie_[row], end = ties_ + first_tie_[row + 1]; tie < end;
           ++tie) {
        DFLPB_EACH_PART(p) {
          const Bytes clamped = least(most(Bytes(cell(tie->row, p)), low[p]), high[p]);
          pull[p] += weigh(clamped ^ mirror[p], tie->weight);
        }
      }
      DFLPB_EACH_PART(p) pull[p] = -pull[p];
    };
    add_ties(k);
    add_ties(i);
    // Each of the two took the other to stay, and so to come closer. Their distance is unchanged.
    const uint16_t mutual = uint16_t(2 * mutual_[proposal.first_mutual + stage]);
    const uint16_t imbalance = uint16_t(load_[i] - load_[k]);
    DFLPB_EACH_PART(p) {
      const Wrapping ends = add_axes(low[p] ^ mirror[p]) + add_axes(high[p] ^ mirror[p]);
      const Wrapping steps = add_axes(high[p] - low[p]);
      const Words sum = Words(ends * imbalance + steps * mutual + pull[p] + pull[p]);
      change[p] = Words(steps) > all(proposal.reach) ? all(INT16_MAX) : sum;
    }
  }

  DFLPB_INLINE void exchange(int i, int k, Words taken, int part) const {
    const Words a = cell(i, part), b = cell(k, part), difference = (a ^ b) & taken;
    write(cells_[i].data(), part, a ^ difference);
    write(cells_[k].data(), part, b ^ difference);
  }

  // Without the lanes where the swap would put a department on a barred location.
  DFLPB_NOINLINE Words permitted(const Proposal& proposal, Words taken, Words first, Words last,
                                 int part) const {
    if (!any(taken)) return taken;
    for (int lane = 0; lane < kLanes; ++lane) {
      for (int t = first[lane]; taken[lane] && t <= last[lane]; ++t) {
        const Cell a = cells_[proposal.i * stages_ + t][part * kLanes + lane];
        const Cell b = cells_[proposal.k * stages_ + t][part * kLanes + lane];
        if (!graph_.allows(proposal.i, b) || !graph_.allows(proposal.k, a)) taken[lane] = 0;
      }
    }
    return taken;
  }

  // For assertions. `score` is the predicted change, less `by_stage` for each stage of the span.
  bool is_true(const Proposal& proposal, Words taken, Words first, Words last, Words score,
               Words by_stage, int part) const {
    for (int lane = 0; lane < kLanes; ++lane) {
      const Span span{first[lane], last[lane]};
      const int change = score[lane] + by_stage[lane] * span.length();
      if (taken[lane] && !swap_changes_by(flock_, proposal, part * kLanes + lane, span, change))
        return false;
    }
    return true;
  }

  const FlockState& flock_;
  const FlowGraph& graph_;
  const int stages_;
  EachPlan<Cell>* const cells_;
  const FlowGraph::Tie* const ties_;
  const uint32_t* const first_tie_;
  const int16_t *const load_, *const mutual_, *const charge_;
  const Cell* const initial_;
};

}  // namespace

void propose(FlockState& flock, const std::vector<Proposal>& proposals, Random& random) {
  const Proposer proposer(flock);
  uint64_t state = random.next();
  const auto draw = [&]() __attribute__((always_inline)) {
    state = state * 6364136223846793005u + 1;
    return int((state >> 48) % FlockState::kDraws);
  };
  if (flock.graph.stages == 1) {
    for (const Proposal& proposal : proposals) proposer.in_one_stage(proposal, draw());
  } else {
    for (const Proposal& proposal : proposals) proposer.over_spans(proposal, draw());
  }
}

EachPlan<int64_t> flock_costs(const FlockState& flock) {
  const FlowGraph& graph = flock.graph;
  EachPlan<int64_t> total{};
  for (uint32_t row = 0; row < flock.cells.size(); ++row) {
    if (flock.held[row]) continue;
    const Cell* here = flock.cells[row].data();
    EachPlan<int32_t> sum{};
    for (uint32_t at = graph.first_tie[row]; at < graph.first_tie[row + 1]; ++at) {
      const FlowGraph::Tie tie = graph.ties[at];
      if (tie.row < row && !flock.held[tie.row]) continue;
      EachPlan<int16_t> steps;
      DFLPB_EACH_PART(p) {
        write(steps.data(), p, steps_between(read(here, p), read(flock.cells[tie.row].data(), p)));
      }
      for (int lane = 0; lane < kFlockSize; ++lane) {
        sum[lane] += int16_t(steps[lane] * (tie.weight & 255));
      }
    }
    if (const int32_t charge = flock.charge[row]) {
      EachPlan<Cell> before;
      if (row % graph.stages) {
        before = flock.cells[row - 1];
      } else {
        before.fill(graph.initial[row / graph.stages]);
      }
      for (int lane = 0; lane < kFlockSize; ++lane)
        sum[lane] += (here[lane] != before[lane]) * charge;
    }
    for (int lane = 0; lane < kFlockSize; ++lane) total[lane] += sum[lane];
  }
  return total;
}

void count_near(const FlockState& flock, int stage, int gap, int steps, uint8_t* counts) {
  const int stages = flock.graph.stages, pairs = int(flock.loose.size()) - gap;
  for (int i = 0; i < pairs; ++i) {
    const Cell* a = flock.cells[flock.loose[i] * stages + stage].data();
    const Cell* b = flock.cells[flock.loose[i + gap] * stages + stage].data();
    Words near{};
    DFLPB_EACH_PART(p) near -= steps_between(read(a, p), read(b, p)) <= all(steps);
    uint64_t quarters[kBytes / 8], sum = 0;
    std::memcpy(quarters, &near, kBytes);
    for (uint64_t quarter : quarters) sum += quarter;
    counts[i] = uint8_t(sum * 0x0001000100010001u >> 48);
  }
}

#include "base/kernel_end.hpp"
