// A plan with the tables that score any swap in O(1). Part of walk.kernel.cpp.

// What a build of the walk knows at compile time.
template <class RealType, int kFixedWidth, bool kAnyCosts>
struct Shape {
  using Real = RealType;
  static constexpr int kWidth = kFixedWidth;   // 0: known only at run time
  static constexpr bool kGeneral = kAnyCosts;  // the paper's C, or moves that depend on locations
};

template <class S>
struct State {
  using Real = typename S::Real;
  using V = WalkLanes<Real>;
  using Index = typename V::Index;
  using Reals = typename V::Reals;

  const ScaledModel<Real>& scaled;
  const int n, stages;

  // Rows of `width()` entries. `location` has a row for stage -1, the initial layout.
  Buffer<Index> locations_;  // by department
  Buffer<Index> occupant;    // by location
  Buffer<Index> came_from;   // by location: where its occupant stood in the stage before
  Buffer<Real> shift;        // by location: what its occupant pays to move
  Buffer<Real> handled;      // by location: `handling` of its occupant there

  // [stage][a][b]: the handling of the occupant of a, if it stood at b and all others stayed.
  Buffer<Real> handling;

  std::vector<double> spend;  // by stage

  Buffer<Real> real_lanes;  // 1 for a location, 0 for padding
  Buffer<Real> flow_change, distance_change, reordered;

  explicit State(const ScaledModel<Real>& source)
      : scaled(source),
        n(scaled.departments),
        stages(scaled.stages),
        locations_(size_t(stages + 1) * width()),
        occupant(size_t(stages) * width()),
        came_from(occupant.size()),
        shift(occupant.size()),
        handled(occupant.size()),
        handling(stages * square()),
        spend(stages),
        real_lanes(width()),
        flow_change(width()),
        distance_change(width()),
        reordered(width()) {
    std::fill_n(real_lanes.begin(), scaled.locations, 1);
  }

  DFLPB_INLINE size_t width() const { return S::kWidth ? S::kWidth : scaled.width; }
  DFLPB_INLINE size_t table() const { return scaled.occupants * width(); }
  DFLPB_INLINE size_t square() const { return width() * width(); }
  DFLPB_INLINE Index* location(int t) { return locations_.data() + (t + 1) * width(); }
  DFLPB_INLINE const Index* location(int t) const { return locations_.data() + (t + 1) * width(); }
  DFLPB_INLINE const Real* pairs(int t, int i, int j) const {
    return &scaled.pairs[((size_t(t) * scaled.occupants + i) * scaled.locations + j) * table()];
  }

  DFLPB_INLINE double charge(int t, int i, Index from, Index to) const {
    if (S::kGeneral && scaled.moves_depend_on_location)
      return scaled.charge_between(t, i, from, to);
    return scaled.exact_shift[t * width() + i] * (from != to);
  }

  void load(const Plan& plan, const std::function<bool()>& abandoned) {
    std::copy(scaled.initial.begin(), scaled.initial.end(), location(-1));
    for (int t = 0; t < stages; ++t) {
      const size_t row = t * width();
      std::fill_n(&occupant[row], scaled.locations, n);
      std::fill_n(&shift[row], width(), 0);
      spend[t] = 0;
      for (int i = 0; i < n; ++i) {
        const int j = plan[size_t(t) * n + i];
        location(t)[i] = j;
        occupant[row + j] = i;
        came_from[row + j] = location(t - 1)[i];
        shift[row + j] = scaled.shift[row + i];
        spend[t] += charge(t, i, location(t - 1)[i], j);
      }
      build_handling(t, abandoned);
    }
  }

  double moving_cost() const {
    double total = 0;
    for (int t = 0; t < stages; ++t) total += scaled.weight[t] * spend[t];
    return total;
  }

  double handling_cost() const {
    double total = 0;
    for (int t = 0; t < stages; ++t) {
      for (int i = 0; i < n; ++i) {
        if (location(t)[i] == scaled.outside) continue;
        // Each pair's handling is in two rows, and the cost of standing in one.
        const size_t j = location(t)[i];
        const Real own =
            scaled.standing.empty() ? 0 : scaled.standing[t * table() + i * width() + j];
        total += (double(handled[t * width() + j]) + own) / 2;
      }
    }
    return total;
  }

