// Scores, in vector lanes, every swap of one location or department over every span of stages.
// Part of walk.kernel.cpp.
//
// Each lane is a partner to swap with. Its best span is a maximum-subarray problem over the stages'
// handling changes, with a charge for moving where the span opens and where it closes.

enum class Swap { locations, departments };
enum class Budget { none, per_period, carried };

// How far the spend is above the budget, negative if below, as the scan needs it for one stage.
template <class Real>
struct Excess {
  Real here;
  Real before;  // the most in any earlier stage, and at least 0
  Real onward;  // the most in this and any later stage
};

template <class S>
struct Scanner {
  using Real = typename S::Real;
  using V = WalkLanes<Real>;
  using Index = typename V::Index;
  using Reals = typename V::Reals;
  using Indices = typename V::Indices;
  using Words = typename V::Words;

  static constexpr Real kNever = ScaledModel<Real>::kForbidden;
  static constexpr int kSpanShift = 15;  // a span is first << kSpanShift | last

  // The change in one stage's spend if a span opens there, closed just before, or runs through.
  struct Charges {
    Reals open, close, through;
  };

  const State<S>& state;
  const ScaledModel<Real>& scaled;
  Buffer<Index> lane_number;
  Buffer<uint32_t> lane_salt;
  Buffer<Real> weight;
  std::vector<Excess<Real>> excess;
  uint32_t lane_bits = kRowMultiple - 1;

  int first = 0, last = 0;
  Real noise_scale = 0, penalty = 0, current_excess = 0;

  // For each partner after a scan: its best span, and the worsening that it would accept.
  Buffer<Index> span;
  Buffer<Real> threshold;
  Buffer<Real> predicted = Buffer<Real>(kChecked ? state.width() : 0);  // for assertions

  explicit Scanner(const State<S>& walked)
      : state(walked),
        scaled(walked.scaled),
        lane_number(state.width()),
        lane_salt(state.width()),
        weight(scaled.stages),
        excess(scaled.stages),
        span(state.width()),
        threshold(state.width()) {
    for (size_t lane = 0; lane < state.width(); ++lane) {
      lane_number[lane] = Index(lane);
      lane_salt[lane] = uint32_t(Random::mix(lane + 1));
    }
    while (lane_bits < state.width() - 1) lane_bits = 2 * lane_bits + 1;
  }

  // The partner whose best span beats its random threshold by most, or -1 if none does.
  template <Swap kSwap, Budget kBudget>
  DFLPB_INLINE int scan(int chosen, uint64_t draw) {
    const int partners = kSwap == Swap::locations ? scaled.locations : scaled.departments;
    Words winner{};
    for (int lane = 0; lane < partners; lane += V::kCount) {
      const Indices partner = V::load(&lane_number[lane]);
      Indices best_span;
      const Reals change = best_change<kSwap, kBudget>(chosen, lane, best_span);

      // Multiplying and adding hashes one draw into pairwise independent ones.
      const Words salt = *reinterpret_cast<const Words*>(&lane_salt[lane]);
      const Reals drawn =
          V::exponential(salt * uint32_t(draw | 1) + uint32_t(draw >> 32)) * noise_scale;
      Reals margin = change - drawn;
      margin = partner == chosen ? V::all(kNever) : margin;
      margin = partner < partners ? margin : V::all(kNever);
      V::store(&span[lane], best_span);
      V::store(&threshold[lane], drawn);
      if (kChecked) V::store(&predicted[lane], change);

      // As unsigned words, negative floats come last, the most negative last of all.
      const Words key = (Words(__builtin_convertvector(margin, typename V::Floats)) & ~lane_bits) |
                        __builtin_convertvector(partner, Words);
      winner = key > winner ? key : winner;
    }
    const uint32_t key = V::greatest(winner);
    return key >> 31 ? int(key & lane_bits) : -1;
  }

