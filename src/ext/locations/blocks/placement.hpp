// One period's layout, settled a department at a time without ever reaching a dead end.
//
// A location is *open* to a department if, with the department there, those not yet settled can
// still be placed on allowed locations within the budget. Both classes decide that exactly, and
// some location is always open. After begin(), call turn(i), then is_open(j) at will, then
// settle(j) for an open j, once for each department. Ask only about locations not yet taken.
#pragma once

#include <algorithm>
#include <numeric>

#include "locations/model/model.hpp"

namespace dflpb {

// For a move that costs the same wherever it goes, with every location allowed. The cheapest
// completion then moves just those whose location was taken, so a test is O(1).
template <class Value>
class FlatPlacement {
 public:
  explicit FlatPlacement(const Costs<Value>& costs) : costs_(costs), toll_(costs.locations) {}

  // `slack` is what period t may spend on moves from `before`.
  void begin(int t, const int32_t* before, Value slack) {
    before_ = before;
    slack_ = slack;
    std::fill(toll_.begin(), toll_.end(), Value(0));
    for (size_t i = 0; i < costs_.departments; ++i) {
      toll_[before[i]] = costs_.shift[t * costs_.departments + i];
    }
  }

  void turn(int i) {
    home_ = before_[i];
    after_leaving_ = slack_ - toll_[home_];
  }

  bool must_stay() const { return after_leaving_ < 0; }
  int32_t cheapest() const { return home_; }  // may be taken, unless must_stay()
  bool is_open(int32_t j) const { return (j == home_) | (toll_[j] <= after_leaving_); }

  void settle(int32_t j) {
    slack_ = j == home_ ? slack_ : after_leaving_ - toll_[j];
    toll_[j] = toll_[home_] = 0;
  }

 private:
  const Costs<Value>& costs_;
  std::vector<Value> toll_;  // [j], what it costs to push out the unsettled department there
  const int32_t* before_ = nullptr;
  int32_t home_ = 0;
  Value slack_ = 0, after_leaving_ = 0;
};

// For the whole model. It keeps a cheapest completion with its dual prices. Taking a location
// pushes a chain of departments along, and the cheapest chain is a shortest path in reduced costs.
// Spare locations are held by stand-ins, numbered from N, that go anywhere for nothing.
template <class Value>
class ChainPlacement {
 public:
  ChainPlacement(const Model& model, const Costs<Value>& costs)
      : model_(model),
        costs_(costs),
        holder_(model.locations),
        place_(model.locations),
        onward_(model.locations),
        price_(model.locations),
        length_(model.locations),
        held_at_(model.locations) {}

  // `cheapest` is an allowed layout of least spend from `before`, and `slack` what the period may
  // spend beyond that. With `before` null moves are free. `prices` may be null if nothing moves.
  void begin(int t, const int32_t* before, Value slack, const int32_t* cheapest,
             const Value* prices) {
    period_ = t;
    before_ = before;
    slack_ = slack;
    std::fill(holder_.begin(), holder_.end(), -1);
    for (int i = 0; i < model_.departments; ++i) put(i, cheapest[i]);
    for (int j = 0, stand_in = model_.departments; j < model_.locations; ++j) {
      if (holder_[j] < 0) put(stand_in++, j);
      price_[j] = prices ? prices[j] : 0;
    }
    untaken_.resize(model_.locations);
    std::iota(untaken_.begin(), untaken_.end(), 0);
  }

  // After begin(): prices that prove its layout cheapest, by Bellman and Ford's method.
  std::vector<Value> find_prices() {
    bool changed = true;
    for (int round = 0; changed && round < model_.locations; ++round) {
      changed = false;
      for (int k = 0; k < model_.locations; ++k) {
        const Value held = net(k, place_[k]);
        for (int j = 0; j < model_.locations; ++j) {
          if (!allows(k, j) || !(net(k, j) < held)) continue;
          price_[j] = move(k, j) - held;
          changed = true;
        }
      }
    }
    return price_;
  }

  void turn(int i) {
    department_ = i;
    searching_ = false;
  }

  bool must_stay() const { return false; }
  int32_t cheapest() const { return place_[department_]; }

