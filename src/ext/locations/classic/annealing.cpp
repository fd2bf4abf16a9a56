// Simulated annealing that rejects every exchange which would break the budget.
#include <cmath>

#include "base/threads.hpp"
#include "locations/classic/classic.hpp"
#include "locations/classic/floor.hpp"
#include "locations/model/feasibility.hpp"
#include "locations/model/self_check.hpp"

namespace dflpb::classic {

namespace {

// The first and last temperatures, as multiples of the mean size of an exchange's effect.
constexpr double kHot = 0.3, kCold = 0.01;
constexpr int kSampleSize = 200;
constexpr uint64_t kLongestCooling = uint64_t(1) << 50;

template <class Value>
class Chain {
 public:
  Chain(Monitor& monitor, const Costs<Value>& costs, bool across_periods, const Plan& start,
        Random random)
      : monitor_(monitor),
        model_(monitor.model()),
        costs_(costs),
        across_periods_(across_periods),
        random_(random),
        best_(start),
        cost_(evaluate(model_, start.data()).real),
        best_cost_(cost_) {
    for (int t = 0; t < model_.periods; ++t) {
      floors_.emplace_back(model_, &start[size_t(t) * model_.departments]);
      spent_.push_back(spend(costs_, t, before(t), floors_[t].location.data()));
    }
  }

  // Cools geometrically over so many trials, or faster if the deadline would come first.
  // Returns the trials made.
  uint64_t cool(uint64_t trials) {
    const double scale = mean_effect();
    const double began = monitor_.elapsed(), seconds = monitor_.deadline() - began;
    const double goal = monitor_.target().value_or(Cost{-INFINITY, 0}).real;
    const uint64_t batch = std::clamp<uint64_t>(trials / 1000, 1, 1 + 200000 / model_.plan_size());
    uint64_t done = 0, offered_at = 0;
    while (done < trials && !stopped()) {
      const double progress =
          std::max(double(done) / trials, (monitor_.elapsed() - began) / seconds);
      const double temperature = scale * kHot * std::pow(kCold / kHot, progress);
      for (const uint64_t end = std::min(trials, done + batch); done < end; ++done) {
        try_one(temperature);
      }
      // An offer costs the whole plan afresh, which is about a trial for each of its entries.
      if (done - offered_at >= 16 * model_.plan_size() || best_cost_ <= goal) {
        offer();
        offered_at = done;
      }
    }
    offer();
    return done;
  }

 private:
  // Department i goes to location b, and whoever stands there to i's, in periods first to last.
  // Both locations have the same holders throughout, so spend changes only at the two ends.
  struct Exchange {
    int i, b, first, last;
    Value entering = 0, leaving = 0;
  };

  bool stopped() {
    try {
      return monitor_.stopped();
    } catch (...) {
      offer();
      throw;
    }
  }

  void offer() {
    if (!offered_) monitor_.offer(best_.data());
    offered_ = true;
  }

  const int32_t* before(int t) const {
    return t > 0 ? floors_[t - 1].location.data() : model_.layout_before(nullptr, 0);
  }

  std::optional<Exchange> draw() {
    const int t = random_.below(model_.periods), i = random_.below(model_.departments);
    const int a = floors_[t].location[i];
    const int b = (a + 1 + random_.below(model_.locations - 1)) % model_.locations;
    if (!floors_[t].may_exchange(model_, i, b)) return std::nullopt;
    const int k = floors_[t].holder[b];
    Exchange move{i, b, t, t};
    if (across_periods_) {
      const auto same = [&](int u) {
        return floors_[u].holder[a] == i && floors_[u].holder[b] == k;
      };
      const int reach = random_.below(4);
      while ((reach & 1) && move.first > 0 && same(move.first - 1)) --move.first;
      while ((reach & 2) && move.last + 1 < model_.periods && same(move.last + 1)) ++move.last;
    }
    move.entering = floors_[t].spend_change(costs_, move.first, before(move.first), i, b);
    if (const int next = move.last + 1; next < model_.periods) {
      const std::vector<int32_t>& to = floors_[next].location;
      move.leaving = costs_.move(next, i, b, to[i]) - costs_.move(next, i, a, to[i]);
      if (k != kEmpty)
        move.leaving += costs_.move(next, k, a, to[k]) - costs_.move(next, k, b, to[k]);
    }
    return move;
  }

  bool fits_budget(const Exchange& move) const {
    if (!costs_.limit || (move.entering <= 0 && move.leaving <= 0)) return true;
    Value total = 0;
    for (int t = 0; t < model_.periods; ++t) {
      if (!model_.carry_over) total = 0;
      total += spent_[t] + (t == move.first      ? move.entering
                            : t == move.last + 1 ? move.leaving
                                                 : 0);
      if (total > costs_.limit[t]) return false;
    }
    return true;
  }

