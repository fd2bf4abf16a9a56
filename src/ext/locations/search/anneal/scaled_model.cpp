#include "locations/search/anneal/scaled_model.hpp"

#include <algorithm>
#include <cmath>

#include "base/tables.hpp"
#include "locations/model/evaluate.hpp"

namespace dflpb {

namespace {

// Wide rows get an odd number of cache lines, or a column would fall into a few cache sets.
int padded(int count) {
  const int lines = (count + kRowMultiple - 1) / kRowMultiple;
  return kRowMultiple * (lines > 2 ? lines | 1 : lines);
}

// The power of two that brings `size` near 1.
double unit_scale(double size) {
  return size > 0 ? std::ldexp(1.0, std::clamp(-std::ilogb(size), -1000, 1000)) : 1;
}

template <class Real, class Value>
class Builder {
 public:
  Builder(ScaledModel<Real>& scaled, const Costs<Value>& costs)
      : scaled_(scaled),
        model_(scaled.model),
        costs_(costs),
        n_(scaled.departments),
        places_(scaled.locations),
        width_(scaled.width),
        table_(scaled.occupants * width_) {}

  void build() {
    const Extents extents(model_);
    scaled_.scale = unit_scale(std::max(extents.handling, extents.move));
    scaled_.distance_scale = unit_scale(extents.distance);

    costs_.handling ? add_general_handling() : add_flows();
    add_standing();
    add_moves();
    add_rules();
  }

 private:
  // Calls f(stage, period, factor from the model's handling costs to ours).
  template <class F>
  void each_period(F&& f) const {
    for (int t = 0, stage = 0; t < model_.periods; ++t) {
      if (stage + 1 < scaled_.stages && scaled_.first_periods[stage + 1] == t) ++stage;
      f(size_t(stage), size_t(t), model_.weight[t] * scaled_.scale);
    }
  }

  void add_flows() {
    const bool skew =
        !is_symmetric(costs_.distance, places_) && !is_symmetric(costs_.flow, n_, model_.periods);
    scaled_.distance.resize(places_ * width_);
    scaled_.flow.resize(scaled_.stages * table_);
    scaled_.skew_distance.resize(skew ? scaled_.distance.size() : 0);
    scaled_.skew_flow.resize(skew ? scaled_.flow.size() : 0);

    // Every plan pays the shortest distance on all its flow. Leaving that out saves precision.
    const Value shortest = least_off_diagonal(costs_.distance, places_);
    for (size_t j = 0; j < places_; ++j) {
      for (size_t l = 0; l < places_; ++l) {
        if (j == l) continue;
        const double out = double(costs_.distance[j * places_ + l] - shortest);
        const double back = double(costs_.distance[l * places_ + j] - shortest);
        scaled_.distance[j * width_ + l] = Real((out + back) * scaled_.distance_scale / 2);
        if (skew)
          scaled_.skew_distance[j * width_ + l] = Real((out - back) * scaled_.distance_scale / 2);
      }
    }
    each_period([&](size_t stage, size_t t, double factor) {
      const Value* flow = costs_.flow + t * n_ * n_;
      factor /= scaled_.distance_scale;
      for (size_t i = 0; i < n_; ++i) {
        for (size_t k = 0, at = stage * table_ + i * width_; k < n_; ++k, ++at) {
          if (i == k) continue;
          const double out = double(flow[i * n_ + k]), back = double(flow[k * n_ + i]);
          scaled_.flow[at] += Real((out + back) * factor);
          if (skew) scaled_.skew_flow[at] += Real((out - back) * factor);
        }
      }
    });
    const size_t used =
        scaled_.flow.size() - std::count(scaled_.flow.begin(), scaled_.flow.end(), 0);
    scaled_.sparse = used < kSparseShare * scaled_.stages * n_ * n_;

    scaled_.neighbour_lists.resize(scaled_.sparse ? scaled_.stages * n_ : 1);
    for (size_t list = 0; list < scaled_.neighbour_lists.size(); ++list) {
      const size_t row = list / n_ * table_ + list % n_ * width_;
      for (size_t k = 0; k < n_; ++k) {
        if (!scaled_.sparse || scaled_.flow[row + k] != 0 ||
            (skew && scaled_.skew_flow[row + k] != 0)) {
          scaled_.neighbour_lists[list].push_back(int32_t(k));
        }
      }
    }
  }

