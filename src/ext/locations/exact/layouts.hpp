// A set of layouts: the states of the dynamic programme.
#pragma once

#include <memory>
#include <vector>

#include "locations/exact/effort.hpp"
#include "locations/model/model.hpp"

namespace dflpb::exact {

using Location = uint16_t;

// A department and the locations open to it.
struct Choice {
  int department;
  std::vector<Location> locations;
};

// Memory that is first touched by a loop that can be stopped, which a vector's is not.
template <class T>
std::unique_ptr<T[]> uninitialised(size_t count) {
  return std::unique_ptr<T[]>(new T[count]);
}

// One row a layout and one column a department that has a choice. Rows with a common beginning
// are adjacent.
class Layouts {
 public:
  // No layouts, only their shape. `choices` has each department once, the pinned ones first.
  Layouts(const Model& model, const std::vector<Choice>& choices);

  // Every layout that the choices allow, of which there are at most `capacity`.
  Layouts(const Model& model, const std::vector<Choice>& choices, size_t capacity, Effort& effort);

  // Distinct rows of that shape, given one after another in any order.
  Layouts(const Layouts& shape, const std::vector<Location>& rows, Effort& effort);

  size_t size() const { return size_; }
  int width() const { return int(free_.size()); }
  const std::vector<Choice>& pinned() const { return pinned_; }
  const Choice& column(int k) const { return free_[k]; }
  const Location* row(size_t index) const { return &rows_[index * free_.size()]; }

  // The number of leading columns in which two different rows agree.
  int common(size_t a, size_t b) const {
    const Location *first = row(a), *second = row(b);
    int k = 0;
    while (k + 1 < width() && first[k] == second[k]) ++k;
    return k;
  }

  // Whether every layout of the plan is among those that the choices allow.
  bool allows(const Plan& plan) const;

  // Fills in the location of every department.
  void expand(size_t index, int32_t* layout) const;

 private:
  void reserve(size_t capacity);
  void extend(int k, std::vector<Location>& row, std::vector<uint8_t>& taken, Effort::Meter& meter);

  std::vector<Choice> pinned_, free_;
  size_t capacity_ = 0, size_ = 0;
  std::unique_ptr<Location[]> rows_;
};

}  // namespace dflpb::exact
