#include "areas/search/evolve/job.hpp"

#include "areas/model/evaluate.hpp"
#include "areas/model/rules.hpp"
#include "areas/search/packing/repack.hpp"
#include "areas/search/settings.hpp"
#include "areas/search/shaping/hop.hpp"
#include "areas/search/shaping/polish.hpp"
#include "areas/search/slicing/anneal.hpp"
#include "areas/search/slicing/retrace.hpp"

namespace dflpb::areas {

using namespace settings;

namespace {

class Runner {
 public:
  Runner(const Context& context, const Job& job, uint64_t seed, BaseMonitor& monitor)
      : context_(context),
        model_(context.model),
        job_(job),
        random_(seed, job.number + 1),
        effort_(monitor) {}

  Outcome run() {
    switch (job_.recipe) {
      case Recipe::kSlice:
        slice();
        break;
      case Recipe::kReslice:
        reslice();
        break;
      case Recipe::kRepack:
        repack_and_polish(job_.parent, job_.heat);
        break;
      case Recipe::kHop:
      case Recipe::kRestay:
        hop_in_windows();
        break;
      case Recipe::kMend:
        if (Plan plan = job_.parent; make_feasible(plan, job_.work)) keep(plan);
    }
    outcome_.work = effort_.done();
    return std::move(outcome_);
  }

 private:
  double work_left() const { return job_.work - effort_.done(); }

  // Infinite if the plan is not feasible.
  double cost_of(const Plan& plan) {
    effort_.add(kCheckWork * double(plan.size()) * (context_.departments + 10));
    return is_feasible(model_, plan.data()) ? evaluate(model_, plan.data()) : kInfinity;
  }

  // Returns whether it is the job's best so far.
  bool keep(const Plan& plan) {
    const double cost = cost_of(plan);
    if (!(cost < outcome_.cost)) return false;
    outcome_.plan = plan, outcome_.cost = cost;
    return true;
  }

  bool has_plan() const { return outcome_.cost < kInfinity; }

  bool make_feasible(Plan& plan, double work) {
    if (cost_of(plan) < kInfinity || mend(context_, plan, work, random_, effort_)) return true;
    if (!has_plan()) outcome_.plan = plan;
    return false;
  }

  Point draw_focus(const Plan& plan) { return plan[random_.below(int(plan.size()))].centre(); }

  void polish_best() {
    if (context_.is_rigidly_full() || !has_plan()) return;
    int free = 0;
    for (bool done = false; !done && !effort_.stopped();) {
      Plan plan = outcome_.plan;
      Arrangement arrangement(context_, plan, kMostPolished, draw_focus(plan));
      polish(arrangement, effort_);
      arrangement.write_to(plan);
      keep(plan);
      free += arrangement.free;
      done = free >= arrangement.movable || work_left() < 0;
    }
  }

  // Where the blocks do not fit as the springs leave them, harder springs try again.
  bool hop_and_polish(Plan& plan, int most, Point focus, Hopping hopping, double work) {
    Arrangement arrangement(context_, plan, most, focus);
    bool fits = false;
    for (int tries = 0; tries < kHopTries && !fits && !effort_.stopped(); ++tries) {
      hop(arrangement, hopping, work, random_, effort_);
      fits = polish(arrangement, effort_);
      hopping.warmth = 0, hopping.first_softness = hopping.last_softness;
      hopping.last_softness /= kHopHarder;
      work *= kHopRetryWork;
    }
    arrangement.write_to(plan);
    return fits;
  }

  Hopping draw_hopping(double warmth) {
    const double softness = portable_power(kHopSoftnessRange, -random_.uniform());
    return {warmth, kHopSoft * softness, kHopHard * softness};
  }

  void slice() {
    Sliced sliced{draw_stock(context_, random_), {}};
    const double work = job_.work * share_of_trees();
    const int first = context_.first_free_period;
    const bool has_stages = context_.periods > 1 && first == 0;
    anneal_trees(context_, sliced, {kTreeHot, kTreeCold}, work * (has_stages ? kTreeStatic : 1),
                 random_, effort_);
    if (has_stages) {
      split_stages(context_, sliced, random_);
      const double heat =
          kTreeHot * portable_power(context_.periods, -random_.uniform()) * kTreeStaged;
      anneal_trees(context_, sliced, {heat, kTreeCold / context_.periods}, work * (1 - kTreeStatic),
                   random_, effort_);
    }
    Plan plan = plan_from(context_, sliced);
    std::copy_n(job_.parent.begin(), model_.at(first, 0), plan.begin());
    finish(std::move(plan));
  }

