#include "areas/search/evolve/strategy.hpp"

#include "areas/model/evaluate.hpp"
#include "areas/search/packing/jigsaw.hpp"
#include "areas/search/packing/mend.hpp"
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

std::vector<float> leg_costs_of(const Context& context, const Plan& plan) {
  const Model& model = context.model;
  std::vector<float> leg_costs(context.handling.count());
  for (int i = 0; i < context.departments; ++i) {
    for (const Leg& leg : context.handling.legs(i)) {
      for (int t = 0; t < context.periods && leg.other < i; ++t) {
        const double length =
            context.handling.length(leg, model.ends(i, plan[model.at(t, i)]),
                                    model.ends(leg.other, plan[model.at(t, leg.other)]));
        leg_costs[leg.number] +=
            float(std::abs(context.handling.flow(leg, {t, t})) * length / context.cost_unit());
      }
    }
  }
  return leg_costs;
}

}  // namespace

Strategy::Strategy(const Context& context, const Plan& start, uint64_t seed, int jobs_at_once)
    : context_(context),
      jobs_at_once_(jobs_at_once),
      is_jigsaw_(context.uses(Recipe::kJigsaw) && is_jigsaw(context)),
      is_sliced_(context.is_rigidly_full() && context.first_free_period == 0 &&
                 context.uses(Recipe::kSlice) && context.model.initial.empty()),
      random_(seed, 0),
      today_(keep_today(context.model)) {
  choose_recipes();
  if (!start.empty()) admit(start, evaluate(context.model, start.data()));
}

void Strategy::choose_recipes() {
  const bool is_full = context_.is_full(), has_today = !context_.model.initial.empty();
  const bool may_slice = context_.first_free_period < context_.periods;
  const double for_twins = kRepackIfTwins * context_.twins * context_.twins;
  const double free_share = 1 - double(context_.first_free_period) / context_.periods;
  if (may_slice) founders_.push_back({Recipe::kSlice, 1, free_share * free_share});
  if (context_.first_free_period == 0 && context_.periods > 1)
    founders_.push_back({Recipe::kStage, 1, is_full ? kStageIfFull : kStageIfLoose});
  if (has_today && is_full) founders_.push_back({Recipe::kReslice, kResliceToday, 1});
  const bool may_tile = !is_sliced_ || !context_.demands;  // a tiling heeds no demand
  const bool may_jostle = !is_full && size() <= kMostJostled;
  if (may_jostle) {
    founders_.push_back({Recipe::kJostle, has_today ? 1 : kJostleFromNothing,
                         has_today ? kJostleIfToday : kJostleIfLoose, kJostleEffort,
                         kLeastJostling * size() * size()});
  }
  founders_.push_back(
      {Recipe::kRepack, 1, (has_today ? 1 : kRepackFromNothing * may_tile) + for_twins});

  const auto add = [&](Recipe recipe, double warm, double mild, double share) {
    for (const auto& [heat, effort] :
         {std::pair(warm, kWarmEffort), std::pair(mild, kMildEffort)}) {
      if (share == 0 || !context_.uses(recipe)) return;
      refiners_.push_back({recipe, heat, effort});
      bandit_.add(effort, share);
    }
  };
  const bool has_moves = context_.has_moves();
  add(Recipe::kReslice, kResliceWarm, kResliceMild, is_full ? 1 : may_slice * kResliceIfLoose);
  add(Recipe::kRepack, kRepackWarm, kRepackMild, (has_moves ? 1 : kRepackIfStatic) + for_twins);
  add(Recipe::kHop, kHopWarm, kHopMild, is_full ? 0 : has_moves ? kHopIfMoving : 1);
  add(Recipe::kJostle, kJostleWarm, kJostleMild, may_jostle * kRejostleShare);
}

// The work of a job that suits the problem grows with the square of this.
double Strategy::size() const { return context_.departments * std::sqrt(double(context_.periods)); }

void Strategy::begin_epoch(double total) {
  const double fewest = std::max(kFewestJobs, kFewestJobsEach * jobs_at_once_);
  const double wanted =
      std::max(fewest * std::max(kFirstWork * size() * std::sqrt(size()), kLeastWork),
               (kEpochGrowth - 1) * planned_);
  double end = total;
  while (end / kEpochGrowth - planned_ > wanted / std::sqrt(kEpochGrowth)) end /= kEpochGrowth;
  is_last_epoch_ = end == total;
  epoch_begin_ = planned_, epoch_work_ = std::max(end - planned_, kLeastWork);
  jobs_in_epoch_ =
      std::max(fewest, portable_power(epoch_work_ / (kJobWork * size() * size()), kJobsPower));

  double least = kInfinity;
  for (const Founder& founder : founders_) least = std::min(least, founder.least);
  for (Founder& founder : founders_) {
    if (founder.was_tried && least < kInfinity) {
      const double lag = (founder.least - least) / (context_.cost_unit() * context_.departments);
      founder.lag += (std::min(lag / kTellingLag, kMostLag) - founder.lag) * kLagStep;
    }
    founder.least = kInfinity, founder.was_tried = false;
  }
}

