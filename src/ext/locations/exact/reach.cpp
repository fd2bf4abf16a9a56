#include "locations/exact/reach.hpp"

#include <algorithm>

namespace dflpb::exact {

namespace {

// Spends are summed here as doubles, and in another order than a plan's are.
constexpr double kLeeway = 1 + 1e-10;

}  // namespace

Reach::Reach(const Model& model, const Layouts& shape)
    : model_(&model),
      shape_(&shape),
      least_spend_(size_t(model.departments) * model.locations, kOutOfReach),
      prices_(model.departments, kOutOfReach) {
  for (size_t i = 0; i < model.initial.size(); ++i) {
    least_spend_[i * model.locations + model.initial[i]] = 0;
  }
}

void Reach::advance(Effort::Meter& meter) {
  const int t = ++period_, size = model_->locations;
  model_->visit([&](const auto& costs) {
    const double limit = costs.limit ? kLeeway * double(costs.limit[t]) : kOutOfReach;
    funds_ = model_->carry_over ? limit : funds_ + limit;
    const auto extend = [&](const Choice& choice) {
      const int i = choice.department;
      double* spend = &least_spend_[size_t(i) * size];
      const std::vector<double> before(spend, spend + size);
      // Where every move costs the same, only the cheapest origin matters.
      const int cheapest = int(std::min_element(before.begin(), before.end()) - before.begin());
      const bool all = costs.moves_depend_on_location();
      std::fill(spend, spend + size, kOutOfReach);
      prices_[i] = kOutOfReach;
      for (const int to : choice.locations) {
        meter.count(all ? 1 + size / 8 : 1);
        double least = before[to];
        for (int from = all ? 0 : cheapest; from < (all ? size : cheapest + 1); ++from) {
          const double move = double(costs.move(t, i, from, to));
          if (move <= limit) least = std::min(least, before[from] + move);
        }
        if (least > funds_) continue;
        spend[to] = least;
        if (to != model_->initial[i]) prices_[i] = std::min(prices_[i], least);
      }
    };
    for (const Choice& pin : shape_->pinned()) extend(pin);
    for (int k = 0; k < shape_->width(); ++k) extend(shape_->column(k));
  });
}

MoverSets::MoverSets(const Model& model, const Reach& reach) : reach_(reach), spent_{0} {
  for (int i = 0; i < model.departments; ++i) {
    if (reach.least_spend(i, model.initial[i]) == kOutOfReach) {
      forced_.push_back(i);
      spent_[0] += reach.price(i);
    } else if (reach.price(i) < kOutOfReach) {
      optional_.push_back(i);
    }
  }
  std::stable_sort(optional_.begin(), optional_.end(),
                   [&](int i, int k) { return reach.price(i) < reach.price(k); });
}

bool MoverSets::next(std::vector<int>& movers) {
  if (begun_) {
    size_t at = chosen_.empty() ? 0 : chosen_.back() + 1;
    while (at == optional_.size() || spent_.back() + reach_.price(optional_[at]) > reach_.funds()) {
      if (chosen_.empty()) {
        optional_.clear();
        return false;
      }
      at = chosen_.back() + 1;
      chosen_.pop_back();
      spent_.pop_back();
    }
    chosen_.push_back(at);
    spent_.push_back(spent_.back() + reach_.price(optional_[at]));
  }
  begun_ = true;
  movers = forced_;
  for (const size_t at : chosen_) movers.push_back(optional_[at]);
  return true;
}

}  // namespace dflpb::exact
