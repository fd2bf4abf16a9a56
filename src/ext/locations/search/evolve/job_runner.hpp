// Carries out jobs. Each thread has its own.
#pragma once

#include "locations/search/evolve/search_context.hpp"

namespace dflpb {

template <class Real>
class JobRunner {
 public:
  explicit JobRunner(const SearchContext<Real>& context) : context_(context) {}

  Outcome run(const Job& job);

 private:
  Subject& subject_for(Level level);
  Plan walk(const Job& job, Annealer& annealer, Random& random);
  Plan fly(const Job& job, Annealer& annealer, Random& random);
  Plan first_plan(const Job& job, int lane, Random& random) const;
  Plan fresh_plan(const Job& job, Random& random) const;
  Plan varied_plan(const Job& job, Random& random) const;
  Outcome appraise(const Plan& plan) const;

  const SearchContext<Real>& context_;
  std::array<std::optional<Subject>, 2> subjects_;  // by level, built when first needed
};

}  // namespace dflpb
