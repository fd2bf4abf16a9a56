// One layout of a full floor, with the table that scores any swap. A few of its members can be
// cut out as a table of their own, where trying many swaps costs little.
#pragma once

#include "base/isa.hpp"
#include "locations/search/anneal/scaled_model.hpp"

namespace dflpb {

class SwapTable {
 public:
  SwapTable() = default;

  // `slots` is as Region::rigid makes it. Member u starts at place u.
  explicit SwapTable(const ScaledModel<float>& slots);

  // Becomes these members of `whole` and their places, both numbered in this order.
  void cut(const SwapTable& whole, const std::vector<int>& members);
  // Moves the members as they have moved in a part that was cut from this.
  void paste(const SwapTable& part, const std::vector<int>& members);

  // What a swap adds to the cost; at least kBarred if the rules forbid it.
  float change(size_t u, size_t v) const {
    const size_t a = place_[u], b = place_[v], mine = u * width_, theirs = v * width_;
    const float apart =
        (cost_[mine + b] - cost_[mine + a]) + (cost_[theirs + a] - cost_[theirs + b]);
    const float sum = apart + 2 * flow_[0][mine + v] * distance_[0][a * width_ + b];
    return barred_.empty() ? sum : sum + barred_[mine + b] + barred_[theirs + a];
  }
  void swap(int u, int v);

  int size() const { return int(place_.size()); }
  const Plan& places() const { return place_; }
  float flow(size_t u, size_t v) const { return flow_[0][u * width_ + v]; }
  float distance(size_t u, size_t v) const { return distance_[0][place_[u] * width_ + place_[v]]; }

  static constexpr float kBarred = ScaledModel<float>::kForbidden / 2;

 private:
  void resize(size_t size, int terms, bool has_rules);

  size_t width_ = 0;
  int terms_ = 1;                        // the symmetric part of handling, and perhaps the skew one
  Buffer<float> flow_[2], distance_[2];  // by term
  Buffer<float> cost_;                   // [member][place], if all others stayed
  Buffer<float> barred_;                 // likewise; may be empty
  Buffer<float> by_row_, by_column_;
  std::vector<int32_t> place_;
};

// table[row][column] += by_row[row] * by_column[column]. The width is a multiple of kPartMultiple.
constexpr size_t kPartMultiple = 8;
DFLPB_DECLARE_KERNEL(void add_product(float* table, const float* by_row, size_t rows,
                                      const float* by_column, size_t width));

}  // namespace dflpb
