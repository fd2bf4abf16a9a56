#include "locations/blocks/sampler.hpp"

namespace dflpb {

namespace {

// One thread's working memory.
template <class Value>
class Drawer {
 public:
  Drawer(const Outset<Value>& outset, const double* table, BaseMonitor* monitor)
      : model_(outset.model),
        table_(table),
        monitor_(monitor),
        builder_(outset),
        order_(model_.departments),
        untaken_(model_.locations),
        slot_(model_.locations),
        candidates_(model_.locations),
        sums_(model_.locations) {}

  void draw(Random& random, int32_t* plan) {
    builder_.build(plan, [&](int t, auto& placement, int32_t* layout) {
      constexpr bool slow = std::is_same_v<decltype(placement), ChainPlacement<Value>&>;
      const bool hurry = slow && monitor_ && monitor_->stopped();
      std::iota(order_.begin(), order_.end(), 0);
      random.shuffle(order_.data(), model_.departments);
      std::iota(untaken_.begin(), untaken_.end(), 0);
      std::iota(slot_.begin(), slot_.end(), 0);
      left_ = model_.locations;
      for (const int i : order_) {
        const size_t row = (size_t(t) * model_.departments + i) * model_.locations;
        placement.turn(i);
        const int32_t j = hurry || placement.must_stay()
                              ? placement.cheapest()
                              : choose(random, placement, table_ ? table_ + row : nullptr);
        placement.settle(layout[i] = j);
        const int32_t last = untaken_[--left_];
        untaken_[slot_[last] = slot_[j]] = last;
      }
    });
  }

 private:
  // A first draw among all untaken locations is usually open, and saves testing the others.
  // Drawing again among the open ones, if it is not, leaves their chances in proportion.
  template <class Placement>
  int32_t choose(Random& random, Placement& placement, const double* weights) {
    const auto is_open = [&](int32_t j) { return placement.is_open(j); };
    if (weights) {
      int32_t j = by_weight(random, weights, [](int32_t) { return true; });
      if (j >= 0 && !is_open(j)) j = by_weight(random, weights, is_open);
      if (j >= 0) return j;
    }
    const int32_t j = untaken_[random.below(left_)];
    if (is_open(j)) return j;
    int count = 0;
    for (int at = 0; at < left_; ++at) {
      candidates_[count] = untaken_[at];
      count += is_open(untaken_[at]);
    }
    return candidates_[random.below(count)];
  }

  // -1 if no location that passes the test has any weight.
  template <class Test>
  int32_t by_weight(Random& random, const double* weights, Test&& passes) {
    int count = 0;
    for (int at = 0; at < left_; ++at) {
      const int32_t j = untaken_[at];
      candidates_[count] = j;
      count += weights[j] > 0 && passes(j);
    }
    if (count <= 1) return count ? candidates_[0] : -1;
    double total = 0;
    for (int at = 0; at < count; ++at) sums_[at] = total += weights[candidates_[at]];
    const double point = random.uniform() * total;
    int chosen = 0;
    for (int at = 0; at < count - 1; ++at) chosen += sums_[at] <= point;
    return candidates_[chosen];
  }

  const Model& model_;
  const double* table_;
  BaseMonitor* monitor_;
  PlanBuilder<Value> builder_;
  std::vector<int32_t> order_, untaken_, slot_, candidates_;  // slot_ is the inverse of untaken_
  std::vector<double> sums_;
  int left_ = 0;
};

}  // namespace

Sampler::Sampler(const Model& model, const double* table)
    : model_(model),
      table_(table),
      outset_(model.visit([&](const auto& costs) { return AnyOutset(Outset(model, costs)); })) {}

void Sampler::draw(Random& random, int32_t* plan, BaseMonitor* monitor) const {
  std::visit([&](const auto& outset) { Drawer(outset, table_, monitor).draw(random, plan); },
             outset_);
}

void Sampler::draw_many(uint64_t seed, uint64_t first, size_t count, int32_t* plans,
                        BaseMonitor* monitor) const {
  if (lanes()) return DFLPB_KERNEL(draw_in_lanes)(model_, *lanes_, seed, first, count, plans);
  std::visit(
      [&](const auto& outset) {
        Drawer drawer(outset, table_, monitor);
        for (size_t k = 0; k < count; ++k) {
          Random random(seed, first + k);
          drawer.draw(random, plans + k * model_.plan_size());
        }
      },
      outset_);
}

const std::optional<LaneTables>& Sampler::lanes() const {
  const std::lock_guard lock(mutex_);
  // Without weights a draw needs no pass over the locations, so lanes would gain nothing.
  if (table_ && !lanes_tried_) lanes_ = LaneTables::make(model_, table_);
  lanes_tried_ = true;
  return lanes_;
}

size_t Sampler::batch_size() const {
  constexpr size_t kMostLanes = 16;
  const size_t groups = 100'000 / (model_.plan_size() * model_.locations);
  return lanes() ? kMostLanes * std::clamp<size_t>(groups, 1, 16)
                 : std::clamp<size_t>(3 * groups, 1, 256);
}

}  // namespace dflpb