  void add_general_handling() {
    scaled_.pairs.resize(scaled_.stages * scaled_.occupants * places_ * table_);
    each_period([&](size_t stage, size_t t, double factor) {
      for (size_t i = 0; i < n_; ++i) {
        for (size_t j = 0; j < places_; ++j) {
          Real* table = &scaled_.pairs[((stage * scaled_.occupants + i) * places_ + j) * table_];
          for (size_t k = 0; k < n_; ++k) {
            for (size_t l = 0; l < places_; ++l) {
              if (i == k || j == l) continue;
              table[k * width_ + l] += Real(double(costs_.both_ways(t, i, j, k, l)) * factor);
            }
          }
        }
      }
    });
  }

  void add_standing() {
    each_period([&](size_t stage, size_t t, double factor) {
      for (size_t i = 0; i < n_; ++i) {
        if (costs_.flow && costs_.flow[(t * n_ + i) * n_ + i] == 0) continue;
        for (size_t j = 1; j < places_; ++j) {
          const Value extra = costs_.pair(t, i, j, i, j) - costs_.pair(t, i, 0, i, 0);
          if (extra == 0) continue;
          scaled_.standing.resize(scaled_.stages * table_);
          scaled_.standing[stage * table_ + i * width_ + j] += Real(double(extra) * factor);
        }
      }
    });
  }

  void add_moves() {
    const double scale = scaled_.scale;
    const size_t entries = scaled_.stages * width_;
    scaled_.moves_depend_on_location = costs_.moves_depend_on_location();
    scaled_.exact_shift.resize(entries);
    double short_trip = 0;
    if (costs_.rate) {
      scaled_.fixed.resize(entries);
      scaled_.rate.resize(entries);
      scaled_.trip.resize(places_ * width_);
      for (size_t j = 0; j < places_; ++j) {
        for (size_t l = 0; l < places_; ++l) {
          scaled_.trip[j * width_ + l] =
              Real(double(costs_.distance[j * places_ + l]) * scaled_.distance_scale);
        }
      }
      short_trip = double(least_off_diagonal(costs_.distance, places_));
    }
    if (costs_.rearrangement) scaled_.rearrangement.resize(scaled_.stages * places_ * table_);

    for (size_t stage = 0; stage < size_t(scaled_.stages); ++stage) {
      const size_t t = scaled_.first_periods[stage];
      scaled_.weight.push_back(model_.weight[t]);
      if (t == 0 && model_.initial.empty()) continue;
      for (size_t i = 0, at = stage * width_; i < n_; ++i, ++at) {
        if (costs_.rearrangement) {
          const Value* table = costs_.rearrangement + (t * n_ + i) * places_ * places_;
          Real* out = &scaled_.rearrangement[(stage * scaled_.occupants + i) * places_ * width_];
          for (size_t j = 0; j < places_; ++j) {
            for (size_t l = 0; l < places_; ++l) {
              out[j * width_ + l] = Real(double(table[j * places_ + l]) * scale);
            }
          }
          scaled_.exact_shift[at] = double(least_off_diagonal(table, places_)) * scale;
          continue;
        }
        scaled_.exact_shift[at] = double(costs_.shift[t * n_ + i]) * scale;
        if (!costs_.rate) continue;
        const double rate = double(costs_.rate[t * n_ + i]) * scale;
        scaled_.fixed[at] = Real(scaled_.exact_shift[at]);
        scaled_.rate[at] = Real(rate / scaled_.distance_scale);
        scaled_.exact_shift[at] += rate * short_trip;
      }
    }
    scaled_.shift.assign(scaled_.exact_shift.begin(), scaled_.exact_shift.end());
  }

  void add_rules() {
    scaled_.pinned.resize(scaled_.occupants);
    if (!model_.allowed.empty()) {
      scaled_.barred.resize(table_);
      for (size_t i = 0; i < n_; ++i) {
        int choices = 0;
        for (size_t j = 0; j < places_; ++j) {
          choices += model_.allows(i, j);
          if (!model_.allows(i, j)) scaled_.barred[i * width_ + j] = scaled_.kForbidden;
        }
        scaled_.pinned[i] = choices == 1;
      }
    }
    if (!costs_.limit) return;
    // No stage's charges reach 16 for each department, so a higher limit is as good as none.
    const double ample = 16.0 * double(model_.plan_size());
    for (int t : scaled_.first_periods) {
      scaled_.limit.push_back(std::min(double(costs_.limit[t]) * scaled_.scale, ample));
    }
  }

