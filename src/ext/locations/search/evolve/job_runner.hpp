// Carries out jobs.
#pragma once

#include "locations/search/evolve/search_context.hpp"

namespace dflpb {

// A thread's walkers, by level, each built when first needed.
using Subjects = std::array<std::optional<Subject>, 2>;

template <class Real>
Outcome run_job(const SearchContext<Real>& context, const Job& job, Subjects& subjects);

}  // namespace dflpb
