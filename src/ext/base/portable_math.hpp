// The standard library's log and pow may round differently from one platform to another.
// These agree everywhere, and are good to about seven digits.
#pragma once

#include <cmath>

namespace dflpb {

constexpr double kLogOfTwo = 0.6931471805599453;

inline double portable_log(double x) {
  int exponent;
  const double mantissa = std::frexp(x, &exponent);
  const double z = (mantissa - 1) / (mantissa + 1);
  double series = 0;
  for (int k = 15; k > 0; k -= 2) series = series * z * z + 1.0 / k;
  return exponent * kLogOfTwo + 2 * z * series;
}

inline double portable_power(double base, double exponent) {
  const double log = portable_log(base) * exponent;
  const double doublings = std::floor(log / kLogOfTwo), rest = log - doublings * kLogOfTwo;
  double series = 1;
  for (int k = 10; k > 0; --k) series = 1 + series * rest / k;
  return std::ldexp(series, int(doublings));
}

}  // namespace dflpb