  void build_handling(int t, const std::function<bool()>& abandoned) {
    const size_t w = width();
    Real* out = &handling[t * square()];
    std::fill_n(out, square(), 0);
    if (!scaled.standing.empty()) add_by_occupant(t, &scaled.standing[t * table()], 1);
    for (int i = 0; i < n; ++i) {
      const size_t j = location(t)[i], row = t * table() + i * w;
      if (w > kQuickLoadWidth && i % kRowsBetweenChecks == 0 && abandoned()) return;
      if (int(j) == scaled.outside) continue;
      if (S::kGeneral && !scaled.pairs.empty()) {
        add_by_occupant(t, pairs(t, i, int(j)), 1);
        continue;
      }
      add_outer_product(out, by_location(t, &scaled.flow[row]), &scaled.distance[j * w]);
      if (!scaled.skew_flow.empty()) {
        add_outer_product(out, by_location(t, &scaled.skew_flow[row]),
                          &scaled.skew_distance[j * w]);
      }
    }
    refresh_handled(t);
  }

  void refresh_handled(int t) {
    for (int j = 0; j < scaled.locations; ++j) {
      handled[t * width() + j] = handling[t * square() + j * width() + j];
    }
  }

  // Adds a table whose rows are by occupant.
  void add_by_occupant(int t, const Real* added, Real factor) {
    const size_t w = width();
    for (int a = 0; a < scaled.locations; ++a) {
      const Real* from = added + occupant[t * w + a] * w;
      Real* to = &handling[t * square() + a * w];
      for (size_t b = 0; b < w; b += V::kCount)
        V::store(to + b, V::load(to + b) + V::load(from + b) * factor);
    }
  }

  // Reorders a row over departments into one over their locations. It lasts until the next call.
  DFLPB_INLINE const Real* by_location(int t, const Real* values) {
    const size_t used = S::kWidth ? S::kWidth : scaled.locations;
    Real* out = reordered.data();
    const Index* who = &occupant[t * width()];
    const Real* is_location = real_lanes.data();
    for (size_t j = 0; j < used; j += V::kCount) {
      const Reals picked = V::template pick<S::kWidth>(values, V::load(who + j), scaled.occupants);
      V::store(out + j, picked * V::load(is_location + j));
    }
    return out;
  }

  // out[k][j] += by_row[k] * by_column[j]
  DFLPB_INLINE void add_outer_product(Real* out, const Real* by_row, const Real* by_column) {
    const size_t w = width();
    if constexpr (S::kWidth != 0) {
      Reals columns[S::kWidth / V::kCount];
      for (size_t j = 0; j < w; j += V::kCount) columns[j / V::kCount] = V::load(by_column + j);
      const auto add_row = [&](size_t k) __attribute__((always_inline)) {
        const Reals factor = V::all(by_row[k]);
        for (size_t j = 0; j < w; j += V::kCount) {
          V::store(out + k * w + j, V::load(out + k * w + j) + factor * columns[j / V::kCount]);
        }
      };
      if (scaled.sparse) {
        uint32_t rows = 0;
        for (size_t k = 0; k < w; k += V::kCount) rows |= V::nonzero(V::load(by_row + k)) << k;
        for (; rows; rows &= rows - 1) add_row(__builtin_ctz(rows));
      } else {
        const size_t rows = scaled.locations;
#pragma GCC unroll 4
        for (size_t k = 0; k < rows; ++k) add_row(k);
      }
    } else {
      const size_t columns = scaled.locations;
      for (size_t first = 0; first < columns; first += V::kCount) {
        for (unsigned rows = V::nonzero(V::load(by_row + first)); rows; rows &= rows - 1) {
          const size_t k = first + __builtin_ctz(rows);
          const Reals factor = V::all(by_row[k]);
          Real* row = out + k * w;
          for (size_t j = 0; j < columns; j += V::kCount) {
            V::store(row + j, V::load(row + j) + factor * V::load(by_column + j));
          }
        }
      }
    }
  }

