// Run-time choice among the builds of the vector kernels.
//
// Each *.kernel.cpp is compiled once for each value of DFLPB_ISA. It includes all other headers
// first, then puts its code between kernel_begin.hpp and kernel_end.hpp. Only that code gets the
// wider instructions, so none leaks into an inline function that the baseline shares.
#pragma once

#if defined(__x86_64__) || defined(_M_X64)
#define DFLPB_X86 1
#else
#define DFLPB_X86 0
#endif

#define DFLPB_INLINE inline __attribute__((always_inline))
#define DFLPB_NOINLINE __attribute__((noinline))

namespace dflpb {

enum class Isa { portable, avx2, avx512 };

Isa best_isa();  // the widest that this CPU runs
Isa active_isa();
void set_isa(Isa isa);  // throws std::invalid_argument if the CPU cannot run it

}  // namespace dflpb

// Inside namespace dflpb: DFLPB_DECLARE_KERNEL(int f(int)); then call DFLPB_KERNEL(f)(1).
// clang-format off
#define DFLPB_DECLARE_KERNEL(...)     \
  namespace portable { __VA_ARGS__; } \
  namespace avx2 { __VA_ARGS__; }     \
  namespace avx512 { __VA_ARGS__; }   \
  static_assert(true)
// clang-format on

#if DFLPB_X86
#define DFLPB_KERNEL(name)                                               \
  (::dflpb::active_isa() == ::dflpb::Isa::avx512 ? ::dflpb::avx512::name \
   : ::dflpb::active_isa() == ::dflpb::Isa::avx2 ? ::dflpb::avx2::name   \
                                                 : ::dflpb::portable::name)
#else
#define DFLPB_KERNEL(name) (::dflpb::portable::name)
#endif
