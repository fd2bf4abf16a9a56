#include "locations/blocks/swaps.hpp"

#include <algorithm>
#include <cmath>

#include "locations/model/evaluate.hpp"

namespace dflpb {

namespace {

template <class Value>
class SwapScorer {
 public:
  SwapScorer(const Model& model, const Costs<Value>& costs, const int32_t* plan, int first,
             int last)
      : model_(model),
        costs_(costs),
        n_(model.departments),
        size_(model.locations),
        plan_(plan),
        first_(first),
        last_(last),
        holder_(model.periods * size_, -1),
        gain_(n_ * size_) {
    for (int t = 0; t < model.periods; ++t) {
      const int32_t* layout = plan + t * n_;
      spends_.push_back(spend(costs, t, model.layout_before(plan, t), layout));
      for (size_t i = 0; i < n_; ++i) {
        holder_[t * size_ + layout[i]] = int32_t(i);
        barred_ += !model.allows(i, layout[i]);
      }
    }
    if (costs.handling) return;
    arriving_.resize(size_ * size_);
    for (size_t j = 0; j < size_; ++j) {
      for (size_t l = 0; l < size_; ++l) arriving_[l * size_ + j] = costs.distance[j * size_ + l];
    }
  }

  // gain[i][a]: the handling between department i, were it at a, and the others as they stand.
  void look_at(int t) {
    const int32_t* layout = plan_ + t * n_;
    for (size_t i = 0; i < n_; ++i) {
      Value* gain = &gain_[i * size_];
      for (size_t a = 0; a < size_; ++a) gain[a] = costs_.pair(t, i, a, i, a);
      for (size_t k = 0; k < n_; ++k) {
        if (k == i) continue;
        if (costs_.handling) {
          for (size_t a = 0; a < size_; ++a) gain[a] += costs_.both_ways(t, i, a, k, layout[k]);
          continue;
        }
        const Value out = costs_.flow[(t * n_ + i) * n_ + k],
                    in = costs_.flow[(t * n_ + k) * n_ + i];
        if (out == 0 && in == 0) continue;
        const Value *to = &arriving_[layout[k] * size_],
                    *from = costs_.distance + layout[k] * size_;
        for (size_t a = 0; a < size_; ++a) gain[a] += out * to[a] + in * from[a];
      }
    }
  }

  // After look_at(t).
  Value handling_change(int t, int32_t a, int32_t b) const {
    const int32_t i = holder(t, a), k = holder(t, b);
    Value change = 0;
    if (i >= 0) change += gain_[i * size_ + b] - gain_[i * size_ + a];
    if (k >= 0) change += gain_[k * size_ + a] - gain_[k * size_ + b];
    if (i < 0 || k < 0) return change;
    // Each gain supposed that the other department stayed.
    return change + (costs_.both_ways(t, i, b, k, a) - costs_.both_ways(t, i, b, k, b)) +
           (costs_.both_ways(t, i, a, k, b) - costs_.both_ways(t, i, a, k, a));
  }

  Value spend_change(int t, int32_t a, int32_t b) const {
    const int32_t* before = model_.layout_before(plan_, t);
    if (!before || t < first_ || t > last_ + 1) return 0;
    const int32_t touched[] = {holder(t, a), holder(t, b), holder(t - 1, a), holder(t - 1, b)};
    Value change = 0;
    for (int at = 0; at < 4; ++at) {
      const int32_t i = touched[at];
      if (i < 0 || (at >= 2 && (i == touched[0] || i == touched[1]))) continue;
      const int32_t from = before[i], to = plan_[t * n_ + i];
      change += costs_.move(t, i, swapped(t - 1, from, a, b), swapped(t, to, a, b)) -
                costs_.move(t, i, from, to);
    }
    return change;
  }

