#include "locations/search/evolve/strategy.hpp"

#include <cmath>

namespace dflpb {

Strategy::Strategy(const Geometry& geometry, Facts facts, Population::Member start, uint64_t seed)
    : geometry_(geometry),
      facts_(facts),
      random_(seed, ~uint64_t(1)),
      best_{Population::Member{}, std::move(start)},
      penalty_(facts.penalty),
      coarse_share_(facts.work_costs[kFine].locations > kLarge ? kCoarseShare.most
                                                               : kFirstCoarseShare),
      elites_(geometry),
      population_(geometry) {}

Job Strategy::next_job(double spent, double total) {
  // Against a clock, the total is an estimate that keeps improving.
  if (share_of_rest_ > 0) phase_end_ = phase_start_ + share_of_rest_ * (total - phase_start_);
  if (spent >= phase_end_ && !(last_epoch_ && level_ == kFine)) begin_phase(spent, total);
  progress_ = phase_end_ > spent ? (spent - phase_start_) / (phase_end_ - phase_start_) : 1;
  if (progress_ > kBestAdmitted && !best_admitted_ && !best_[level_].plan.empty()) {
    best_admitted_ = true;
    population_.admit(best_[level_], spacing(), capacity());
  }

  Job job;
  job.number = jobs_++;
  job.phase = phase_;
  job.level = level_;
  job.sweeps = sweeps_;
  job.penalty = penalty_[level_];
  job.tolerance = 1 - progress_;
  if (founders_ < founders_due_ || !choose_child(job)) {
    job.engine = engine_;
    job.sweeps *= founder_effort_;
    engine_ == Engine::flock ? choose_founding_flock(job, founders_)
                             : choose_founder(job, founders_);
    ++founders_;
  }
  if (job.engine != Engine::walker) {
    // Such a job takes long, and one that the deadline cuts off is lost.
    const double left = (phase_end_ - spent) / facts_.work_costs[level_].sweep();
    job.sweeps = std::min(job.sweeps, std::max(sweeps_, left / facts_.jobs_at_once));
  }
  return job;
}

void Strategy::learn(const Job& job, const Outcome& outcome) {
  penalty_[job.level] = std::sqrt(penalty_[job.level] * outcome.penalty);
  const bool found = !outcome.plan.empty();
  const Population::Member member{outcome.plan, outcome.cost};
  for (Level level : {job.level, kFine}) {
    if (found && (best_[level].plan.empty() || outcome.cost < best_[level].cost))
      best_[level] = member;
  }
  if (found && job.level == kCoarse) elites_.admit(member, kEliteSpacing, kMostElites);
  if (job.phase != phase_) return;

  const bool admitted = found && population_.admit(member, spacing(), capacity());
  if (job.arm >= 0) {
    bandit_.record(job.arm, admitted, job.parent_cost.real - outcome.cost.real);
  } else if (found && level_ == kFine) {
    const bool elite = job.recipe == Recipe::reheat;
    founders_cost_[elite] += outcome.cost.real;
    founders_seen_[elite] += 1;
  }
}

void Strategy::begin_phase(double spent, double total) {
  const double rest = std::max(total - spent, 0.0);
  const double work = level_ == kCoarse ? turn_to_fine_level(rest) : begin_epoch(spent, rest);
  ++phase_;
  phase_start_ = spent;
  phase_end_ = spent + work;
  share_of_rest_ = last_epoch_ && rest > 0 ? work / rest : 0;

  size_phase(work);
  founders_ = elites_used_ = 0;
  best_admitted_ = false;
  population_ = Population(geometry_);
  const bool staged = facts_.work_costs[level_].span.length() > 1;
  bandit_ =
      RecipeBandit(facts_.log, staged, facts_.has_regions, has_groups_, engine_, founder_effort_);
}

void Strategy::size_phase(double work) {
  const WorkCosts& work_costs = facts_.work_costs[level_];
  const double locations = work_costs.locations, stages = work_costs.span.length();
  const double sweeps = kPhaseSweeps.clamp(work / work_costs.sweep());
  const double root = portable_power(sweeps, 1.0 / 3);
  founders_due_ = size_ = int(kPopulation.clamp(kPlansPerRoot * root));
  const double ample = kAmpleSweeps * locations * locations;
  sweeps_ = std::min({kSweepsPerRoot * root, ample, sweeps / std::max(size_, facts_.jobs_at_once)});

  engine_ = facts_.engines[level_];
  const double share = engine_ == Engine::slots ? kSlotFoundingShare : kFlockFoundingShare;
  double count = int(size_ * (stages > 1 ? kFineFlocks : 1));
  if (engine_ == Engine::slots) {
    const double enough = kSlotFounderWork * stages * locations * locations * locations;
    count = portable_power(std::max(1.0, share * work / enough), kSlotFoundersPower);
  }
  const int founders = int(std::lround(kPopulation.clamp(count)));
  const double founder_sweeps =
      share * sweeps / std::max(founders, kFoundingJobs.of(facts_.jobs_at_once));
  if (engine_ == Engine::flock && founder_sweeps < kLeastFlockSweeps) engine_ = Engine::walker;
  founder_effort_ = engine_ == Engine::walker ? 1 : founder_sweeps / sweeps_;
  if (engine_ != Engine::walker) founders_due_ = founders, size_ = std::min(size_, founders);
}

double Strategy::begin_epoch(double spent, double rest) {
  if (founders_seen_[0] > 0 && founders_seen_[1] > 0) {
    // Elites are alike, so they must lead by more than chance to be worth the coarse level's work.
    const double lead =
        founders_cost_[0] / founders_seen_[0] - founders_cost_[1] / founders_seen_[1];
    const double aim = kSharePerLead * (lead / facts_.depth - kChanceLead);
    coarse_share_ += kCoarseShareStep * (kCoarseShare.clamp(aim) - coarse_share_);
  }
  founders_cost_ = founders_seen_ = {};
  has_groups_ = has_groups_ || facts_.shows_groups(best_[kFine].plan);
  const WorkCosts& fine = facts_.work_costs[kFine];
  epoch_work_ = phase_ ? epoch_work_ * kEpochGrowth : kFirstEpochSweeps * fine.sweep();
  const Engine engine = facts_.engines[kFine];
  const double early = engine == Engine::walker ? kEarlyShareOfWalkers : kEarlyShare;
  last_epoch_ = spent + epoch_work_ > early * (spent + rest);
  if (last_epoch_) epoch_work_ = rest;
  // Slots move a department in all stages at once, and so need no coarse level.
  if (fine.span.length() == 1 || engine == Engine::slots || !facts_.log.uses("coarse"))
    return epoch_work_;
  level_ = kCoarse;
  if (engine == Engine::flock) {
    ease_ = epoch_work_ / (epoch_work_ + kEasySweeps * fine.locations * fine.sweep());
    coarse_share_ = kCoarseShare.most + ease_ * (kEasyCoarseShare - kCoarseShare.most);
  }
  return epoch_work_ * coarse_share_ / (coarse_solved_ ? kSolvedCoarseCut : 1);
}

double Strategy::turn_to_fine_level(double rest) {
  if (!population_.members().empty()) {
    const Cost cost = population_.members()[0].cost;
    coarse_solved_ = last_coarse_cost_ == cost;
    last_coarse_cost_ = cost;
  }
  level_ = kFine;
  return last_epoch_ ? rest : epoch_work_ - (phase_end_ - phase_start_);
}

void Strategy::choose_founder(Job& job, int founder) {
  if (level_ == kCoarse || elites_.members().empty()) return;
  // Until the last epoch there is always some of each kind, to learn which does better.
  const bool elite = coarse_share_ > kEvenFounders.most ? last_epoch_ || founder % kRareFounder != 1
                     : coarse_share_ > kEvenFounders.least ? founder % 2 == 0
                                                           : founder % kRareFounder == 0;
  if (elite) inherit(job, 1, kEliteHeat);
}

void Strategy::choose_founding_flock(Job& job, int founder) {
  if (facts_.work_costs[level_].span.length() == 1) return;
  const auto fresh_among = [&](int count) {
    return int(count * kEasyFreshShare * ease_ + kFreshHeadStart);
  };
  if (fresh_among(founder + 1) == fresh_among(founder) && !elites_.members().empty()) {
    return inherit(job, kElitesInFlock, kEliteFlockHeat);
  }
  job.heat = kMeltedOutline;
  job.parents = {best_[kFine].plan};
}

void Strategy::inherit(Job& job, int count, double heat) {
  const auto& elites = elites_.members();
  job.recipe = Recipe::reheat;
  job.heat = heat;
  // Each of the best elites leads a job of its own, with lesser ones for company.
  for (size_t at = elites_used_++; count-- > 0; at += kEliteStride) {
    job.parents.push_back(elites[at % elites.size()].plan);
  }
}

bool Strategy::choose_child(Job& job) {
  const auto& members = population_.members();
  const int count = int(members.size());
  if (count == 0 || !bandit_.choose(job, count > 1, random_)) return false;
  int first = random_.below(count);
  if (random_.below(2)) first = std::min(first, random_.below(count));
  const int second = count > 1 ? (first + 1 + random_.below(count - 1)) % count : first;
  job.parents = {members[first].plan, members[second].plan};
  job.parent_cost = members[first].cost;
  return true;
}

size_t Strategy::capacity() const {
  return size_t(1.5 + (size_ - 1) * portable_power(kSurvivors, progress_));
}

double Strategy::spacing() const { return kSpacing * (1 - progress_); }

}  // namespace dflpb
