#include <algorithm>

#include "base/buffer.hpp"
#include "locations/bounds/window.hpp"

// Last, as isa.hpp explains.
#include "base/kernel_begin.hpp"

namespace {

using std::size_t;

template <class Real>
DFLPB_INLINE void add_scaled(Real* __restrict to, const Real* __restrict from, Real by, size_t n) {
  if (by == 0) return;
  for (size_t at = 0; at < n; ++at) to[at] += by * from[at];
}

// Of one row for each mirror or class. Applied twice, it multiplies by their number.
template <class Real>
DFLPB_INLINE void hadamard(Real* rows, size_t count, size_t n) {
  for (size_t half = 1; half < count; half *= 2) {
    for (size_t g = 0; g < count; ++g) {
      if (g & half) continue;
      Real* __restrict low = rows + g * n, * __restrict high = low + half * n;
      for (size_t at = 0; at < n; ++at) {
        const Real sum = low[at] + high[at];
        high[at] = low[at] - high[at];
        low[at] = sum;
      }
    }
  }
}

// One row of the multipliers for each mirror, times the number of mirrors.
template <class Real>
DFLPB_INLINE void multiplier_rows(const Window<Real>& w, const Real* digest, size_t row, Real* out,
                                  Real* column) {
  const size_t n = w.side(), block = row / w.orbits, r = row % w.orbits;
  for (size_t g = 0; g < w.mirrors; ++g) {
    Real* __restrict to = out + g * n;
    const Real* own = digest + g * w.digest_rows() * n;
    const Real* basis = w.basis + (g * w.orbits + r) * w.modes;
    const Real *sums = own + w.first_sum() * n, *blocks = own + w.first_block() * n;
    for (size_t s = 0; s < w.orbits; ++s) column[w.orbits + s] = w.basis[s * w.modes];
    for (size_t k = 0; k < w.blocks(); ++k) {
      if (k % w.departments == 0) {
        const Real* first = sums + k / w.departments * w.orbits * n + row;
        for (size_t s = 0; s < w.orbits; ++s) column[s] = first[s * n];
      }
      const Real constant = g ? 0 : blocks[k * n + row];
      for (size_t s = 0; s < w.orbits; ++s) {
        to[k * w.orbits + s] = column[s] + constant * column[w.orbits + s];
      }
    }
    add_scaled(to, sums + (block / w.departments * w.orbits + r) * n, Real(1), n);
    for (size_t m = 0; m < w.modes; ++m)
      add_scaled(to, own + (block * w.modes + m) * n, basis[m], n);
    if (g) continue;
    add_scaled(to, blocks + block * n, basis[0], n);
    for (size_t q = 0; q < w.limits; ++q) {
      const Real *prices = own + (w.first_limit() + q) * n, *charges = w.charges + q * n;
      add_scaled(to, prices, charges[row], n);
      add_scaled(to, charges, prices[row], n);
    }
  }
  hadamard(out, w.mirrors, n);
}

DFLPB_INLINE float product(float state, float source, float scale) {
  const float free = state - scale * source;
  return free > 0 ? free : 0;
}

DFLPB_INLINE void reflect(float product, float factor, float& state, float& image) {
  const float beyond = factor * (state - product);
  state = product + beyond;
  image = product - beyond;
}

}  // namespace

void digest_window(const Window<float>& w, Products products, float factor, float* state,
                   float* digest) {
  const size_t n = w.side();
  const float scale = products.scale;
  Buffer<float> rows(w.mirrors * n);
  std::fill_n(digest, w.mirrors * w.digest_rows() * n, 0.f);
  for (size_t row = 0; row < n; ++row) {
    for (size_t g = 0; g < w.mirrors; ++g) {
      const float* source = products.source + (g * n + row) * n;
      float* __restrict v = state + (g * n + row) * n, * __restrict to = &rows[g * n];
      if (scale == 0) {
        for (size_t at = 0; at < n; ++at) reflect(source[at], factor, v[at], to[at]);
      } else {
        for (size_t at = 0; at < n; ++at) {
          reflect(product(v[at], source[at], scale), factor, v[at], to[at]);
        }
      }
    }
    hadamard(rows.data(), w.mirrors, n);
    const size_t block = row / w.orbits, r = row % w.orbits;
    for (size_t g = 0; g < w.mirrors; ++g) {
      float* own = digest + g * w.digest_rows() * n;
      const float *from = &rows[g * n], *basis = w.basis + (g * w.orbits + r) * w.modes;
      for (size_t m = 0; m < w.modes; ++m) {
        add_scaled(own + (block * w.modes + m) * n, from, basis[m], n);
      }
      add_scaled(own + (w.first_sum() + block / w.departments * w.orbits + r) * n, from, 1.f, n);
    }
    for (size_t q = 0; q < w.limits; ++q) {
      add_scaled(digest + (w.first_limit() + q) * n, rows.data(), w.charges[q * n + row], n);
    }
  }
}

void expand_digest(const Window<double>& w, const double* digest, double* out) {
  const size_t n = w.side();
  const double share = 1.0 / double(w.mirrors);
  Buffer<double> rows(w.mirrors * n), column(2 * w.orbits);
  for (size_t row = 0; row < n; ++row) {
    multiplier_rows(w, digest, row, rows.data(), column.data());
    for (size_t g = 0; g < w.mirrors; ++g) {
      for (size_t at = 0; at < n; ++at) out[(g * n + row) * n + at] = share * rows[g * n + at];
    }
  }
}

void relax_window(const Window<float>& w, const float* digest, Products products, float step,
                  float* state) {
  const size_t n = w.side();
  const float share = 1 / float(w.mirrors), scale = products.scale;
  Buffer<float> rows(w.mirrors * n), column(2 * w.orbits);
  for (size_t row = 0; row < n; ++row) {
    multiplier_rows(w, digest, row, rows.data(), column.data());
    for (size_t g = 0; g < w.mirrors; ++g) {
      float* __restrict v = state + (g * n + row) * n;
      const float *source = products.source + (g * n + row) * n, *pull = &rows[g * n];
      if (scale == 0) {
        for (size_t at = 0; at < n; ++at) v[at] += step * (source[at] - v[at] - share * pull[at]);
      } else {
        for (size_t at = 0; at < n; ++at) {
          v[at] += step * (product(v[at], source[at], scale) - v[at] - share * pull[at]);
        }
      }
    }
  }
}

#include "base/kernel_end.hpp"
