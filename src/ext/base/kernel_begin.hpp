// Opens the namespace and the instruction set of this build of a kernel; see isa.hpp.

#if DFLPB_ISA != 0
#include <immintrin.h>
#endif

#if DFLPB_ISA == 2
#define DFLPB_VECTOR_BYTES 64
#ifdef __clang__
#pragma clang attribute push(                                                      \
    __attribute__((target("avx512f,avx512bw,avx512dq,avx512vl,bmi,bmi2,popcnt"))), \
    apply_to = function)
#else
#pragma GCC push_options
#pragma GCC target("avx512f,avx512bw,avx512dq,avx512vl,bmi,bmi2,popcnt")
#endif
namespace dflpb::avx512 {

#elif DFLPB_ISA == 1
#define DFLPB_VECTOR_BYTES 32
#ifdef __clang__
#pragma clang attribute push(__attribute__((target("avx2,bmi,bmi2,popcnt"))), apply_to = function)
#else
#pragma GCC push_options
#pragma GCC target("avx2,bmi,bmi2,popcnt")
#endif
namespace dflpb::avx2 {

#else
#define DFLPB_VECTOR_BYTES 16
namespace dflpb::portable {
#endif