  // The change in handling if i, at a, and k, at b, swapped in stage t.
  DFLPB_INLINE double handling_change(int t, int i, int k, int a, int b) const {
    const Real* of_i = &handling[t * square() + a * width()];
    const Real* of_k = &handling[t * square() + b * width()];
    const double apart = (double(of_i[b]) - of_i[a]) + (double(of_k[a]) - of_k[b]);
    if (S::kGeneral && !scaled.pairs.empty()) {
      return apart + pairs(t, i, a)[k * width() + b] + pairs(t, i, b)[k * width() + a];
    }
    return apart +
           2.0 * scaled.flow[t * table() + i * width() + k] * scaled.distance[a * width() + b];
  }

  // A swap has two halves. This is the cheap one, and its own inverse: the plan and its spend.
  DFLPB_INLINE void swap_places(int t, int a, int b) {
    const size_t row = t * width();
    const int i = int(occupant[row + a]), k = int(occupant[row + b]);
    occupant[row + a] = k;
    occupant[row + b] = i;
    std::swap(came_from[row + a], came_from[row + b]);
    std::swap(shift[row + a], shift[row + b]);
    relocate(t, i, a, b);
    relocate(t, k, b, a);
  }

  DFLPB_INLINE void relocate(int t, int i, int from, int to) {
    if (i == n) return;
    location(t)[i] = to;
    const Index before = location(t - 1)[i];
    spend[t] += charge(t, i, before, to) - charge(t, i, before, from);
    if (t + 1 == stages) return;
    const Index after = location(t + 1)[i];
    came_from[(t + 1) * width() + after] = to;
    spend[t + 1] += charge(t + 1, i, to, after) - charge(t + 1, i, from, after);
  }

  // The other half, once swap_places(t, a, b) is to stay.
  DFLPB_NOINLINE void update_handling(int t, int a, int b) {
    const size_t row = t * width();
    const int i = int(occupant[row + b]), k = int(occupant[row + a]);
    Real* out = &handling[t * square()];
    Real *of_k = out + a * width(), *of_i = out + b * width();
    for (size_t j = 0; j < width(); j += V::kCount) {
      const Reals held = V::load(of_k + j);
      V::store(of_k + j, V::load(of_i + j));
      V::store(of_i + j, held);
    }
    if (S::kGeneral && !scaled.pairs.empty()) {
      for (const Real* gone : {pairs(t, i, a), pairs(t, k, b)}) add_by_occupant(t, gone, -1);
      for (const Real* come : {pairs(t, i, b), pairs(t, k, a)}) add_by_occupant(t, come, 1);
      return refresh_handled(t);
    }
    update_term(t, &scaled.flow[t * table()], scaled.distance.data(), i, k, a, b);
    if (!scaled.skew_flow.empty()) {
      update_term(t, &scaled.skew_flow[t * table()], scaled.skew_distance.data(), i, k, a, b);
    }
    handled[row + a] = of_k[a];
    handled[row + b] = of_i[b];
  }

  DFLPB_INLINE void update_term(int t, const Real* flow, const Real* distance, int i, int k, int a,
                                int b) {
    const size_t w = width(),
                 used = S::kWidth ? S::kWidth : std::max(scaled.locations, scaled.occupants);
    Real *flows = flow_change.data(), *distances = distance_change.data(), *own = &handled[t * w];
    for (size_t j = 0; j < used; j += V::kCount) {
      V::store(flows + j, V::load(flow + i * w + j) - V::load(flow + k * w + j));
      V::store(distances + j, V::load(distance + b * w + j) - V::load(distance + a * w + j));
    }
    const Real* factors = by_location(t, flows);
    for (size_t j = 0; j < used; j += V::kCount) {
      V::store(own + j, V::load(own + j) + V::load(factors + j) * V::load(distances + j));
    }
    add_outer_product(&handling[t * square()], factors, distances);
  }
};