  Value handling_change(int t, int i, int b) const {
    const std::vector<int32_t>& location = floors_[t].location;
    const int a = location[i], k = floors_[t].holder[b];
    const auto pair = [&](int p, int x, int q, int y) { return costs_.pair(t, p, x, q, y); };
    Value change = pair(i, b, i, b) - pair(i, a, i, a);
    if (k != kEmpty) {
      change += pair(k, a, k, a) - pair(k, b, k, b);
      change += pair(i, b, k, a) + pair(k, a, i, b) - pair(i, a, k, b) - pair(k, b, i, a);
    }
    if (costs_.handling || k == kEmpty) {
      const auto both = [&](int p, int x, int q) {
        return costs_.both_ways(t, p, x, q, location[q]);
      };
      for (int m = 0; m < model_.departments; ++m) {
        if (m == i || m == k) continue;
        change += both(i, b, m) - both(i, a, m);
        if (k != kEmpty) change += both(k, a, m) - both(k, b, m);
      }
      return change;
    }
    const size_t n = model_.departments, size = model_.locations;
    const Value *flow = costs_.flow + t * n * n, *distance = costs_.distance;
    for (int m = 0; m < model_.departments; ++m) {
      if (m == i || m == k) continue;
      const size_t j = location[m];
      change +=
          (flow[i * n + m] - flow[k * n + m]) * (distance[b * size + j] - distance[a * size + j]) +
          (flow[m * n + i] - flow[m * n + k]) * (distance[j * size + b] - distance[j * size + a]);
    }
    return change;
  }

  double cost_change(const Exchange& move) const {
    double change = model_.weight[move.first] * double(move.entering);
    if (move.leaving != 0) change += model_.weight[move.last + 1] * double(move.leaving);
    for (int t = move.first; t <= move.last; ++t) {
      change += model_.weight[t] * double(handling_change(t, move.i, move.b));
    }
    return change;
  }

  double mean_effect() {
    double total = 0;
    int count = 0;
    for (int trial = 0; trial < 100 * kSampleSize && count < kSampleSize; ++trial) {
      if (trial % 16 == 15 && stopped()) break;
      if (const auto move = draw()) total += std::abs(cost_change(*move)), ++count;
    }
    return count ? total / count : 0;
  }

  void try_one(double temperature) {
    const auto move = draw();
    if (!move || !fits_budget(*move)) return;
    const double change = cost_change(*move);
    if (change > 0 &&
        !(change < 30 * temperature && random_.uniform() < std::exp(-change / temperature))) {
      return;
    }
    Plan earlier, later;
    if (kChecked) copy_to(earlier);
    for (int t = move->first; t <= move->last; ++t) floors_[t].exchange(move->i, move->b);
    if (kChecked) copy_to(later);
    DFLPB_ASSERT(true_change(model_, earlier, later).is(change));
    // Summed afresh, so that real spends do not drift across a limit.
    for (const int t : {move->first, move->last + 1}) {
      if (costs_.limit && t < model_.periods) {
        spent_[t] = spend(costs_, t, before(t), floors_[t].location.data());
      }
    }
    if ((cost_ += change) < best_cost_) {
      best_cost_ = cost_;
      offered_ = false;
      copy_to(best_);
    }
  }

  void copy_to(Plan& plan) const {
    plan.resize(model_.plan_size());
    auto out = plan.begin();
    for (const Floor& floor : floors_)
      out = std::copy(floor.location.begin(), floor.location.end(), out);
  }

  Monitor& monitor_;
  const Model& model_;
  const Costs<Value>& costs_;
  const bool across_periods_;
  Random random_;
  std::vector<Floor> floors_;  // [t]
  std::vector<Value> spent_;   // [t]
  Plan best_;
  bool offered_ = false;
  double cost_, best_cost_;
};

}  // namespace

uint64_t anneal(Monitor& monitor, const Settings& settings, bool across_periods) {
  const Model& model = monitor.model();
  const Plan given = monitor.best_plan();
  if (given.empty() || model.locations < 2 || settings.work == 0) return 0;
  std::atomic<uint64_t> coolings{0}, done{0};
  const auto work = [&](int) {
    uint64_t trials = settings.work;
    while (!monitor.stopped()) {
      const uint64_t number = coolings++;
      Random random(settings.seed, number);
      done += model.visit([&](const auto& costs) {
        const Plan start =
            settings.keep_start && number == 0
                ? given
                : hold(model, random_floor(model, costs, given.data(), random).location);
        return Chain(monitor, costs, across_periods, start, random).cool(trials);
      });
      if (!settings.open_ended) return;
      trials = std::min(2 * trials, kLongestCooling);
    }
  };
  run_workers(settings.open_ended ? settings.threads : 1, work, [&] { monitor.stop(); });
  return done;
}

}  // namespace dflpb::classic
