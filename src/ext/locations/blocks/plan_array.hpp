// A caller's plans where they lie: any element type, strides and alignment, and unchecked.
#pragma once

#include <cstddef>

namespace dflpb {

struct PlanArray {
  enum class Type { int8, uint8, int16, uint16, int32, uint32, int64, uint64, float64 };

  const char* data;
  Type type;
  std::ptrdiff_t plan_stride, period_stride, department_stride;  // in bytes
};

}  // namespace dflpb
