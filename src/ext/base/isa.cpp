#include "base/isa.hpp"

#include <atomic>
#include <stdexcept>

namespace dflpb {

namespace {
std::atomic<Isa> active{best_isa()};
}

Isa best_isa() {
#if DFLPB_X86
  __builtin_cpu_init();
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi") &&
      __builtin_cpu_supports("bmi2") && __builtin_cpu_supports("popcnt")) {
    const bool wide = __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512bw") &&
                      __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vl");
    return wide ? Isa::avx512 : Isa::avx2;
  }
#endif
  return Isa::portable;
}

Isa active_isa() { return active.load(std::memory_order_relaxed); }

void set_isa(Isa isa) {
  if (isa > best_isa()) throw std::invalid_argument("this CPU cannot run that instruction set");
  active = isa;
}

}  // namespace dflpb
