// Decides which job comes next, from the outcomes so far.
//
// The run is a series of ever longer epochs, so that it has a good plan early and a better one
// late. An epoch has two phases: it evolves a population on the coarse level, then one on the fine
// level. Through a phase the population shrinks, and its members may come closer together.
#pragma once

#include "locations/search/anneal/cooling.hpp"
#include "locations/search/evolve/population.hpp"
#include "locations/search/evolve/recipe_bandit.hpp"

namespace dflpb {

class Strategy {
 public:
  struct Facts {
    std::array<WorkCosts, 2> work_costs;  // by level
    std::array<double, 2> penalty;        // by level, to begin with
    double depth;  // about what a good plan saves over a random one, in the model's units
    bool has_regions;
    std::function<bool(const Plan&)> shows_groups;
    std::array<Engine, 2> engines;  // by level
    int jobs_at_once;
    const RecipeLog& log;
  };

  // `start` is the best plan known.
  Strategy(const Geometry& geometry, Facts facts, Population::Member start, uint64_t seed);

  // `spent` and `total` are work: what is done so far, and what the whole run can do.
  Job next_job(double spent, double total);
  void learn(const Job& job, const Outcome& outcome);

 private:
  void begin_phase(double spent, double total);
  void size_phase(double work);
  double begin_epoch(double spent, double rest);  // these two return the phase's work
  double turn_to_fine_level(double rest);
  void choose_founder(Job& job, int founder);
  void choose_founding_flock(Job& job, int founder);
  void inherit(Job& job, int count, double heat);
  bool choose_child(Job& job);
  size_t capacity() const;
  double spacing() const;

  // The run.
  const Geometry& geometry_;
  const Facts facts_;
  Random random_;
  uint64_t jobs_ = 0;
  std::array<Population::Member, 2> best_;  // by level; the fine one is the best of all
  std::array<double, 2> penalty_;
  double coarse_share_;
  Population elites_;  // the best layouts of the coarse level that differ widely
  std::optional<Cost> last_coarse_cost_;
  bool coarse_solved_ = false;  // two epochs running ended it at one cost
  bool has_groups_ = false;     // as the best plan showed when some epoch began

  // The epoch. Its founders on the fine level are summed by kind: from nothing, and from elites.
  double epoch_work_ = 0;
  double ease_ = 0;  // from 0 to 1: how ample its work is for the problem's size
  bool last_epoch_ = false;
  std::array<double, 2> founders_cost_{}, founders_seen_{};

  // The phase.
  int phase_ = 0;
  Level level_ = kFine;
  double phase_start_ = 0, phase_end_ = 0, progress_ = 0;
  double share_of_rest_ = 0;  // in the last epoch, of the work that was left at the phase's start
  double sweeps_ = 0;
  Engine engine_ = Engine::walker;  // of its founders
  double founder_effort_ = 1;       // in usual jobs
  int size_ = 0, founders_due_ = 0, founders_ = 0, elites_used_ = 0;
  bool best_admitted_ = false;
  Population population_;
  RecipeBandit bandit_;
};

}  // namespace dflpb
