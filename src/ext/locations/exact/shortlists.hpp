// The layouts of each period that are within reach of today's, and cheap enough to matter.
#pragma once

#include <cmath>
#include <deque>
#include <numeric>

#include "locations/exact/labels.hpp"
#include "locations/exact/rearranger.hpp"

namespace dflpb::exact {

// The periods of a LabelPass. Each list is made when the pass gets there, since the labels so far
// tell how dear a layout may be. record(bound) gets ever better lower bounds on every plan.
template <class Value, class Total>
class Shortlists {
 public:
  const Model& model;
  const Costs<Value>& costs;

  // `shape` names the columns, and `known` is a feasible plan.
  Shortlists(const Model& model, const Costs<Value>& costs, const Layouts& shape, const Plan& known,
             Allowance& memory, Effort& effort, std::function<void(Total)> record)
      : model(model),
        costs(costs),
        shape_(shape),
        memory_(memory),
        effort_(effort),
        record_(std::move(record)) {
    Effort::Meter meter(effort);
    Reach reach(model, shape);
    for (int t = 0; t < model.periods; ++t) {
      memory.claim(sizeof(double) * 5 * model.locations * model.locations);
      reach.advance(meter);
      reach_.push_back(reach);
      handling_.emplace_back(model, t, meter);
      const double floor = model.weight[t] * Rearranger(handling_[t], reach, meter).floor();
      least_.push_back(Total(std::is_integral_v<Total> ? std::floor(floor) : floor));
    }
    meter.check();
    for (int t = 0; t < model.periods; ++t) {
      least_[t] = least_own(t, own(t, &known[size_t(t) * model.departments]));
      record_(from(0));
    }
  }

  // `before` is the least cost of the earlier periods in any plan below the ceiling.
  Candidates<Total> candidates(int t, Total before, Total ceiling) {
    record_(std::min(ceiling, before + from(t)));
    const Total after = from(t + 1), limit = ceiling - before - after;
    const size_t width = shape_.width();
    std::vector<Location> rows;
    std::mutex mutex;
    each_below(t, limit, [&](const int32_t* layout, Total, Total&) {
      const std::lock_guard lock(mutex);
      memory_.claim(2 * width * sizeof(Location) + 2 * sizeof(Total));
      for (size_t k = 0; k < width; ++k) rows.push_back(layout[shape_.column(k).department]);
    });
    const Layouts& list = lists_.emplace_back(shape_, rows, effort_);
    own_.resize(list.size());
    value_.resize(list.size());
    effort_.share(list.size(), 1024, [&](size_t begin, size_t end, Effort::Meter& meter) {
      std::vector<int32_t> layout(model.departments);
      for (size_t index = begin; index < end; ++index) {
        meter.count(costing_steps());
        list.expand(index, layout.data());
        value_[index] = (own_[index] = own(t, layout.data())) + after;
      }
    });
    return {own_.data(), value_.data()};
  }

  const Layouts& layouts_of(int t) const { return lists_[t]; }

 private:
  static constexpr size_t kSetsInTask = 8, kMostTasks = 256;

  // The least that period t and the later ones cost.
  Total from(int t) const { return std::accumulate(least_.begin() + t, least_.end(), Total(0)); }

  uint64_t costing_steps() const { return 2 + model.departments * model.departments / 24; }

  // Its handling; in the first period, with the moves that lead to it, or kNever if they overspend.
  Total own(int t, const int32_t* layout) const {
    const Value paid = t ? 0 : spend(costs, 0, model.initial.data(), layout);
    if (costs.limit && paid > costs.limit[t]) return kNever<Total>;
    return discounted<Total>(model.weight[t], handling_cost(costs, t, layout) + paid);
  }

  // The least `own` within reach, given one that is attained.
  Total least_own(int t, Total attained) {
    return each_below(t, attained, [](const int32_t*, Total cost, Total& limit) { limit = cost; });
  }

  // Calls take(layout, own, limit), from several threads, for each layout within reach whose `own`
  // is below the limit. `take` may lower that, and the lowest is returned. Tasks learn of each
  // other's limits only between rounds, so that the work does not depend on the threads.
  template <class F>
  Total each_below(int t, Total limit, F&& take) {
    const auto as_handling = [&](Total total) {
      const double weight = model.weight[t];
      return weight > 0 ? double(total) / weight : total > 0 ? kOutOfReach : -kOutOfReach;
    };
    MoverSets sets(model, reach_[t]);
    std::vector<std::vector<int>> round(kSetsInTask * kMostTasks);
    for (size_t tasks = 2;; tasks = std::min(2 * tasks, kMostTasks)) {
      size_t count = 0;
      while (count < tasks * kSetsInTask && sets.next(round[count])) ++count;
      if (count == 0) return limit;
      std::vector<Total> limits(tasks, limit);
      effort_.share(count, kSetsInTask, [&](size_t begin, size_t end, Effort::Meter& meter) {
        Total& own_limit = limits[begin / kSetsInTask];
        double cutoff = as_handling(own_limit);
        const Rearranger::Visit visit = [&](const int32_t* layout) {
          meter.count(costing_steps());
          if (const Total cost = own(t, layout); cost < own_limit) take(layout, cost, own_limit);
          cutoff = as_handling(own_limit);
        };
        Rearranger rearranger(handling_[t], reach_[t], meter);
        for (size_t at = begin; at < end; ++at) rearranger.search(round[at], cutoff, visit);
      });
      limit = *std::min_element(limits.begin(), limits.end());
    }
  }

  const Layouts& shape_;
  Allowance& memory_;
  Effort& effort_;
  const std::function<void(Total)> record_;
  std::vector<Reach> reach_;  // [t], as are the next three
  std::vector<Handling> handling_;
  std::vector<Total> least_;
  std::deque<Layouts> lists_;
  std::vector<Total> own_, value_;  // of the latest list
};

}  // namespace dflpb::exact
