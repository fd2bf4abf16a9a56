// A slicing tree: the floor is cut in two, and each part again, until every leaf has a cell.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

namespace dflpb::areas {

// What is done with one node, the mover, and another, the target.
struct Change {
  enum Kind : uint8_t {
    kInPlace,   // the mover is only mirrored or turned
    kExchange,  // each takes the other's place
    kGraft,     // the mover takes a strip of the target's cell
  };
  static constexpr uint8_t kTurn = 4;  // bits 0 and 1 mirror an axis, after any turn

  int target = 0;
  Kind kind = kInPlace;
  uint8_t axis = 0, high = 0;  // of a graft: the axis that is cut, and the mover's side
  uint8_t mover_flips = 0, target_flips = 0;  // a target is never turned
};

// Nodes are in prefix order, so a subtree is a run of them and a cut's low side comes next.
class Tree {
 public:
  static constexpr int cut_along(int axis) { return -1 - axis; }

  Tree() = default;
  explicit Tree(std::vector<int> items);  // each a leaf's number or cut_along(axis)

  int nodes() const { return int(item_.size()); }
  bool is_leaf(int node) const { return item_[node] >= 0; }
  int leaf(int node) const { return item_[node]; }
  int axis(int node) const { return -1 - item_[node]; }
  int end(int node) const { return end_[node]; }  // past its subtree
  int high(int node) const { return end_[node + 1]; }
  int parent(int node) const { return parent_[node]; }
  int node_of(int leaf) const { return node_of_[leaf]; }
  bool holds(int node, int inner) const { return node <= inner && inner < end_[node]; }

  // The lowest node that holds both.
  int join(int node, int other) const {
    while (!holds(node, other)) node = parent_[node];
    return node;
  }

  bool allows(int mover, const Change& change) const {
    if (change.kind == Change::kInPlace) return true;
    return !holds(mover, change.target) &&
           (change.kind == Change::kGraft || !holds(change.target, mover));
  }

  // `scope` holds the target and the mover's parent. Nodes outside it keep their numbers.
  void apply(int scope, int mover, const Change& change, std::vector<int>& scratch);

  friend bool operator==(const Tree& a, const Tree& b) { return a.item_ == b.item_; }

 private:
  struct Rewrite;

  void index(int first, int end);

  std::vector<int> item_, end_, parent_, node_of_;
};

// A part of the floor, by its two edges on each axis.
template <class Real>
using Cell = std::array<std::array<Real, 2>, 2>;

// Gives each node below `top` its share of top's cell, by the leaves' areas.
template <class Real>
void divide(const Tree& tree, int top, const Real* leaf_area, Real* area, Cell<Real>* cell) {
  for (int node = tree.end(top) - 1; node >= top; --node) {
    area[node] =
        tree.is_leaf(node) ? leaf_area[tree.leaf(node)] : area[node + 1] + area[tree.high(node)];
  }
  for (int node = top; node < tree.end(top); ++node) {
    if (tree.is_leaf(node)) continue;
    const int axis = tree.axis(node), high = tree.high(node);
    const auto [from, to] = cell[node][axis];
    const Real cut = from + (to - from) * (area[node + 1] / area[node]);
    cell[node + 1][1 - axis] = cell[high][1 - axis] = cell[node][1 - axis];
    cell[node + 1][axis] = {from, cut};
    cell[high][axis] = {cut, to};
  }
}

}  // namespace dflpb::areas