  // `changes` holds spend_change for each period.
  bool is_feasible_after(int32_t a, int32_t b, const Value* changes) const {
    std::ptrdiff_t barred = barred_;
    for (int t = first_; !model_.allowed.empty() && t <= last_; ++t) {
      const int32_t i = holder(t, a), k = holder(t, b);
      if (i >= 0) barred += model_.allows(i, a) - model_.allows(i, b);
      if (k >= 0) barred += model_.allows(k, b) - model_.allows(k, a);
    }
    if (barred || !costs_.limit) return !barred;
    Value spent = 0;
    double doubt = 0;
    for (int t = 0; t < model_.periods; ++t) {
      if (!model_.carry_over) spent = 0;
      spent += spends_[t] + changes[t];
      if constexpr (std::is_floating_point_v<Value>) {
        // Too near the limit for a sum in another order to tell.
        doubt += changes[t] != 0 ? 1e-9 * (spends_[t] + std::abs(changes[t])) : 1e-15 * spent;
        if (std::abs(spent - costs_.limit[t]) < doubt) return recheck(a, b);
      }
      if (spent > costs_.limit[t]) return false;
    }
    return true;
  }

 private:
  int32_t holder(int t, int32_t j) const { return t < 0 ? -1 : holder_[t * size_ + j]; }
  int32_t swapped(int t, int32_t j, int32_t a, int32_t b) const {
    return t < first_ || t > last_ ? j : j == a ? b : j == b ? a : j;
  }
  bool recheck(int32_t a, int32_t b) const {
    Plan plan(plan_, plan_ + model_.plan_size());
    for (size_t at = 0; at < plan.size(); ++at) plan[at] = swapped(int(at / n_), plan[at], a, b);
    return is_feasible(model_, plan.data());
  }

  const Model& model_;
  const Costs<Value>& costs_;
  const size_t n_, size_;
  const int32_t* plan_;
  const int first_, last_;
  std::vector<int32_t> holder_;  // [t][j], -1 where nobody stands
  std::vector<Value> gain_, spends_;
  std::vector<Value> arriving_;  // the distances, transposed
  std::ptrdiff_t barred_ = 0;    // how many entries of the plan are not allowed
};

template <class Total, class Value>
void score(const Model& model, const Costs<Value>& costs, const int32_t* plan, int first, int last,
           Total* change, bool* feasible, const std::function<void()>& pause) {
  const int32_t size = model.locations;
  const auto at = [&](size_t a, size_t b) { return a * size + b; };
  const auto discounted = [&](int t, Value amount) {
    return Total(model.weight[t]) * Total(amount);
  };
  SwapScorer<Value> scorer(model, costs, plan, first, last);
  std::fill_n(change, size_t(size) * size, Total(0));
  for (int t = first; t <= last; ++t) {
    pause();
    scorer.look_at(t);
    for (int32_t a = 0; a < size; ++a) {
      for (int32_t b = 0; b < a; ++b)
        change[at(a, b)] += discounted(t, scorer.handling_change(t, a, b));
    }
  }
  const bool feasible_now = is_feasible(model, plan);
  std::vector<Value> spend_changes(model.periods);
  for (int32_t a = 0; a < size; ++a) {
    pause();
    feasible[at(a, a)] = feasible_now;
    for (int32_t b = 0; b < a; ++b) {
      for (int t = first; t <= std::min(last + 1, model.periods - 1); ++t) {
        spend_changes[t] = scorer.spend_change(t, a, b);
        change[at(a, b)] += discounted(t, spend_changes[t]);
      }
      change[at(b, a)] = change[at(a, b)];
      feasible[at(b, a)] = feasible[at(a, b)] =
          scorer.is_feasible_after(a, b, spend_changes.data());
    }
  }
}

}  // namespace

template <class Total>
void score_swaps(const Model& model, const int32_t* plan, int first, int last, Total* change,
                 bool* feasible, const std::function<void()>& pause) {
  if constexpr (std::is_integral_v<Total>) {
    score(model, std::get<Costs<int64_t>>(model.costs), plan, first, last, change, feasible, pause);
  } else {
    model.visit([&](const auto& costs) {
      score(model, costs, plan, first, last, change, feasible, pause);
    });
  }
}

template void score_swaps(const Model&, const int32_t*, int, int, int64_t*, bool*,
                          const std::function<void()>&);
template void score_swaps(const Model&, const int32_t*, int, int, double*, bool*,
                          const std::function<void()>&);

}  // namespace dflpb
