#include "locations/search/groups/swap_table.hpp"

#include <numeric>

namespace dflpb {

SwapTable::SwapTable(const ScaledModel<float>& slots) {
  const size_t n = slots.locations;
  resize(n, slots.skew_flow.empty() ? 1 : 2, !slots.barred.empty());
  const auto copy = [&](const Buffer<float>& from, Buffer<float>& to) {
    for (size_t u = 0; u < n && !from.empty(); ++u) {
      std::copy_n(&from[u * slots.width], n, &to[u * width_]);
    }
  };
  copy(slots.flow, flow_[0]), copy(slots.distance, distance_[0]);
  copy(slots.skew_flow, flow_[1]), copy(slots.skew_distance, distance_[1]);
  copy(slots.standing, cost_), copy(slots.barred, barred_);
  for (int term = 0; term < terms_; ++term) {
    for (size_t row = 0; row < n * width_; row += width_) {
      DFLPB_KERNEL(add_product)(cost_.data(), &flow_[term][row], n, &distance_[term][row], width_);
    }
  }
}

void SwapTable::resize(size_t size, int terms, bool has_rules) {
  width_ = (size + kPartMultiple - 1) / kPartMultiple * kPartMultiple;
  terms_ = terms;
  place_.resize(size);
  std::iota(place_.begin(), place_.end(), 0);
  // Buffers never shrink, so that a table that is cut again and again is not cleared each time.
  const auto grow = [&](Buffer<float>& buffer, size_t rows) {
    if (buffer.size() < rows * width_) buffer.resize(rows * width_);
  };
  for (int term = 0; term < terms; ++term) grow(flow_[term], size), grow(distance_[term], size);
  grow(cost_, size), grow(barred_, has_rules ? size : 0), grow(by_row_, 1), grow(by_column_, 1);
}

void SwapTable::cut(const SwapTable& whole, const std::vector<int>& members) {
  const size_t n = members.size();
  resize(n, whole.terms_, !whole.barred_.empty());
  for (size_t u = 0; u < n; ++u) place_[u] = whole.place_[members[u]];
  const auto gather = [&](const Buffer<float>& from, const int* rows, const int* columns,
                          Buffer<float>& to) {
    for (size_t u = 0; u < n; ++u) {
      const float* row = &from[rows[u] * whole.width_];
      for (size_t v = 0; v < n; ++v) to[u * width_ + v] = row[columns[v]];
    }
  };
  for (int term = 0; term < terms_; ++term) {
    gather(whole.flow_[term], members.data(), members.data(), flow_[term]);
    gather(whole.distance_[term], place_.data(), place_.data(), distance_[term]);
  }
  gather(whole.cost_, members.data(), place_.data(), cost_);
  if (!barred_.empty()) gather(whole.barred_, members.data(), place_.data(), barred_);
  std::iota(place_.begin(), place_.end(), 0);
}

void SwapTable::paste(const SwapTable& part, const std::vector<int>& members) {
  std::vector<int> goals;
  for (int place : part.place_) goals.push_back(place_[members[place]]);
  for (size_t u = 0; u < members.size(); ++u) {
    if (place_[members[u]] == goals[u]) continue;
    const auto holds_goal = [&](int v) { return place_[v] == goals[u]; };
    swap(members[u], *std::find_if(members.begin() + u, members.end(), holds_goal));
  }
}

void SwapTable::swap(int u, int v) {
  const size_t n = place_.size();
  for (int term = 0; term < terms_; ++term) {
    const float *mine = &flow_[term][u * width_], *theirs = &flow_[term][v * width_];
    const float* from = &distance_[term][place_[u] * width_];
    const float* to = &distance_[term][place_[v] * width_];
    float* __restrict by_row = by_row_.data(), * __restrict by_column = by_column_.data();
    for (size_t at = 0; at < width_; ++at) {
      by_row[at] = mine[at] - theirs[at], by_column[at] = to[at] - from[at];
    }
    DFLPB_KERNEL(add_product)(cost_.data(), by_row, n, by_column, width_);
  }
  std::swap(place_[u], place_[v]);
}

}  // namespace dflpb
