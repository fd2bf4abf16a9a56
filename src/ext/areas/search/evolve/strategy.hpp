// Decides each next job from the outcomes so far. The run is a series of ever longer epochs, so
// that a good plan comes early. An epoch first founds new plans, and then refines the best of all,
// while the population shrinks.
#pragma once

#include "areas/search/evolve/job.hpp"
#include "base/bandit.hpp"

namespace dflpb::areas {

class Strategy {
 public:
  // `start` is feasible, or empty.
  Strategy(const Context& context, const Plan& start, uint64_t seed, int jobs_at_once);

  Job next_job(double spent, double total);
  void learn(const Job& job, const Outcome& outcome);

  // Of the plans that are not feasible, the one that came nearest.
  const Plan& nearest() const { return nearest_; }

 private:
  struct Member {
    Plan plan;
    double cost = 0;
    std::vector<float> leg_costs;  // [leg], which mirroring the plan does not change
  };

  struct Founder {
    Recipe recipe;
    double heat, share;
    double effort = 1;         // the length of its job, in usual ones
    double least_work = 0;     // below which it is not tried
    double least = kInfinity;  // its best cost in this epoch
    bool was_tried = false;    // in this epoch
    double lag = 0;            // behind the best founder, in earlier epochs
  };

  struct Refiner {
    Recipe recipe;
    double heat, effort;
  };

  void choose_recipes();
  void begin_epoch(double total);
  void seek_a_first_plan(Job& job);
  void found(Job& job);
  void refine(Job& job);
  bool admit(const Plan& plan, double cost);
  double size() const;

  const Context& context_;
  const int jobs_at_once_;
  const bool is_jigsaw_;
  const bool is_sliced_;  // whether the trees are the way to a first plan, for lack of any room
  Random random_;
  Plan today_, nearest_;
  std::vector<Founder> founders_;
  std::vector<Refiner> refiners_;
  Bandit bandit_;
  std::vector<Member> members_;

  uint64_t jobs_ = 0;
  double planned_ = 0;      // the work of all jobs so far; as counted, for those that are done
  double jigsaw_work_ = 0;  // as planned
  double epoch_begin_ = 0, epoch_work_ = 0, jobs_in_epoch_ = 0;
  bool is_last_epoch_ = false;
  double refined_ = 0;  // the share of this epoch's refining that is done
};

}  // namespace dflpb::areas
