// Finds the layouts of one period that are worth moving to, without trying them all.
#pragma once

#include <limits>
#include <type_traits>

#include "locations/exact/layouts.hpp"

namespace dflpb::exact {

// Above every cost and every spend. It is compared, never added to.
template <class Number>
constexpr Number kNever = std::numeric_limits<Number>::max();

// Total is Value without discounting, and double with it.
template <class Total, class Value>
Total discounted(double weight, Value amount) {
  if constexpr (std::is_integral_v<Total>) {
    return amount;
  } else {
    return weight * double(amount);
  }
}

// The layouts that have a value, as a prefix tree in which each node knows the least value below
// it. A branch is left as soon as that and the moves made so far cost too much.
template <class Value, class Total>
class Tree {
  struct Node {
    Total least;
    uint32_t first;  // child on the next level; for a leaf, its layout
    Location location, children;
  };

 public:
  // One layout's search for the next. Moves cost `weight` times their spend.
  class Search {
   public:
    Search(const Tree& tree, double weight, Effort::Meter& meter)
        : tree_(tree),
          weight_(weight),
          meter_(meter),
          holder_(tree.costs_.locations, -1),
          displaced_(tree.layouts_.width()) {}

    // Calls visit(index, spend, cost) for each layout that spends at most `cap`, and whose moves
    // and value cost less than `cutoff` together. `visit` may lower `cutoff`.
    template <class F>
    void from(const Location* origin, Value cap, Total& cutoff, F&& visit) {
      if (tree_.levels_[0].empty()) return;
      origin_ = origin;
      cap_ = cap;
      const int width = tree_.layouts_.width();
      for (int k = 0; k < width; ++k) holder_[origin_[k]] = k;
      descend(0, tree_.root_, 0, 0, cutoff, visit);
      for (int k = 0; k < width; ++k) holder_[origin_[k]] = -1;
    }

   private:
    // `owed` is the least that later departments must spend because their locations were taken.
    template <class F>
    void descend(int k, const Node& parent, Value spent, Value owed, Total& cutoff, F& visit) {
      const Location here = origin_[k];
      const Value leaving = tree_.least_move(k, here);
      if (displaced_[k]) owed -= leaving;
      const Value if_moved = spent + owed + leaving;
      const bool may_move =
          if_moved <= cap_ && discounted<Total>(weight_, if_moved) + parent.least < cutoff;
      const bool last = k + 1 == tree_.layouts_.width();
      const int department = tree_.layouts_.column(k).department;

      meter_.count(may_move ? 1 + parent.children : 2);
      const auto* node = &tree_.levels_[k][parent.first];
      for (const auto* end = node + parent.children; node != end; ++node) {
        Value paid = spent, due = owed;
        int other = -1;
        if (node->location != here) {
          if (!may_move) continue;
          paid += tree_.costs_.move(tree_.period_, department, here, node->location);
          other = holder_[node->location];
          if (other > k) due += tree_.least_move(other, node->location);
        }
        const Value at_least = last ? paid : paid + due;
        const Total cost = discounted<Total>(weight_, at_least) + node->least;
        if (at_least > cap_ || cost >= cutoff) continue;
        if (last) {
          visit(node->first, paid, cost);
        } else {
          if (other > k) displaced_[other] = true;
          descend(k + 1, *node, paid, due, cutoff, visit);
          if (other > k) displaced_[other] = false;
        }
      }
    }

    const Tree& tree_;
    const double weight_;
    Effort::Meter& meter_;
    std::vector<int> holder_;  // the origin's column at each location
    std::vector<int> displaced_;
    const Location* origin_ = nullptr;
    Value cap_ = 0;
  };

  // Holds the layouts whose value is below `ceiling`.
  Tree(const Costs<Value>& costs, int period, const Layouts& layouts, const Total* value,
       Total ceiling, Effort& effort)
      : costs_(costs), period_(period), layouts_(layouts), levels_(layouts.width()) {
    const int width = layouts.width();
    const auto each_kept = [&](auto&& body) {
      size_t before = layouts.size();
      effort.each(layouts.size(), [&](size_t index) {
        if (value[index] >= ceiling) return;
        body(index, before == layouts.size() ? 0 : layouts.common(before, index));
        before = index;
      });
    };
    std::vector<size_t> branches(width);
    each_kept([&](size_t, int common) { ++branches[common]; });
    size_t nodes = 0;
    for (int k = 0; k < width; ++k) levels_[k].reserve(nodes += branches[k]);

    each_kept([&](size_t index, int common) {
      for (int k = common; k < width; ++k) {
        ++(k ? levels_[k - 1].back() : root_).children;
        const size_t first = k + 1 < width ? levels_[k + 1].size() : index;
        levels_[k].push_back({value[index], uint32_t(first), layouts.row(index)[k], 0});
      }
      for (int k = common - 1; k >= 0 && value[index] < levels_[k].back().least; --k) {
        levels_[k].back().least = value[index];
      }
      root_.least = std::min(root_.least, value[index]);
    });
    find_least_moves(effort);
  }

  size_t bytes() const {
    size_t nodes = 0;
    for (const auto& level : levels_) nodes += level.size();
    return nodes * sizeof(Node);
  }

  Value spend(size_t from, size_t to) const {
    Value total = 0;
    for (int k = 0; k < layouts_.width(); ++k) {
      const int department = layouts_.column(k).department;
      total += costs_.move(period_, department, layouts_.row(from)[k], layouts_.row(to)[k]);
    }
    return total;
  }

 private:
  Value least_move(int k, Location from) const { return least_move_[k * costs_.locations + from]; }

  void find_least_moves(Effort& effort) {
    least_move_.resize(layouts_.width() * costs_.locations);
    Effort::Meter meter(effort);
    for (int k = 0; k < layouts_.width(); ++k) {
      const auto& [department, open] = layouts_.column(k);
      if (open.size() < 2) continue;
      for (const Location from : open) {
        Value least = kNever<Value>;
        for (const Location to : open) {
          if (to == from) continue;
          meter.count(1);
          least = std::min(least, costs_.move(period_, department, from, to));
          if (!costs_.moves_depend_on_location()) break;
        }
        least_move_[k * costs_.locations + from] = least;
      }
    }
    meter.check();
  }

  const Costs<Value>& costs_;
  const int period_;
  const Layouts& layouts_;
  Node root_{kNever<Total>, 0, 0, 0};
  std::vector<std::vector<Node>> levels_;
  std::vector<Value> least_move_;  // [column][from]
};

}  // namespace dflpb::exact