  void reslice() {
    Sliced sliced = retrace(context_, job_.parent, random_);
    split_stages(context_, sliced, random_);
    const double scale = portable_power(context_.periods, -random_.uniform());
    anneal_trees(context_, sliced, {kTreeHot * job_.heat * scale, kTreeCold / context_.periods},
                 job_.work * share_of_trees(), random_, effort_);
    finish(plan_from(context_, sliced));
  }

  double share_of_trees() const { return context_.is_full() ? 1 : kTreeShare; }

  // Makes the most of the trees' plan, which may break rules.
  void finish(Plan plan) {
    keep(plan);
    if (!context_.is_full()) {
      const double work = std::max(work_left(), 0.0) * (context_.has_moves() ? kHopShare : 1);
      hop_and_polish(plan, kMostHoppedAtOnce, draw_focus(plan), draw_hopping(kHopAfterTrees), work);
      keep(plan);
    } else if (!context_.is_rigidly_full()) {
      Arrangement arrangement(context_, plan, kMostHoppedAtOnce, draw_focus(plan));
      polish(arrangement, effort_);
      arrangement.write_to(plan);
      keep(plan);
    }
    if (has_plan()) plan = outcome_.plan;
    if (!has_plan() || (context_.has_moves() && !context_.is_full()))
      repack_and_polish(std::move(plan), kPackAfterTrees);
  }

  void repack_and_polish(Plan plan, double heat) {
    if (!make_feasible(plan, job_.work * kMendShare)) return;
    const double scale = portable_power(context_.periods, -kPackScale * random_.uniform());
    const Heat range{kPackHot * heat * scale, kPackCold * scale};
    keep(repack(context_, plan, range, std::max(work_left(), job_.work * kLeastPackShare), random_,
                effort_));
    polish_best();
  }

  // Someone near the focus gets a stay of its own to be shaped, or takes the place that it has
  // before or after. The springs then make room.
  void restay(Plan& plan, Point& focus) {
    const int t = random_.below(context_.periods);
    int i = random_.below(context_.departments);
    focus = plan[model_.at(t, i)].centre();
    do {
      const Span stay = context_.stay(plan, t, i), life = context_.life(t, i);
      Rect rect = plan[model_.at(t, i)];
      Span span = stay;
      const Rect* before = model_.layout_before(plan.data(), stay.first);
      const int dice = random_.below(3);
      if (rect.empty() || !model_.pin[i].empty()) {
      } else if (dice == 0 && before && before[i] != rect &&
                 (stay.first > life.first ||
                  (stay.first == 0 && context_.is_today(t, i, before[i])))) {
        rect = before[i];
        if (random_.below(2)) span.last = t;
      } else if (dice == 1 && stay.last < life.last) {
        rect = plan[model_.at(stay.last + 1, i)];
        if (random_.below(2)) span.first = t;
      } else {
        rect.corner[0] += 4 * model_.slack();
        span.first = t;
      }
      for (int u = span.first; u <= span.last; ++u) plan[model_.at(u, i)] = rect;
      const int was = i;
      double least = kInfinity;
      for (int tries = 1 + context_.departments / 3; tries > 0; --tries) {
        const int k = random_.below(context_.departments);
        const double distance = model_.distance(focus, plan[model_.at(t, k)].centre());
        if (k != was && distance < least) least = distance, i = k;
      }
    } while (chance(random_, kRestayMore));
  }

  void hop_in_windows() {
    Plan now = job_.parent;
    double cost = job_.parent_cost;
    do {
      Plan plan = now;
      Point focus = draw_focus(plan);
      double work = job_.work;
      int most = kMostHopped;
      if (job_.recipe == Recipe::kRestay) {
        restay(plan, focus);
        effort_.add(kCheckWork * 10 * double(plan.size()));
        if (!context_.by_way && overspend(model_, plan.data()) > 0) continue;
        most = kMostRestayed, work = kRestayWork * random_.uniform();
      } else if (Arrangement(context_, plan, most, focus).movable > most) {
        most = int(most * (0.3 + 0.7 * random_.uniform()));
        work = kWindowWork * most * most;
      }
      hop_and_polish(plan, most, focus, draw_hopping(job_.heat), std::min(work, work_left()));
      if (keep(plan) && outcome_.cost < cost) now = std::move(plan), cost = outcome_.cost;
    } while (work_left() > 0 && !effort_.stopped());
  }

  const Context& context_;
  const Model& model_;
  const Job& job_;
  Random random_;
  Effort effort_;
  Outcome outcome_;
};

}  // namespace

Outcome run_job(const Context& context, const Job& job, uint64_t seed, BaseMonitor& monitor) {
  return Runner(context, job, seed, monitor).run();
}

}  // namespace dflpb::areas