Job Strategy::next_job(double, double total) {
  if (is_last_epoch_) {
    epoch_work_ = std::max(total - epoch_begin_, kLeastWork);
  } else if (planned_ >= epoch_begin_ + epoch_work_) {
    begin_epoch(total);
  }
  const double progress = std::min((planned_ - epoch_begin_) / epoch_work_, 1.0);
  refined_ = std::max(progress - kFoundingShare, 0.0) / (1 - kFoundingShare);
  Job job;
  job.number = jobs_++;
  job.work = epoch_work_ / jobs_in_epoch_;
  job.parent = today_;
  if (members_.empty() && is_jigsaw_ && jigsaw_work_ < kJigsawShare * planned_) {
    job.recipe = Recipe::kJigsaw;
    job.work = std::max(job.work, kJigsawGrowth * jigsaw_work_);
    jigsaw_work_ += job.work;
  } else if (members_.empty() && (job.number == 0 || chance(random_, kSeekShare * !is_sliced_))) {
    seek_a_first_plan(job);
  } else if (members_.empty() || refiners_.empty() ||
             progress + kMildEffort / jobs_in_epoch_ < kFoundingShare) {
    found(job);
  } else {
    refine(job);
  }
  job.work =
      std::max(std::min(job.work, (total - planned_) * kLastShare / jobs_at_once_), kLeastWork);
  planned_ += job.work;
  return job;
}

void Strategy::seek_a_first_plan(Job& job) {
  const bool is_first = job.number == 0;
  job.recipe = Recipe::kMend;
  if (context_.uses(Recipe::kTile) && context_.model.initial.empty() &&
      (is_first || chance(random_, kTileShare))) {
    job.recipe = Recipe::kTile;
  } else if (!nearest_.empty() && chance(random_, kFromNearest)) {
    job.parent = nearest_;
  }
  if (context_.uses(Recipe::kSqueeze) && !nearest_.empty() && chance(random_, kSqueezes))
    job.recipe = Recipe::kSqueeze;
  if (!context_.uses(job.recipe)) job.parent = today_, found(job);
}

void Strategy::found(Job& job) {
  const double founding = kFoundingShare * epoch_work_;
  const double most = std::min(founding / jobs_at_once_, epoch_begin_ + founding - planned_);
  const auto work_of = [&](const Founder& founder) {
    return std::max(job.work, std::min(job.work * founder.effort, most));
  };
  double total = 0;
  for (size_t arm = 0; arm < founders_.size(); ++arm) {
    const Founder& founder = founders_[arm];
    if (work_of(founder) < founder.least_work || !context_.uses(founder.recipe)) continue;
    const double weight = founder.share / (1 + founder.lag * founder.lag);
    total += weight;
    if (random_.uniform() * total < weight) job.arm = int(arm);
  }
  if (job.arm < 0) return;
  const Founder& founder = founders_[job.arm];
  job.recipe = founder.recipe, job.heat = founder.heat, job.work = work_of(founder);
}

void Strategy::refine(Job& job) {
  job.arm = bandit_.choose([](int) { return true; }, random_);
  const Refiner& refiner = refiners_[job.arm];
  job.recipe = refiner.recipe, job.heat = refiner.heat, job.work *= refiner.effort;
  const double choices =
      std::min(double(members_.size()), 1 + kParents * jobs_in_epoch_ * (1 - refined_));
  const double worst = choices * random_.uniform();
  const Member& parent = members_[size_t(worst * random_.uniform())];
  job.parent = parent.plan, job.parent_cost = parent.cost;
}

bool Strategy::admit(const Plan& plan, double cost) {
  const double nearness = std::max(kNearness * (1 - refined_), kLeastNearness);
  const auto are_near = [&](const Member& a, const Member& b) {
    double apart = 0, all = 0;
    for (size_t k = 0; k < a.leg_costs.size(); ++k)
      apart += std::abs(a.leg_costs[k] - b.leg_costs[k]), all += a.leg_costs[k];
    return apart <= nearness * all;
  };
  const double capacity = std::min(2 + kParents * jobs_in_epoch_ * (1 - refined_), kMostMembers);
  return admit_to(members_, {plan, cost, leg_costs_of(context_, plan)}, size_t(capacity), are_near);
}

void Strategy::learn(const Job& job, const Outcome& outcome) {
  const Model& model = context_.model;
  planned_ += outcome.work - job.work;
  const bool is_feasible = outcome.cost < kInfinity;
  if (!is_feasible && !outcome.plan.empty() &&
      (nearest_.empty() || shortfall(model, outcome.plan) <= shortfall(model, nearest_))) {
    nearest_ = outcome.plan;
  }
  const auto is_same = [&](const Member& member) {
    return std::abs(member.cost - outcome.cost) < kSameCost * context_.cost_unit();
  };
  const bool is_known = std::any_of(members_.begin(), members_.end(), is_same);
  const bool admitted = is_feasible && admit(outcome.plan, outcome.cost) && !is_known;
  if (job.arm >= 0) {
    if (job.parent_cost < kInfinity)
      return bandit_.record(job.arm, admitted, job.parent_cost - outcome.cost);
    Founder& founder = founders_[job.arm];
    founder.least = std::min(founder.least, outcome.cost), founder.was_tried = true;
  }
}

}  // namespace dflpb::areas