  bool is_open(int32_t j) {
    if (j == cheapest()) return true;
    if (!allows(department_, j)) return false;
    const Value room = slack_ - step(j);
    if (!(room >= 0)) return false;
    if (!searching_) start_search();
    while (!(reached(j) && length_[j] <= radius_) && radius_ <= room && widen()) {
    }
    return reached(j) && length_[j] <= room && length_[j] <= radius_;
  }

  void settle(int32_t j) {
    const int32_t vacated = cheapest();
    if (j != vacated) {
      slack_ = slack_ - step(j) - length_[j];
      for (size_t at = 0; at < known_; ++at) {
        price_[untaken_[at]] += std::max<Value>(length_[j] - length_[untaken_[at]], 0);
      }
      for (int32_t at = j, pushed = holder_[j]; at != vacated;) {
        at = onward_[at];
        const int32_t next = holder_[at];
        put(pushed, at);
        pushed = next;
      }
      put(department_, j);
    }
    *std::find(untaken_.begin(), untaken_.end(), j) = untaken_.back();
    untaken_.pop_back();
  }

 private:
  bool allows(int k, int32_t j) const { return k >= model_.departments || model_.allows(k, j); }
  Value move(int k, int32_t j) const {
    return before_ && k < model_.departments ? costs_.move(period_, k, before_[k], j) : 0;
  }
  Value net(int k, int32_t j) const { return move(k, j) - price_[j]; }
  Value step(int32_t j) const {  // rounding must not make a reduced cost negative
    return std::max<Value>(net(department_, j) - net(department_, cheapest()), 0);
  }
  bool reached(int32_t j) const { return onward_[j] >= 0; }
  void put(int32_t k, int32_t j) {
    holder_[j] = k;
    place_[k] = j;
  }

  // Dijkstra's method, backwards from the location that the department would vacate, so that one
  // search serves all its candidates. It goes only as far as the questions asked so far need.
  void start_search() {
    for (const int32_t j : untaken_) {
      onward_[j] = -1;
      held_at_[j] = net(holder_[j], j);
    }
    const int32_t vacated = cheapest();
    std::iter_swap(untaken_.begin(), std::find(untaken_.begin(), untaken_.end(), vacated));
    onward_[vacated] = vacated;
    length_[vacated] = radius_ = 0;
    scanned_ = 0;
    known_ = 1;
    searching_ = true;
  }

  bool widen() {
    if (scanned_ == known_) return false;
    const int32_t to = untaken_[scanned_++];
    const Value room = slack_ - radius_;
    size_t nearest = 0;
    for (size_t at = known_; at < untaken_.size(); ++at) {
      const int32_t j = untaken_[at];
      if (allows(holder_[j], to)) {
        const Value extra = std::max<Value>(net(holder_[j], to) - held_at_[j], 0);
        if (extra <= room && (!reached(j) || radius_ + extra < length_[j])) {
          length_[j] = radius_ + extra;
          onward_[j] = to;
        }
      }
      if (!reached(j)) continue;
      if (length_[j] <= radius_) {
        std::swap(untaken_[at], untaken_[known_++]);
      } else if (!nearest || length_[j] < length_[untaken_[nearest]]) {
        nearest = at;
      }
    }
    if (scanned_ == known_ && nearest) {  // nothing was swapped, so `nearest` still holds
      radius_ = length_[untaken_[nearest]];
      std::swap(untaken_[nearest], untaken_[known_++]);
    }
    return true;
  }

  const Model& model_;
  const Costs<Value>& costs_;
  std::vector<int32_t> holder_, place_;  // the cheapest completion, by location and by department
  std::vector<int32_t> onward_;          // [j], where its holder goes in the cheapest chain
  std::vector<int32_t> untaken_;         // in a search: the scanned, the other known, the rest
  std::vector<Value> price_, length_, held_at_;
  const int32_t* before_ = nullptr;
  int period_ = 0, department_ = 0;
  Value slack_ = 0, radius_ = 0;  // every length up to the radius is final
  size_t scanned_ = 0, known_ = 0;
  bool searching_ = false;
};

}  // namespace dflpb
