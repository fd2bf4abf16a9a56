// Closes what kernel_begin.hpp opened.
}

#if DFLPB_ISA != 0
#ifdef __clang__
#pragma clang attribute pop
#else
#pragma GCC pop_options
#endif
#endif
