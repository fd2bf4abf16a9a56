// The update of a swap table.
#include "locations/search/groups/swap_table.hpp"

// Last, as isa.hpp explains.
#include "base/kernel_begin.hpp"

void add_product(float* table, const float* by_row, size_t rows, const float* by_column,
                 size_t width) {
  constexpr size_t kBytes = DFLPB_ISA ? 32 : 16;
  typedef float Floats __attribute__((vector_size(kBytes), may_alias));
  const size_t vectors = width * sizeof(float) / kBytes;
  const Floats* columns = reinterpret_cast<const Floats*>(by_column);
  Floats* out = reinterpret_cast<Floats*>(table);
  for (size_t row = 0; row < rows; ++row, out += vectors) {
    const float factor = by_row[row];
    // In a short row, a branch would cost more than it saves.
    if (width > kRowMultiple && factor == 0) continue;
    for (size_t at = 0; at < vectors; ++at) out[at] += columns[at] * factor;
  }
}

#include "base/kernel_end.hpp"
