// The passes over a window's large matrices in a step of the semidefinite bound; see cone.py.
#pragma once

#include <cstddef>

#include "base/isa.hpp"

namespace dflpb {

// A window has a matrix [side][side] for each mirror. Rows are [stage][department][orbit].
//
// Its *digest* has a few rows of that length for each class, which is a Hadamard transform over
// the mirrors. They are [stage][department][mode], then [stage][orbit], then one for each limit,
// then [stage][department].
template <class Real>
struct Window {
  std::size_t mirrors, stages, departments, orbits, modes, limits;
  const Real* basis;    // [class][orbit][mode]; the first mode of class 0 is the constant
  const Real* charges;  // [limit][side], in class 0

  std::size_t blocks() const { return stages * departments; }
  std::size_t side() const { return blocks() * orbits; }
  std::size_t first_sum() const { return blocks() * modes; }
  std::size_t first_limit() const { return first_sum() + stages * orbits; }
  std::size_t first_block() const { return first_limit() + limits; }
  std::size_t digest_rows() const { return first_block() + blocks(); }
};

// The products are max(0, state - scale * source), or with a scale of 0 the source itself.
struct Products {
  const float* source;
  float scale;
};

// Multiplies state - products by the factor. Then fills the digest of 2 * products - state with
// its rows in the basis, their sums over the departments, and their sums by each limit's charges.
// The last part of the digest becomes zero.
DFLPB_DECLARE_KERNEL(void digest_window(const Window<float>&, Products, float factor, float* state,
                                        float* digest));

// Writes out the multipliers that a digest stands for. The rows by mode must already be symmetric;
// each other part is added together with its transpose.
DFLPB_DECLARE_KERNEL(void expand_digest(const Window<double>&, const double* digest, double* out));

// state += step * (products - state - multipliers)
DFLPB_DECLARE_KERNEL(void relax_window(const Window<float>&, const float* digest, Products,
                                       float step, float* state));

}  // namespace dflpb
