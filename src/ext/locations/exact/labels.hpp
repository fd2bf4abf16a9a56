// The forward recursion: each layout keeps every unbeaten pair of cost and spend so far.
#pragma once

#include <array>
#include <mutex>
#include <tuple>

#include "locations/exact/tree.hpp"
#include "locations/model/evaluate.hpp"

namespace dflpb::exact {

using Path = std::vector<uint32_t>;  // a layout for each period

// Each array has an entry for each layout of one period.
template <class Total>
struct Candidates {
  const Total* own;    // its handling; in the first period, with the moves that lead to it
  const Total* value;  // at most its cost from that period on, or kNever if it is ruled out
};

// One forward pass over the periods' candidates, whose values rule out the labels that cannot end
// below `ceiling`. Periods is Stages or Shortlists.
template <class Value, class Total, class Periods>
class LabelPass {
 public:
  LabelPass(Periods& periods, Total ceiling, Allowance& memory, Effort& effort)
      : periods_(periods), ceiling_(ceiling), memory_(memory), effort_(effort) {}

  // The best plan that costs less than the ceiling, and its cost. Empty if there is none.
  std::pair<Path, Total> best() {
    const int periods = periods_.model.periods;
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
    const Model& model = periods_.model;
    return periods_.costs.limit && model.carry_over && t + 1 < model.periods ? spent : 0;
  }

  void start() {
    std::vector<Label>& first = labels_.emplace_back();
    std::vector<int32_t> layout(periods_.model.departments);
    const Candidates<Total> candidates = periods_.candidates(0, 0, ceiling_);
    const Layouts& layouts = periods_.layouts_of(0);
    const int32_t* today = periods_.model.layout_before(nullptr, 0);
    effort_.each(layouts.size(), [&](size_t index) {
      if (candidates.value[index] >= ceiling_) return;
      layouts.expand(index, layout.data());
      const Value paid = spend(periods_.costs, 0, today, layout.data());
      append(first, first.end(), {candidates.own[index], carried(0, paid), uint32_t(index), 0});
    });
  }

  void advance(int t) {
    const std::vector<Label>& sources = labels_.back();
    Total cheapest = kNever<Total>;
    effort_.each(sources.size(),
                 [&](size_t at) { cheapest = std::min(cheapest, sources[at].cost); });
    const Candidates<Total> candidates = periods_.candidates(t, cheapest, ceiling_);
    const Layouts &layouts = periods_.layouts_of(t), &earlier = periods_.layouts_of(t - 1);
    const Total* value = candidates.value;
    const Total worth = ceiling_ - cheapest;
    const Tree<Value, Total> tree(periods_.costs, t, layouts, value, worth, effort_);

    const auto slot = uninitialised<uint32_t>(layouts.size());
    uint32_t slots = 0;
    effort_.each(layouts.size(), [&](size_t index) {
      if (value[index] < worth) slot[index] = slots++;
    });
    memory_.claim(slots * sizeof(Front) + tree.bytes());
    std::vector<Front> fronts(slots);

    const bool last = t + 1 == periods_.model.periods;
    const double weight = periods_.model.weight[t];
    const Value cap = periods_.costs.limit ? periods_.costs.limit[t] : kNever<Value>;
    effort_.share(sources.size(), 256, [&](size_t begin, size_t end, Effort::Meter& meter) {
      typename Tree<Value, Total>::Search search(tree, weight, meter);
      for (size_t at = begin; at < end; ++at) {
        const Label& source = sources[at];
        Total cutoff = ceiling_ - source.cost;
        const Location* origin = earlier.row(source.layout);
        search.from(origin, cap - source.spent, cutoff,
                    [&](uint32_t target, Value paid, Total cost) {
                      // After the last period spend no longer matters: only the cheapest way on
                      // does.
                      if (last) cutoff = cost;
                      const Label label{source.cost + discounted<Total>(weight, paid),
                                        carried(t, source.spent + paid), target, uint32_t(at)};
                      meter.count(8);
                      const std::lock_guard lock(locks_[slot[target] % locks_.size()]);
                      insert(fronts[slot[target]], label);
                    });
      }
    });
    gather(candidates.own, fronts);
    memory_.release(tree.bytes());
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
      memory_.claim((before + 2) * sizeof(Label));
      front.reserve(2 * before + 2);
    }
    front.insert(front.begin() + at, label);
  }

  // Makes the fronts a period's labels, with its handling added.
  void gather(const Total* own, std::vector<Front>& fronts) {
    size_t count = 0;
    for (const Front& front : fronts) count += front.size();
    if (count >= std::numeric_limits<uint32_t>::max()) throw std::bad_alloc();
    memory_.claim(count * sizeof(Label));
    std::vector<Label>& gathered = labels_.emplace_back();
    gathered.reserve(count);
    Effort::Meter meter(effort_);
    for (Front& front : fronts) {
      meter.count(1 + front.size());
      for (Label label : front) {
        label.cost += own[label.layout];
        gathered.push_back(label);
      }
      memory_.release(front.capacity() * sizeof(Label));
      front = Front();
    }
    meter.check();
    memory_.release(fronts.size() * sizeof(Front));
  }

  Periods& periods_;
  const Total ceiling_;
  Allowance& memory_;
  Effort& effort_;
  std::vector<std::vector<Label>> labels_;  // [t]
  std::array<std::mutex, 256> locks_;
};

}  // namespace dflpb::exact
