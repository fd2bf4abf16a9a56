// Vector kernels that read, check and cost plans, and the tables that they work from.
#pragma once

#include "base/isa.hpp"
#include "locations/blocks/plan_array.hpp"
#include "locations/model/model.hpp"

namespace dflpb {

// One cache line.
template <class T>
struct alignas(64) Line {
  static constexpr size_t kSize = 64 / sizeof(T);
  static size_t needed_for(size_t entries) { return (entries + kSize - 1) / kSize; }
  T at[kSize];
};

// Small integers: a row of distances is permuted by the layout inside registers. Rows are padded
// with zeros. No sum of 2N products may leave 32 bits.
struct NarrowTables {
  size_t departments = 0, locations = 0;
  bool triangular = false;           // flow is zero below the diagonal
  std::vector<Line<int16_t>> flow;   // [t][k / 32][i], entry k % 32
  std::vector<Line<int16_t>> words;  // distance [j][l / 32], for AVX-512; rows of 1 or 2m lines
  std::vector<Line<uint8_t>> bytes;  // distance [j][l / 64], for AVX2
};

// Doubles: each lane sums one department's row in the order of handling_cost, so the two agree to
// the last bit. Integers are exact as long as a period's terms stay below 2^53.
struct WideTables {
  size_t departments = 0, locations = 0;
  bool triangular = false;
  std::vector<Line<double>> flow;      // [t][i / 8][k], entry i % 8
  std::vector<Line<double>> distance;  // [j][l / 8]
  // For AVX-512 with 17 to 32 departments on at most 32 locations, else empty. Four lines for each
  // l: the low 32 bits of distance[j][l] for each j, then the high ones.
  std::vector<Line<uint32_t>> halves;
};

// Not in the portable build, where a register holds no row.
DFLPB_DECLARE_KERNEL(int64_t narrow_handling(const NarrowTables& tables, size_t t,
                                             const int32_t* layout));

// `scratch` has room for 8 * needed_for(L) lines.
DFLPB_DECLARE_KERNEL(double wide_handling(const WideTables& tables, size_t t, const int32_t* layout,
                                          Line<double>* scratch));

DFLPB_DECLARE_KERNEL(int64_t flat_spend(const int64_t* shift, const int32_t* before,
                                        const int32_t* layout, size_t departments));

// Copies one plan and says whether the copy is an assignment. `seen` has L entries.
DFLPB_DECLARE_KERNEL(bool read_plan(const Model& model, const PlanArray& plans, size_t index,
                                    int32_t* plan, uint8_t* seen));

}  // namespace dflpb
