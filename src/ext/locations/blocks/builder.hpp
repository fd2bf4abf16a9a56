// Builds a feasible plan period by period, leaving the choices to the caller.
#pragma once

#include <optional>
#include <stdexcept>

#include "locations/blocks/placement.hpp"
#include "locations/model/evaluate.hpp"
#include "locations/model/feasibility.hpp"

namespace dflpb {

// Where nothing restricts a period.
struct FreePlacement {
  void turn(int) {}
  bool must_stay() const { return false; }
  int32_t cheapest() const { return 0; }  // only where must_stay()
  bool is_open(int32_t) const { return true; }
  void settle(int32_t) {}
};

// What all plans of one model start from. Immutable.
template <class Value>
struct Outset {
  Outset(const Model& model, const Costs<Value>& costs)
      : model(model), costs(costs), layout(least_spend_layout(model)) {
    if (layout.empty() || !is_feasible(model, hold(model, layout).data())) {
      throw std::invalid_argument("no plan keeps to the budget and the allowed locations");
    }
    if (!costs.limit || model.initial.empty() || layout == model.initial) return;
    forced = spend(costs, 0, model.initial.data(), layout.data());
    ChainPlacement<Value> placement(model, costs);
    placement.begin(0, model.initial.data(), 0, layout.data(), nullptr);
    prices = placement.find_prices();
  }

  const Model& model;
  const Costs<Value>& costs;
  std::vector<int32_t> layout;  // the first layout of least spend
  Value forced = 0;             // its spend, where a budget counts it
  std::vector<Value> prices;    // see ChainPlacement; empty unless moves are forced
};

// Holds working memory, so each thread needs its own.
template <class Value>
class PlanBuilder {
 public:
  explicit PlanBuilder(const Outset<Value>& outset) : outset_(outset), flat_(outset.costs) {}

  // fill(t, placement, layout) settles each department through the placement and writes the layout.
  // Staying is free and limits never fall, so no period can leave a later one without a layout.
  template <class Fill>
  void build(int32_t* plan, Fill&& fill) {
    const Model& model = outset_.model;
    const Costs<Value>& costs = outset_.costs;
    Value spent = 0;
    for (int t = 0; t < model.periods; ++t) {
      int32_t* layout = plan + size_t(t) * model.departments;
      const int32_t* before = costs.limit ? model.layout_before(plan, t) : nullptr;
      const int32_t* cheapest = t ? layout - model.departments : outset_.layout.data();
      if (!model.carry_over) spent = 0;
      const Value slack = before ? costs.limit[t] - spent - (t ? 0 : outset_.forced) : 0;
      if (model.allowed.empty() && !before) {
        FreePlacement free;
        fill(t, free, layout);
      } else if (model.allowed.empty() && !costs.moves_depend_on_location()) {
        flat_.begin(t, before, slack);
        fill(t, flat_, layout);
      } else {
        if (!chain_) chain_.emplace(model, costs);
        const bool priced = t == 0 && !outset_.prices.empty();
        chain_->begin(t, before, slack, cheapest, priced ? outset_.prices.data() : nullptr);
        fill(t, *chain_, layout);
      }
      if (!before) continue;
      // Real sums depend on their order, and is_feasible's order has the last word.
      Value paid = spend(costs, t, before, layout);
      if (spent + paid > costs.limit[t]) {
        std::copy_n(cheapest, model.departments, layout);
        paid = t ? 0 : outset_.forced;
      }
      spent += paid;
    }
  }

 private:
  const Outset<Value>& outset_;
  FlatPlacement<Value> flat_;
  std::optional<ChainPlacement<Value>> chain_;
};

}  // namespace dflpb
