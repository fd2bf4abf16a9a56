// Decides each next job from the outcomes so far. Jobs start short and grow, so that a good plan
// comes early, and the population shrinks as the run nears its end.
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
    std::vector<float> ways;  // [pair], the handling, which mirroring the plan does not change
  };

  struct Arm {
    Recipe recipe;
    double heat, effort;
    bool is_fresh;  // starts from today's layout or from nothing, and not from a member
  };

  bool admit(const Plan& plan, double cost);
  double usual_work(double spent, double total) const;

  const Context& context_;
  const int jobs_at_once_;
  Random random_;
  Plan today_, nearest_;
  std::vector<Arm> arms_;
  Bandit bandit_;
  std::vector<Member> members_;
  uint64_t jobs_ = 0;
  double progress_ = 0;
};

}  // namespace dflpb::areas
