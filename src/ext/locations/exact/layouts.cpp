#include "locations/exact/layouts.hpp"

#include <limits>
#include <numeric>
#include <stdexcept>

namespace dflpb::exact {

namespace {

void check_choices(const Model& model, const std::vector<Choice>& choices) {
  std::vector<uint8_t> seen(model.departments);
  bool valid = choices.size() == seen.size();
  for (const Choice& choice : choices) {
    const int i = choice.department;
    valid = valid && i >= 0 && i < model.departments && !seen[i]++;
    int before = -1;
    for (const Location j : choice.locations) {
      valid = valid && j > before && j < model.locations;
      before = j;
    }
  }
  if (!valid) throw std::invalid_argument("choices must give each department sorted locations");
}

}  // namespace

Layouts::Layouts(const Model& model, const std::vector<Choice>& choices) {
  check_choices(model, choices);
  std::vector<uint8_t> taken(model.locations);
  // The last department keeps a column even if it is pinned, so that no row is empty.
  auto choice = choices.begin();
  for (; choice + 1 != choices.end() && choice->locations.size() == 1; ++choice) {
    if (taken[choice->locations[0]]++) throw std::invalid_argument("two pins share a location");
  }
  pinned_.assign(choices.begin(), choice);
  free_.assign(choice, choices.end());
}

Layouts::Layouts(const Model& model, const std::vector<Choice>& choices, size_t capacity,
                 Effort& effort)
    : Layouts(model, choices) {
  reserve(capacity);
  std::vector<uint8_t> taken(model.locations);
  for (const Choice& pin : pinned_) taken[pin.locations[0]] = true;
  std::vector<Location> row(free_.size());
  Effort::Meter meter(effort);
  extend(0, row, taken, meter);
  meter.check();
}

Layouts::Layouts(const Layouts& shape, const std::vector<Location>& rows, Effort& effort)
    : pinned_(shape.pinned_), free_(shape.free_), size_(rows.size() / free_.size()) {
  reserve(size_);
  const size_t columns = free_.size();
  std::vector<uint32_t> order(size_), sorted(size_);
  std::iota(order.begin(), order.end(), 0);
  for (size_t k = columns; size_ && k-- > 0; order.swap(sorted)) {
    std::vector<uint32_t> first(free_[k].locations.back() + 2);
    effort.each(size_, [&](size_t at) { ++first[rows[at * columns + k] + 1]; });
    std::partial_sum(first.begin(), first.end(), first.begin());
    effort.each(size_,
                [&](size_t at) { sorted[first[rows[order[at] * columns + k]]++] = order[at]; });
  }
  effort.each(size_, [&](size_t at) {
    std::copy_n(&rows[order[at] * columns], columns, &rows_[at * columns]);
  });
}

void Layouts::reserve(size_t capacity) {
  if (capacity >= std::numeric_limits<uint32_t>::max()) throw std::bad_alloc();
  capacity_ = capacity;
  rows_ = uninitialised<Location>(capacity * free_.size());
}

void Layouts::extend(int k, std::vector<Location>& row, std::vector<uint8_t>& taken,
                     Effort::Meter& meter) {
  meter.count(1 + free_[k].locations.size() / 4);
  for (const Location j : free_[k].locations) {
    if (taken[j]) continue;
    row[k] = j;
    if (k + 1 < width()) {
      taken[j] = true;
      extend(k + 1, row, taken, meter);
      taken[j] = false;
    } else {
      if (size_ == capacity_) throw std::invalid_argument("there are more layouts than declared");
      std::copy(row.begin(), row.end(), &rows_[size_++ * row.size()]);
    }
  }
}

bool Layouts::allows(const Plan& plan) const {
  for (size_t row = 0; row < plan.size(); row += pinned_.size() + free_.size()) {
    for (const auto* choices : {&pinned_, &free_}) {
      for (const auto& [i, open] : *choices) {
        if (!std::binary_search(open.begin(), open.end(), plan[row + i])) return false;
      }
    }
  }
  return true;
}

void Layouts::expand(size_t index, int32_t* layout) const {
  for (const Choice& pin : pinned_) layout[pin.department] = pin.locations[0];
  for (int k = 0; k < width(); ++k) layout[free_[k].department] = row(index)[k];
}

}  // namespace dflpb::exact
