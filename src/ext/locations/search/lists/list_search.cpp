#include "locations/search/lists/list_search.hpp"

#include "locations/search/groups/groups.hpp"
#include "locations/search/lists/list_anneal.hpp"

namespace dflpb {

namespace {

constexpr double kEndless = std::numeric_limits<double>::infinity();

// A ladder anneals one layout for all stages, then a few layouts, then all.
class Ladders {
 public:
  Ladders(const ScaledModel<float>& scaled, ListAnneal& anneal, const Allowance& allowance)
      : scaled_(scaled), anneal_(anneal), monitor_(anneal.monitor), allowance_(allowance) {
    for (const Rung& rung : kLadder) {
      const int stages = std::min(rung.stages, scaled.stages);
      if (!lists_.empty() && lists_.back().stages == stages && &rung + 1 != std::end(kLadder)) {
        rungs_.back().share += rung.share;
        rungs_.back().to = rung.to;
      } else if (!monitor_.stopped()) {
        rungs_.push_back(rung);
        lists_.emplace_back(scaled, stages);
      }
    }
  }

  // Short ladders come first, for those who stop early. Returns whether the run is over.
  bool run(const Geometry& geometry, std::optional<Cost> bound) {
    const double began = monitor_.elapsed();
    const double worthwhile =
        portable_power(scaled_.departments / kListSize, kListSizePower) * kListWork;
    for (double work = kFirstLadderWork * scaled_.departments;; work *= kLadderGrowth) {
      climb(work);
      if (monitor_.stopped() || (bound && !(*bound < *monitor_.best_cost()))) return true;
      const double speed = anneal_.work / (monitor_.elapsed() - began);
      const double ahead = allowance_.iterations ? left().work : left().seconds * speed;
      if (!(ahead > 0)) return true;
      // A population does more with ample work, and only it exchanges groups.
      const Plan best = scaled_.to_stages(monitor_.best_plan());
      if (ahead > worthwhile || has_groups(scaled_, geometry, best)) return false;
      if (work * kLadderGrowth > kEarlyShare * ahead) break;
    }
    climb(kEndless);
    return true;
  }

 private:
  // A run of counted work must not look at the clock.
  Quota left() const {
    if (!allowance_.iterations) return {kEndless, monitor_.deadline() - monitor_.elapsed()};
    return {*allowance_.iterations * allowance_.iteration_work - anneal_.work, kEndless};
  }

  void climb(double work) {
    const double end = anneal_.work + work;
    double shares = 0;
    for (const Rung& rung : rungs_) shares += rung.share;
    Plan plan = monitor_.best_plan();
    for (size_t at = 0; at < rungs_.size() && !monitor_.stopped(); shares -= rungs_[at++].share) {
      // The last rung is cool enough to refine a better plan, such as the caller's start.
      if (at + 1 == rungs_.size()) plan = monitor_.best_plan();
      const Quota rest{std::min(left().work, end - anneal_.work), left().seconds};
      plan = anneal_.run(lists_[at], plan, rungs_[at], rest.times(rungs_[at].share / shares));
    }
  }

  const ScaledModel<float>& scaled_;
  ListAnneal& anneal_;
  Monitor& monitor_;
  const Allowance allowance_;
  std::vector<Rung> rungs_;
  std::vector<FlowLists> lists_;  // by rung
};

}  // namespace

ListOutcome search_on_lists(Monitor& monitor, uint64_t seed, Allowance allowance,
                            std::optional<Cost> bound) {
  const Model& model = monitor.model();
  if (model.departments < kLeastForLists || !monitor.recipes().uses("lists")) return {};
  const ScaledModel<float> scaled(model, periods_that_can_change(model));
  if (!FlowLists::suits(scaled) || monitor.stopped()) return {};
  allowance.iteration_work = WorkCosts(scaled, scaled.all_stages()).scan;

  Random random(seed, ~uint64_t(2));
  const Geometry geometry(model);
  Nearest nearest = find_nearest(geometry, scaled.locations, monitor, random);
  if (nearest.empty()) return {};
  const TemperatureRange range = list_temperatures(scaled, nearest, random);
  const int walkers = allowance.iterations ? kCountedWalkers : allowance.threads;
  ListAnneal anneal{monitor,           std::move(nearest),       range, walkers,
                    allowance.threads, allowance.iteration_work, random};
  const bool is_final = Ladders(scaled, anneal, allowance).run(geometry, bound);
  return {anneal.work / allowance.iteration_work, is_final};
}

}  // namespace dflpb