  template <Swap kSwap, Budget kBudget>
  DFLPB_INLINE Reals best_change(int chosen, int lane, Indices& best_span) const {
    constexpr bool kCarried = kBudget == Budget::carried;
    // Swapped locations keep their moves, and so the cost of those, unless it depends on where to.
    constexpr bool kThrough = kSwap == Swap::departments || S::kGeneral;

    // The best open span: its cost, its change in spend so far, and the worst excess so far.
    Reals running{}, spent{}, peak{};
    Indices start = V::all_indices(Index(first) << kSpanShift);
    if (first > 0 || !scaled.initial.empty()) {
      spent = charges<kSwap>(first, chosen, lane).open;
      running = priced<kBudget>(first, spent);
    }
    if (kCarried) peak = V::max(V::all(excess[first].before), spent + excess[first].here);

    Reals best = V::all(kNever);
    best_span = start + first;
    for (int t = first;; ++t) {
      running += handling_change<kSwap>(t, chosen, lane);
      const int next = t + 1;
      Reals closed = running;
      Charges charge{};
      if (next < scaled.stages) {
        charge = charges<kSwap>(next, chosen, lane);
        closed += priced<kBudget>(next, charge.close);
        if (kCarried) closed += V::max(peak, spent + charge.close + excess[next].onward) * penalty;
      } else if (kCarried) {
        closed += peak * penalty;
      }
      if (kSwap == Swap::locations && state.occupant[t * state.width() + chosen] == state.n) {
        // Swapping two empty locations changes nothing, and must not pass for a step.
        const Indices other = V::load(&state.occupant[t * state.width() + lane]);
        closed = other == state.n ? V::all(kNever) : closed;
      }
      best_span = closed < best ? start + t : best_span;
      best = closed < best ? closed : best;
      if (t == last) break;

      if (kThrough) running += priced<kBudget>(next, charge.through);
      const Reals opened = priced<kBudget>(next, charge.open);
      const Indices here = V::all_indices(Index(next) << kSpanShift);
      if constexpr (kCarried) {
        if (kThrough) spent += charge.through;
        peak = V::max(peak, spent + excess[next].here);
        const Reals new_peak = V::max(V::all(excess[next].before), charge.open + excess[next].here);
        const auto restart = opened + (new_peak - peak) * penalty < running;
        start = restart ? here : start;
        spent = restart ? charge.open : spent;
        peak = restart ? new_peak : peak;
        running = restart ? opened : running;
      } else {
        start = opened < running ? here : start;
        running = opened < running ? opened : running;
      }
    }
    return kCarried ? best - current_excess * penalty : best;
  }

  template <Budget kBudget>
  DFLPB_INLINE Reals priced(int t, Reals charge) const {
    if constexpr (kBudget != Budget::per_period) return charge * weight[t];
    const Reals over = V::all(excess[t].here);
    return charge * weight[t] + (V::max(charge + over, Reals{}) - V::max(over, Reals{})) * penalty;
  }

  // Department i, at a, swaps with departments k, at b.
  template <Swap kSwap>
  DFLPB_INLINE Reals handling_change(int t, int chosen, int lane) const {
    constexpr bool kLocations = kSwap == Swap::locations;
    const size_t w = state.width(), row = t * w;
    const Index i = kLocations ? state.occupant[row + chosen] : chosen;
    const Index a = kLocations ? chosen : state.location(t)[chosen];
    const Indices k = V::load(kLocations ? &state.occupant[row + lane] : &lane_number[lane]);
    const Indices b = V::load(kLocations ? &lane_number[lane] : state.location(t) + lane);
    const auto by_location = [&](const Real* values) __attribute__((always_inline)) {
      return kLocations ? V::load(values + lane)
                        : V::template pick<S::kWidth>(values, b, scaled.locations);
    };
    // Padding lanes read the last row; their results are dropped.
    const Index top = scaled.occupants - 1;
    const Indices rows = (kLocations ? k : k < top ? k : V::all_indices(top)) * Index(w);

    const Real* table = &state.handling[t * state.square()];
    const Real* handled = &state.handled[row];
    const Reals theirs = kLocations ? V::column(table + lane * w + a, w)
                                    : V::template pick_in_column<S::kWidth>(table + a, w, b);
    Reals change = (by_location(table + a * w) - handled[a]) + (theirs - by_location(handled));
    if (S::kGeneral && !scaled.pairs.empty()) {
      const Real* from_i = state.pairs(t, int(i), 0);
      const Index step = Index(state.table());
      const Indices to = b < scaled.locations ? b : Indices{};
      change += V::gather(from_i + a * step, rows + to) + V::gather(from_i + a, to * step + rows);
    } else {
      const Real* flow = &scaled.flow[t * state.table() + i * w];
      const Reals between = kLocations ? V::template pick<S::kWidth>(flow, k, scaled.occupants)
                                       : V::load(flow + lane);
      const Reals distance = by_location(&scaled.distance[a * w]);
      change += between * (distance + distance);
    }
    if (!kLocations && scaled.outside >= 0) {
      change = b == scaled.outside ? V::all(kNever) : change;
      change = V::all_indices(a) == scaled.outside ? V::all(kNever) : change;
    }
    if (!scaled.barred.empty()) {
      change += by_location(&scaled.barred[i * w]) + V::gather(&scaled.barred[a], rows);
    }
    return change;
  }

