// A run of periods, and a department that stands in one rectangle throughout it.
#pragma once

#include "areas/model/rect.hpp"

namespace dflpb::areas {

// The periods from `first` to `last`, both included.
struct Span {
  int first = 0, last = 0;

  bool empty() const { return last < first; }
  bool meets(Span other) const { return first <= other.last && other.first <= last; }
  int length() const { return last - first + 1; }
  friend bool operator==(Span a, Span b) { return a.first == b.first && a.last == b.last; }
  Span within(Span other) const {
    return {std::max(first, other.first), std::min(last, other.last)};
  }
};

struct Stay {
  int department;
  Span span;
  Rect rect;
};

}  // namespace dflpb::areas