  ScaledModel<Real>& scaled_;
  const Model& model_;
  const Costs<Value>& costs_;
  const size_t n_, places_, width_, table_;
};

}  // namespace

template <class Real>
ScaledModel<Real>::ScaledModel(const Model& source, std::vector<int> firsts)
    : Staging{source, std::move(firsts)},
      departments(model.departments),
      locations(model.locations),
      stages(int(first_periods.size())),
      occupants(departments + (locations > departments)),
      width(padded(locations)),
      initial(model.initial) {
  model.visit([&](const auto& costs) { Builder(*this, costs).build(); });
}

template <class Real>
ScaledModel<Real>::ScaledModel(const ScaledModel& whole, int members, int places, int count,
                               int row_width)
    : Staging{whole.model, {}},
      departments(members),
      locations(places),
      stages(count),
      occupants(members + 1),
      width(row_width),
      scale(whole.scale),
      sparse(whole.sparse),
      pinned(occupants),
      exact_shift(size_t(stages) * width),
      shift(exact_shift.size()),
      moves_depend_on_location(false),
      weight(stages) {}

template <class Real>
double ScaledModel<Real>::charge_between(int stage, int i, size_t from, size_t to) const {
  if (i == departments || (stage == 0 && initial.empty())) return 0;
  const int t = first_periods[stage];
  return scale * model.visit([&](const auto& costs) { return double(costs.move(t, i, from, to)); });
}

Plan Staging::to_stages(const Plan& plan) const {
  const size_t departments = model.departments;
  Plan stage_plan;
  for (size_t t : first_periods) {
    const auto layout = plan.begin() + t * departments;
    stage_plan.insert(stage_plan.end(), layout, layout + departments);
  }
  return stage_plan;
}

Plan Staging::to_periods(const Plan& stage_plan) const {
  const size_t departments = model.departments;
  Plan plan;
  plan.reserve(model.plan_size());
  for (int t = 0, stage = 0; t < model.periods; ++t) {
    if (stage + 1 < int(first_periods.size()) && first_periods[stage + 1] == t) ++stage;
    const auto layout = stage_plan.begin() + stage * departments;
    plan.insert(plan.end(), layout, layout + departments);
  }
  return plan;
}

template struct ScaledModel<float>;
template struct ScaledModel<double>;

std::vector<int> periods_that_can_change(const Model& model) {
  std::vector<int> periods{0};
  model.visit([&](const auto& costs) {
    const size_t n = model.departments;
    for (int t = 1; t < model.periods; ++t) {
      bool affordable = !costs.limit || !costs.shift;
      if (!affordable) {
        affordable =
            *std::min_element(costs.shift + t * n, costs.shift + (t + 1) * n) <= costs.limit[t];
      }
      if (affordable) periods.push_back(t);
    }
  });
  return periods;
}

bool needs_double_precision(const Model& model) {
  if (model.locations <= kTiny) return true;
  return model.visit([&](const auto& costs) {
    // Compares the largest entry with the spread among ordinary ones, on a sample.
    const auto blurs = [](const auto* values, size_t count) {
      std::vector<double> sample;
      const size_t step = count / kSpreadSample | 1;
      for (size_t at = 0; values && at < count; at += step) {
        if (values[at] != 0) sample.push_back(double(values[at]));
      }
      if (sample.empty()) return false;
      std::sort(sample.begin(), sample.end());
      sample.erase(std::unique(sample.begin(), sample.end()), sample.end());
      const double spread = sample.size() > 1 ? sample[sample.size() / 2] - sample[0] : sample[0];
      return extent(values, count).largest > kBlurringSize * std::abs(spread);
    };
    const size_t n = model.departments, places = model.locations, rows = model.plan_size();
    return blurs(costs.flow, rows * n) || blurs(costs.distance, places * places) ||
           blurs(costs.handling, rows * places * n * places);
  });
}

}  // namespace dflpb