  template <Swap kSwap>
  DFLPB_INLINE Charges charges(int t, int chosen, int lane) const {
    if constexpr (S::kGeneral) {
      if (scaled.moves_depend_on_location) return charges_between<kSwap>(t, chosen, lane);
    }
    const size_t row = t * state.width();
    if constexpr (kSwap == Swap::locations) {
      const Indices partner = V::load(&lane_number[lane]);
      // Whoever stayed now moves, and whoever came from the other location now stays.
      const Index my_origin = state.came_from[row + chosen];
      const Indices origin = V::load(&state.came_from[row + lane]);
      const Reals mine = V::all(state.shift[row + chosen]),
                  theirs = V::load(&state.shift[row + lane]);
      Reals change = V::all_indices(my_origin) == chosen ? mine : Reals{};
      change = partner == my_origin ? change - mine : change;
      change = origin == partner ? change + theirs : change;
      change = origin == chosen ? change - theirs : change;
      return {change, change, Reals{}};
    } else {
      const Indices a = V::all_indices(state.location(t)[chosen]);
      const Indices p = V::all_indices(state.location(t - 1)[chosen]);
      const Indices b = V::load(state.location(t) + lane),
                    q = V::load(state.location(t - 1) + lane);
      const Reals mine = V::all(scaled.shift[row + chosen]),
                  theirs = V::load(&scaled.shift[row + lane]);
      const Reals none{};
      const Reals now = (p == a ? none : mine) + (q == b ? none : theirs);
      return {(p == b ? none : mine) + (q == a ? none : theirs) - now,
              (q == a ? none : mine) + (p == b ? none : theirs) - now,
              (q == b ? none : mine) + (p == a ? none : theirs) - now};
    }
  }

  // Department i comes from p to a, and each partner k from q to b.
  template <Swap kSwap>
  DFLPB_NOINLINE Charges charges_between(int t, int chosen, int lane) const {
    const size_t row = t * state.width();
    const Indices one = V::all_indices(chosen), partner = V::load(&lane_number[lane]);
    if constexpr (kSwap == Swap::departments) {
      const Index top = scaled.occupants - 1;
      const Indices i = one, k = partner < top ? partner : V::all_indices(top);
      const Indices a = V::all_indices(state.location(t)[chosen]);
      const Indices p = V::all_indices(state.location(t - 1)[chosen]);
      const Indices b = V::load(state.location(t) + lane),
                    q = V::load(state.location(t - 1) + lane);
      const Reals now = move(t, i, p, a) + move(t, k, q, b);
      return {move(t, i, p, b) + move(t, k, q, a) - now, move(t, i, q, a) + move(t, k, p, b) - now,
              move(t, i, q, b) + move(t, k, p, a) - now};
    } else {
      const Indices a = one, b = partner < scaled.locations ? partner : Indices{};
      const Indices i = V::all_indices(state.occupant[row + chosen]);
      const Indices p = V::all_indices(state.came_from[row + chosen]);
      const Indices k = V::load(&state.occupant[row + lane]),
                    q = V::load(&state.came_from[row + lane]);
      const Reals now = move(t, i, p, a) + move(t, k, q, b);
      const Reals open = move(t, i, p, b) + move(t, k, q, a) - now;
      if (t == 0) return {open, Reals{}, Reals{}};

      // Those who stood at a and b in the stage before went on to x and y.
      const Index* before = &state.occupant[row - state.width()];
      const Indices from_a = V::all_indices(before[chosen]), from_b = V::load(before + lane);
      const Indices x = V::all_indices(state.location(t)[before[chosen]]);
      Indices y{};
      for (int at = 0; at < V::kCount; ++at) y[at] = state.location(t)[before[lane + at]];
      const Reals left_a = move(t, from_a, b, x) - move(t, from_a, a, x);
      const Reals left_b = move(t, from_b, a, y) - move(t, from_b, b, y);

      // If they went to a or b they are i or k, and are counted as those.
      const auto swapped = [&](Indices at, auto at_a, auto at_b, auto elsewhere)
                               __attribute__((always_inline)) {
                                 return at == a ? at_a : at == b ? at_b : elsewhere;
                               };
      const Reals none{};
      const Reals through = move(t, i, swapped(p, b, a, p), b) +
                            move(t, k, swapped(q, b, a, q), a) - now +
                            swapped(x, none, none, left_a) + swapped(y, none, none, left_b);
      return {open, left_a + left_b, through};
    }
  }

  DFLPB_INLINE Reals move(int t, Indices who, Indices from, Indices to) const {
    const Index w = Index(state.width());
    if (!scaled.rearrangement.empty()) {
      const Real* table = &scaled.rearrangement[t * scaled.locations * state.table()];
      return V::gather(table, (who * Index(scaled.locations) + from) * w + to);
    }
    const Reals fixed = V::template pick<0>(&scaled.fixed[t * w], who, scaled.occupants);
    const Reals rate = V::template pick<0>(&scaled.rate[t * w], who, scaled.occupants);
    return from == to ? Reals{} : fixed + rate * V::gather(scaled.trip.data(), from * w + to);
  }
};
