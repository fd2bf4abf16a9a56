#include "areas/search/evolve/strategy.hpp"

#include "areas/model/evaluate.hpp"
#include "areas/search/packing/repack.hpp"
#include "areas/search/settings.hpp"
#include "base/population.hpp"

namespace dflpb::areas {

using namespace settings;

namespace {

// Today's layout in every period, with whoever is not there today lifted. It may break rules.
Plan keep_today(const Model& model) {
  Plan plan(model.plan_size());
  for (int t = 0; t < model.periods && !model.initial.empty(); ++t) {
    for (int i = 0; i < model.departments; ++i) {
      if (model.present(t, i)) plan[model.at(t, i)] = model.initial[i];
    }
  }
  return plan;
}

}  // namespace

Strategy::Strategy(const Context& context, const Plan& start, uint64_t seed, int jobs_at_once)
    : context_(context),
      jobs_at_once_(jobs_at_once),
      random_(seed, 0),
      today_(keep_today(context.model)) {
  const auto add = [&](Recipe recipe, double heat, double effort, double share, bool is_fresh) {
    if (share <= 0) return;
    arms_.push_back({recipe, heat, effort, is_fresh});
    bandit_.add(effort, share);
  };
  const bool full = context.is_full(), has_today = !context.model.initial.empty();
  const bool is_free = context.first_free_period < context.periods, moves = context.has_moves();
  add(Recipe::kSlice, 1, 1, is_free * kShareSlice, true);
  add(Recipe::kReslice, kHeatToday, 1, has_today * (full ? 1 : 0) * kShareSlice, true);
  add(Recipe::kRepack, 1, 1,
      (has_today ? (full ? 0.2 : 1)
       : full    ? 0
                 : kSharePackFresh) *
          kShareSlice,
      true);
  add(Recipe::kReslice, kHeatA, kEffortA, (full ? 1 : is_free * kShareResliceLoose) * kShareA,
      false);
  add(Recipe::kReslice, kHeatB, kEffortB, (full ? 1 : is_free * kShareResliceLoose) * kShareB,
      false);
  add(Recipe::kRepack, kPackHeatA, kEffortA, (moves ? 1 : 0.2) * (full ? 0.3 : 1) * kSharePack,
      false);
  add(Recipe::kRepack, kPackHeatB, kEffortB, (moves ? 1 : 0.2) * (full ? 0.3 : 1) * kSharePack,
      false);
  add(Recipe::kHop, kHopHeatA, kEffortA, !full * (moves ? 0.3 : 1) * kShareHop, false);
  add(Recipe::kHop, kHopHeatB, kEffortB, !full * (moves ? 0.3 : 1) * kShareHop, false);
  add(Recipe::kRestay, kHopHeatB, kEffortB, !full * moves * kShareRestay, false);
  if (!start.empty()) admit(start, evaluate(context.model, start.data()));
}

double Strategy::usual_work(double spent, double total) const {
  const double size = context_.departments * std::sqrt(double(context_.periods));
  const double first = kFirstWork * size * std::sqrt(size);
  const double settled =
      kSettledWork * size * size * portable_power(std::max(spent, 1.0) / 1e9, kWorkGrowth);
  const double grown = std::max(first, std::min(settled, spent * kRampShare / jobs_at_once_));
  return std::max(kLeastWork, std::min(grown, (total - spent) * kLastShare / jobs_at_once_));
}

Job Strategy::next_job(double spent, double total) {
  progress_ = std::min(1.0, spent / std::max(total, 1.0));
  Job job;
  job.number = jobs_++;
  job.work = usual_work(spent, total);
  job.parent = today_;
  if (members_.empty() &&
      job.number % 3 == (context_.is_full() && context_.model.initial.empty() ? 2 : 0)) {
    if (!nearest_.empty() && random_.below(2)) job.parent = nearest_;
    return job;
  }
  const bool is_late = progress_ > kLate;
  const auto is_open = [&](int arm) {
    return arms_[arm].is_fresh ? members_.empty() || !is_late : !members_.empty();
  };
  job.arm = bandit_.choose(is_open, random_);
  const Arm& arm = arms_[job.arm];
  job.recipe = arm.recipe, job.heat = arm.heat, job.work *= arm.effort;
  if (!arm.is_fresh) {
    const Member& parent =
        members_[size_t(members_.size() * portable_power(1 - random_.uniform(), kChoosy) * 0.999)];
    job.parent = parent.plan, job.parent_cost = parent.cost;
  }
  return job;
}

bool Strategy::admit(const Plan& plan, double cost) {
  const Model& model = context_.model;
  Member candidate{plan, cost, std::vector<float>(context_.pairs())};
  for (int i = 0; i < context_.departments; ++i) {
    for (const Context::Tie& tie : context_.ties(i)) {
      for (int t = 0; t < context_.periods && tie.other < i; ++t) {
        const double way =
            model.distance(plan[model.at(t, i)].centre(), plan[model.at(t, tie.other)].centre());
        candidate.ways[tie.pair] +=
            float(std::abs(context_.flow(tie, {t, t})) / context_.pull * way / context_.side);
      }
    }
  }
  const double spacing = kSpacing * std::max(1 - progress_ / kLate, 0.01);
  const auto are_near = [&](const Member& a, const Member& b) {
    double apart = 0, all = 0;
    for (size_t k = 0; k < a.ways.size(); ++k)
      apart += std::abs(a.ways[k] - b.ways[k]), all += a.ways[k];
    return apart <= spacing * all;
  };
  const size_t capacity = size_t(2 + kPopulation * (1 - progress_));
  return admit_to(members_, std::move(candidate), capacity, are_near);
}

void Strategy::learn(const Job& job, const Outcome& outcome) {
  const Model& model = context_.model;
  const bool is_feasible = outcome.cost < kInfinity;
  if (!is_feasible && !outcome.plan.empty() &&
      (nearest_.empty() || shortfall(model, outcome.plan) <= shortfall(model, nearest_))) {
    nearest_ = outcome.plan;
  }
  const double former = job.parent_cost < kInfinity || members_.empty()
                            ? job.parent_cost
                            : members_[members_.size() / 2].cost;
  const double noise = kSameCost * context_.pull * context_.side;
  const auto is_same = [&](const Member& member) {
    return std::abs(member.cost - outcome.cost) < noise;
  };
  const bool is_known = std::any_of(members_.begin(), members_.end(), is_same);
  const bool admitted = is_feasible && admit(outcome.plan, outcome.cost) && !is_known;
  if (job.arm >= 0)
    bandit_.record(job.arm, admitted, former < kInfinity ? former - outcome.cost : 0);
}

}  // namespace dflpb::areas
