// Rosenblatt's recursion: the least cost from each layout of each period to the horizon.
#pragma once

#include "locations/exact/handling.hpp"
#include "locations/exact/labels.hpp"

namespace dflpb::exact {

// Each period's spend is held to that period's limit, but spends are not added up. That is the
// whole budget rule without carry-over, and a relaxation of it with.
template <class Value, class Total>
class Stages {
 public:
  const Model& model;
  const Costs<Value>& costs;
  const Layouts& layouts;

  Stages(const Model& model, const Costs<Value>& costs, const Layouts& layouts, Effort& effort)
      : model(model), costs(costs), layouts(layouts), effort_(effort), before_{0} {
    for (int t = 0; t < model.periods; ++t) {
      const size_t onward = t + 1 < model.periods ? layouts.size() : 0;
      own_.push_back(uninitialised<Total>(layouts.size()));
      value_.push_back(uninitialised<Total>(onward));
      next_.push_back(uninitialised<uint32_t>(onward));
    }
    tabulate_handling(model, costs, layouts, effort, [&](size_t index, const Value* handling) {
      for (int t = 0; t < model.periods; ++t) own_[t][index] = weighted(t, handling[t]);
    });
    if (!model.initial.empty()) {
      std::vector<int32_t> layout(model.departments);
      effort.each(layouts.size(), [&](size_t index) {
        layouts.expand(index, layout.data());
        const Value paid = spend(costs, 0, model.initial.data(), layout.data());
        own_[0][index] = paid <= cap(0) ? own_[0][index] + weighted(0, paid) : kNever<Total>;
      });
    }
    for (int t = 0; t < model.periods; ++t) {
      const Total least = own(t)[cheapest(own(t))];
      if (least == kNever<Total>) throw Stopped{};  // only if the choices hide every feasible plan
      least_own_.push_back(least);
      before_.push_back(before_[t] + least);
    }
  }

  Total weighted(int t, Value amount) const { return discounted<Total>(model.weight[t], amount); }
  Value cap(int t) const { return costs.limit ? costs.limit[t] : kNever<Value>; }

  // Each layout's handling in period t; in the first period, with the moves that lead to it.
  const Total* own(int t) const { return own_[t].get(); }

  // After a sweep: at most each layout's cost from period t on, or kNever if it is ruled out.
  const Total* values(int t) const { return t + 1 < model.periods ? value_[t].get() : own(t); }

  // The least that the periods before t cost in any plan.
  Total before(int t) const { return before_[t]; }

  // What a LabelPass asks, after a sweep.
  Candidates<Total> candidates(int t, Total, Total) const { return {own(t), values(t)}; }
  const Layouts& layouts_of(int) const { return layouts; }

  // The best plan that holds one layout throughout.
  Path best_still() const {
    Total least = kNever<Total>;
    size_t best = 0;
    effort_.each(layouts.size(), [&](size_t index) {
      Total total = own_[0][index];
      if (total == kNever<Total>) return;
      for (int t = 1; t < model.periods; ++t) total += own_[t][index];
      if (total < least) least = total, best = index;
    });
    return Path(model.periods, uint32_t(best));
  }

  // Finds the values from the last period to the first. After each it calls record(bound) with a
  // lower bound on every plan, which is `ceiling` if none is cheaper. Returns the plan that meets
  // the last bound, if one does.
  //
  // Only values within `width` of their period's least are found exactly, and the rest are merely
  // known to lie beyond. Few layouts are that good, and the optimum seldom needs the others.
  template <class F>
  Path sweep(Total ceiling, Total width, F&& record) {
    if (width >= ceiling - before_[model.periods]) width = kNever<Total>;
    uint32_t first = 0;
    for (int t = model.periods - 1; t >= 0; --t) {
      if (t + 1 < model.periods) step_back(t, ceiling, values(t + 1)[first], width);
      first = cheapest(values(t));
      if (values(t)[first] >= ceiling - before_[t]) {
        record(ceiling);
        return {};
      }
      record(before_[t] + values(t)[first]);
    }
    Path path{first};
    for (int t = 0; t + 1 < model.periods; ++t) {
      path.push_back(next_[t][path.back()]);
      if (path.back() == kUnknown) return {};
    }
    return path;
  }

 private:
  static constexpr uint32_t kUnknown = kNever<uint32_t>;

  uint32_t cheapest(const Total* values) const {
    size_t best = 0;
    Total least = values[0];
    effort_.each(layouts.size(), [&](size_t index) {
      if (values[index] < least) least = values[best = index];
    });
    return uint32_t(best);
  }

  // `least` is the least value of period t + 1.
  void step_back(int t, Total ceiling, Total least, Total width) {
    const auto widened = [&](Total from, Total most) {
      return width == kNever<Total> || most - from <= width ? most : from + width;
    };
    const Total *later = values(t + 1), *now = own(t);
    const Total later_limit = ceiling - before_[t + 1], limit = ceiling - before_[t];
    const Total later_edge = widened(least, later_limit);
    const Tree<Value, Total> tree(costs, t + 1, layouts, later, later_edge, effort_);

    Total attained = std::min(limit, least_own_[t] + later_edge);  // by some value, at most
    effort_.each(layouts.size(), [&](size_t index) {
      if (later[index] < later_edge && now[index] != kNever<Total>) {
        attained = std::min(attained, now[index] + later[index]);
      }
    });
    const Total edge = widened(attained, limit);

    effort_.share(layouts.size(), 1024, [&](size_t begin, size_t end, Effort::Meter& meter) {
      typename Tree<Value, Total>::Search search(tree, model.weight[t + 1], meter);
      size_t guess = begin;
      for (size_t index = begin; index < end; ++index) {
        Total& value = value_[t][index] = kNever<Total>;
        uint32_t& next = next_[t][index] = kUnknown;
        if (now[index] == kNever<Total>) continue;
        const Total room = limit - now[index];
        Total best = std::max(least, std::min(edge - now[index], later_edge));
        const auto take = [&](size_t target, Value, Total cost) {
          best = cost;
          next = uint32_t(target);
        };
        if (least < best) {
          // Staying, or else going where the row before went, is usually close to the best.
          if (later[index] < best) take(index, 0, later[index]);
          if (later[guess] < best) {
            const Value paid = tree.spend(index, guess);
            const Total cost = weighted(t + 1, paid) + later[guess];
            if (paid <= cap(t + 1) && cost < best) take(guess, paid, cost);
          }
          search.from(layouts.row(index), cap(t + 1), best, take);
        }
        if (next != kUnknown) guess = next;
        if (best < std::min(room, later_limit)) value = now[index] + best;
      }
      meter.count(end - begin);
    });
  }

  Effort& effort_;
  std::vector<std::unique_ptr<Total[]>> own_, value_;  // [t][layout]
  std::vector<std::unique_ptr<uint32_t[]>> next_;      // [t][layout]; kUnknown for a mere bound
  std::vector<Total> least_own_, before_;
};

}  // namespace dflpb::exact
