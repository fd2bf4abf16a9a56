#include "areas/search/slicing/tree.hpp"

#include <algorithm>

namespace dflpb::areas {

Tree::Tree(std::vector<int> items)
    : item_(std::move(items)), end_(nodes()), parent_(nodes(), 0), node_of_((nodes() + 1) / 2) {
  index(0, nodes());
}

void Tree::index(int first, int end) {
  for (int node = end - 1; node >= first; --node) {
    if (is_leaf(node)) {
      end_[node] = node + 1;
      node_of_[leaf(node)] = node;
    } else {
      end_[node] = end_[high(node)];
      parent_[node + 1] = parent_[high(node)] = node;
    }
  }
}

// Writes the items of a changed subtree in their new order.
struct Tree::Rewrite {
  const Tree& tree;
  const int mover;
  const Change& change;
  int* out;

  void flipped(int node, int flips) {
    if (!flips || tree.is_leaf(node)) {
      out = std::copy(&tree.item_[node], tree.item_.data() + tree.end(node), out);
      return;
    }
    const int axis = tree.axis(node) ^ bool(flips & Change::kTurn);
    const bool mirrored = flips >> axis & 1;
    *out++ = cut_along(axis);
    flipped(mirrored ? tree.high(node) : node + 1, flips);
    flipped(mirrored ? node + 1 : tree.high(node), flips);
  }

  void changed(int node) {
    if (node == mover && change.kind == Change::kExchange) {
      flipped(change.target, change.target_flips);
    } else if (node != change.target) {
      below(node);
    } else if (change.kind != Change::kGraft) {
      flipped(mover, change.mover_flips);
    } else {
      *out++ = cut_along(change.axis);
      if (!change.high) flipped(mover, change.mover_flips);
      below(node);
      if (change.high) flipped(mover, change.mover_flips);
    }
  }

  void below(int node) {
    if (tree.is_leaf(node) || !(tree.holds(node, mover) || tree.holds(node, change.target))) {
      return flipped(node, 0);
    }
    const int low = node + 1, high = tree.high(node);
    if (change.kind == Change::kGraft && (low == mover || high == mover)) {
      return changed(low + high - mover);
    }
    *out++ = tree.item_[node];
    changed(low);
    changed(high);
  }
};

void Tree::apply(int scope, int mover, const Change& change, std::vector<int>& scratch) {
  const int last = end(scope);
  scratch.resize(nodes());
  Rewrite{*this, mover, change, scratch.data()}.changed(scope);
  std::copy_n(scratch.begin(), last - scope, item_.begin() + scope);
  index(scope, last);
}

}  // namespace dflpb::areas
