// The handling costs of several periods taken as one, with every exchange's effect at hand.
#pragma once

#include <cmath>

#include "locations/classic/floor.hpp"
#include "locations/model/monitor.hpp"

namespace dflpb::classic {

// gain[i][j] is what department i would handle at location j, with the others where they stand.
class Window {
 public:
  template <class Value>
  Window(const Model& model, const Costs<Value>& costs)
      : n_(model.departments), size_(model.locations), gain_(n_ * size_), in_(size_), out_(size_) {
    summed_.departments = n_;
    summed_.locations = size_;
    if (costs.handling) {
      sum_.resize(n_ * size_ * n_ * size_);
      summed_.handling = sum_.data();
    } else {
      sum_.resize(n_ * n_);
      distance_.reserve(size_ * size_);  // filled by the first `cover`, which can stop
      summed_.flow = sum_.data();
    }
  }
  Window(const Window&) = delete;

  // Covers periods [first, end), discounted. Returns false if the run stopped meanwhile.
  template <class Value>
  bool cover(Monitor& monitor, const Costs<Value>& costs, int first, int end, const Floor& floor) {
    const bool large = n_ * size_ > 4096;
    while (!costs.handling && distance_.size() < size_ * size_) {
      if (size_ > 512 && monitor.stopped()) return false;
      const Value* row = costs.distance + distance_.size();
      distance_.insert(distance_.end(), row, row + size_);
    }
    if (!costs.handling) summed_.distance = distance_.data();
    std::fill(sum_.begin(), sum_.end(), 0);
    for (int t = first; t < end; ++t) {
      if (sum_.size() > 4096 && monitor.stopped()) return false;
      const Value* period = (costs.handling ? costs.handling : costs.flow) + t * sum_.size();
      const double weight = monitor.model().weight[t];
      for (size_t at = 0; at < sum_.size(); ++at) sum_[at] += weight * double(period[at]);
    }
    for (size_t i = 0; i < n_; ++i) {
      for (size_t j = 0; j < size_; ++j) gain_[i * size_ + j] = summed_.pair(0, i, j, i, j);
    }
    for (size_t i = 0; i < n_; ++i) {
      if (large && monitor.stopped()) return false;
      relocate(i, kEmpty, floor.location[i]);
    }
    magnitude_ = 0;
    for (const double gain : gain_) magnitude_ = std::max(magnitude_, std::abs(gain));
    return true;
  }

  // The scale of the rounding errors in `change`.
  double magnitude() const { return magnitude_; }

  double change(const Floor& floor, int i, int b) const {
    const int a = floor.location[i], k = floor.holder[b];
    const double own = gain_[i * size_ + b] - gain_[i * size_ + a];
    if (k == kEmpty) return own;
    return own + gain_[k * size_ + a] - gain_[k * size_ + b] + both(i, a, k, b) + both(i, b, k, a) -
           both(i, a, k, a) - both(i, b, k, b);
  }

  void exchange(Floor& floor, int i, int b) {
    const int a = floor.location[i], k = floor.holder[b];
    relocate(i, a, b);
    if (k != kEmpty) relocate(k, b, a);
    floor.exchange(i, b);
  }

 private:
  double both(size_t i, size_t a, size_t k, size_t b) const {
    return summed_.both_ways(0, i, a, k, b);
  }

  // Updates the others' gains; `from` is kEmpty when department i is first placed.
  void relocate(size_t i, int from, int to) {
    for (size_t j = 0; summed_.flow && j < size_; ++j) {
      in_[j] = distance_[j * size_ + to] - (from == kEmpty ? 0 : distance_[j * size_ + from]);
      out_[j] = distance_[to * size_ + j] - (from == kEmpty ? 0 : distance_[from * size_ + j]);
    }
    for (size_t k = 0; k < n_; ++k) {
      if (k == i) continue;
      double* gain = &gain_[k * size_];
      if (summed_.flow) {
        const double sent = sum_[k * n_ + i], received = sum_[i * n_ + k];
        if (sent == 0 && received == 0) continue;
        for (size_t j = 0; j < size_; ++j) gain[j] += sent * in_[j] + received * out_[j];
      } else {
        for (size_t j = 0; j < size_; ++j) {
          gain[j] += both(k, j, i, to) - (from == kEmpty ? 0 : both(k, j, i, from));
        }
      }
    }
  }

  const size_t n_, size_;
  std::vector<double> sum_, distance_, gain_, in_, out_;
  Costs<double> summed_;
  double magnitude_ = 0;
};

}  // namespace dflpb::classic
