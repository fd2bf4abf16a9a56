#include "locations/blocks/best_of.hpp"

#include <cmath>
#include <map>

#include "base/threads.hpp"
#include "locations/blocks/evaluator.hpp"

namespace dflpb {

namespace {

struct Batch {
  Spread spread;
  Plan best;
};

// Costs can be too large to square, so deviations are combined as lengths.
void merge(Spread& all, const Spread& part) {
  if (!all.count || part.best < all.best) all.best = part.best;
  if (!all.count || all.worst < part.worst) all.worst = part.worst;
  all.count += part.count;
  const double share = double(part.count) / double(all.count), gap = part.mean - all.mean;
  all.mean += share * gap;
  all.deviation = std::hypot(
      std::hypot(std::sqrt(1 - share) * all.deviation, std::sqrt(share) * part.deviation),
      std::sqrt(share * (1 - share)) * gap);
}

Batch summarise(const Model& model, const Plan& plans, const std::vector<Cost>& costs) {
  const auto best = std::min_element(costs.begin(), costs.end());
  Spread spread{costs.size(), *best, *std::max_element(costs.begin(), costs.end())};
  const double range = spread.worst.real - best->real;
  double sum = 0, squares = 0;
  for (const Cost cost : costs) {
    const double scaled = range > 0 ? (cost.real - best->real) / range : 0;
    sum += scaled;
    squares += scaled * scaled;
  }
  const double mean = sum / double(costs.size());
  spread.mean = best->real + range * mean;
  spread.deviation = range * std::sqrt(std::max(squares / double(costs.size()) - mean * mean, 0.0));
  const auto plan = plans.begin() + (best - costs.begin()) * model.plan_size();
  return {spread, Plan(plan, plan + model.plan_size())};
}

}  // namespace

Spread best_of(const Sampler& sampler, Monitor& monitor, uint64_t seed, uint64_t count,
               int threads) {
  const Model& model = sampler.model();
  const uint64_t size = sampler.batch_size(), batches = count / size + (count % size != 0);

  // Batches count in their own order, whichever ends first, so ties and targets fall alike.
  std::mutex mutex;
  std::map<uint64_t, Batch> waiting;
  uint64_t counted = 0;
  Spread all;
  const auto count_first_waiting = [&] {
    const auto node = waiting.extract(waiting.begin());
    ++counted;
    if (all.count && monitor.target() && !(*monitor.target() < all.best)) return;
    const Batch& batch = node.mapped();
    if (!all.count || batch.spread.best < all.best) monitor.offer(batch.best.data());
    merge(all, batch.spread);
  };

  const Evaluator evaluator(model);
  std::atomic<uint64_t> next{0};
  const auto work = [&](int) {
    Plan plans;
    std::vector<Cost> costs;
    for (uint64_t batch; !monitor.stopped() && (batch = next++) < batches;) {
      costs.resize(std::min(size, count - batch * size));
      plans.resize(costs.size() * model.plan_size());
      sampler.draw_many(seed, batch * size, costs.size(), plans.data(), &monitor);
      if (monitor.stopped()) return;  // the draws may have been cut short
      evaluator.costs(plans.data(), costs.size(), costs.data());
      Batch summary = summarise(model, plans, costs);
      const std::lock_guard lock(mutex);
      waiting.emplace(batch, std::move(summary));
      while (!waiting.empty() && waiting.begin()->first == counted) count_first_waiting();
    }
  };
  run_workers(int(std::min<uint64_t>(batches, std::max(threads, 1))), work,
              [&] { next = batches; });
  while (!waiting.empty()) count_first_waiting();
  return all;
}

}  // namespace dflpb
