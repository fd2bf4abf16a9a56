// The forward recursion: each layout keeps every unbeaten pair of cost and spend so far.
#pragma once

#include <array>
#include <mutex>
#include <new>
#include <tuple>

#include "locations/exact/stages.hpp"

namespace dflpb::exact {

// One forward pass. The last sweep's values rule out the labels that cannot end below
// `ceiling`. Throws std::bad_alloc before the labels take more than `memory` bytes.
template <class Value, class Total>
class LabelPass {
 public:
  LabelPass(const Stages<Value, Total>& stages, Total ceiling, double memory, Effort& effort)
      : stages_(stages), ceiling_(ceiling), memory_(memory), effort_(effort) {}

  // The best plan that costs less than the ceiling, and its cost. Empty if there is none.
  std::pair<Path, Total> best() {
    const int periods = stages_.model.periods;
    start();
    for (int t = 1; t < periods && !labels_.back().empty(); ++t) advance(t);
    const std::vector<Label>& last = labels_.back();
    if (last.empty()) return {{}, ceiling_};

    const Label* label = last.data();
    effort_.each(last.size(), [&](size_t at) {
      if (last[at].cost < label->cost) label = &last[at];
    });
    const Total cost = label->cost;
    Path path(periods);
    for (int t = periods - 1; t >= 0; --t) {
      path[t] = label->layout;
      if (t > 0) label = &labels_[t - 1][label->parent];
    }
    return {path, cost};
  }

 private:
  struct Label {
    Total cost;
    Value spent;
    uint32_t layout, parent;
  };
  using Front = std::vector<Label>;  // by rising spend, and so by falling cost

  // The spend that counts against the periods after t. Where none does, a front has one label.
  Value carried(int t, Value spent) const {
    const Model& model = stages_.model;
    return stages_.costs.limit && model.carry_over && t + 1 < model.periods ? spent : 0;
  }

  void start() {
    std::vector<Label>& first = labels_.emplace_back();
    std::vector<int32_t> layout(stages_.model.departments);
    effort_.each(stages_.layouts.size(), [&](size_t index) {
      if (stages_.values(0)[index] >= ceiling_) return;
      const Value paid = stages_.first_spend(index, layout.data());
      append(first, first.end(), {stages_.own(0)[index], carried(0, paid), uint32_t(index), 0});
    });
  }

  void advance(int t) {
    const Layouts& layouts = stages_.layouts;
    const std::vector<Label>& sources = labels_.back();
    Total cheapest = kNever<Total>;
    effort_.each(sources.size(),
                 [&](size_t at) { cheapest = std::min(cheapest, sources[at].cost); });
    const Total* value = stages_.values(t);
    const Total worth = ceiling_ - cheapest;
    const Tree<Value, Total> tree(stages_.costs, t, layouts, value, worth, effort_);

    const auto slot = uninitialised<uint32_t>(layouts.size());
    uint32_t slots = 0;
    effort_.each(layouts.size(), [&](size_t index) {
      if (value[index] < worth) slot[index] = slots++;
    });
    claim(slots * sizeof(Front));
    std::vector<Front> fronts(slots);

    const bool last = t + 1 == stages_.model.periods;
    effort_.share(sources.size(), 256, [&](size_t begin, size_t end, Effort::Meter& meter) {
      typename Tree<Value, Total>::Search search(tree, stages_.model.weight[t], meter);
      for (size_t at = begin; at < end; ++at) {
        const Label& source = sources[at];
        Total cutoff = ceiling_ - source.cost;
        const Value left = stages_.cap(t) - source.spent;
        search.from(source.layout, left, cutoff, [&](uint32_t target, Value paid, Total cost) {
          // After the last period spend no longer matters: only the cheapest way on does.
          if (last) cutoff = cost;
          const Label label{source.cost + stages_.weighted(t, paid),
                            carried(t, source.spent + paid), target, uint32_t(at)};
          meter.count(8);
          const std::lock_guard lock(locks_[slot[target] % locks_.size()]);
          insert(fronts[slot[target]], label);
        });
      }
    });
    gather(t, fronts);
  }

  // The outcome does not depend on the order of arrival: of two equals, the first parent wins.
  void insert(Front& front, const Label& label) {
    const auto key = [](const Label& a) { return std::tie(a.spent, a.cost, a.parent); };
    const auto place = std::partition_point(front.begin(), front.end(),
                                            [&](const Label& a) { return key(a) < key(label); });
    if (place != front.begin() && place[-1].cost <= label.cost) return;
    const auto kept =
        std::find_if(place, front.end(), [&](const Label& a) { return a.cost < label.cost; });
    if (kept == place) return append(front, place, label);
    *place = label;
    front.erase(place + 1, kept);
  }

  void append(Front& front, typename Front::iterator place, const Label& label) {
    const size_t at = place - front.begin(), before = front.capacity();
    if (front.size() == before) {
      claim((before + 2) * sizeof(Label));
      front.reserve(2 * before + 2);
    }
    front.insert(front.begin() + at, label);
  }

  // Makes the fronts period t's labels, with that period's handling added.
  void gather(int t, std::vector<Front>& fronts) {
    size_t count = 0;
    for (const Front& front : fronts) count += front.size();
    if (count >= std::numeric_limits<uint32_t>::max()) throw std::bad_alloc();
    claim(count * sizeof(Label));
    std::vector<Label>& gathered = labels_.emplace_back();
    gathered.reserve(count);
    Effort::Meter meter(effort_);
    for (Front& front : fronts) {
      meter.count(1 + front.size());
      for (Label label : front) {
        label.cost += stages_.own(t)[label.layout];
        gathered.push_back(label);
      }
      used_ -= front.capacity() * sizeof(Label);
      front = Front();
    }
    meter.check();
    used_ -= fronts.size() * sizeof(Front);
  }

  // The allocator's own records and holes take up to as much again.
  void claim(size_t bytes) {
    if (2 * double(used_ += bytes) > memory_) throw std::bad_alloc();
  }

  const Stages<Value, Total>& stages_;
  const Total ceiling_;
  const double memory_;
  Effort& effort_;
  std::vector<std::vector<Label>> labels_;  // [t]
  std::array<std::mutex, 256> locks_;
  std::atomic<size_t> used_{0};
};

}  // namespace dflpb::exact
