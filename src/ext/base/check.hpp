// Assertions. Only a build with -DDFLPB_CHECKED, such as the sanitizers', evaluates them, so they
// may be slow. Every build compiles them. They must change nothing, random draws included.
#pragma once

#include <cstdio>
#include <cstdlib>

namespace dflpb {

#ifdef DFLPB_CHECKED
constexpr bool kChecked = true;
#else
constexpr bool kChecked = false;
#endif

[[noreturn]] inline void fail_assertion(const char* file, int line, const char* claim) {
  std::fprintf(stderr, "%s:%d: assertion failed: %s\n", file, line, claim);
  std::abort();
}

}  // namespace dflpb

#define DFLPB_ASSERT(...)              \
  (!::dflpb::kChecked || (__VA_ARGS__) \
       ? void(0)                       \
       : ::dflpb::fail_assertion(__FILE__, __LINE__, #__VA_ARGS__))
