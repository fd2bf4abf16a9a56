#include "areas/search/evolve/job.hpp"

#include "areas/model/evaluate.hpp"
#include "areas/model/rules.hpp"
#include "areas/search/jostling/jostle.hpp"
#include "areas/search/packing/jigsaw.hpp"
#include "areas/search/packing/mend.hpp"
#include "areas/search/packing/repack.hpp"
#include "areas/search/shaping/hop.hpp"
#include "areas/search/shaping/polish.hpp"
#include "areas/search/slicing/anneal.hpp"
#include "areas/search/slicing/retrace.hpp"

namespace dflpb::areas {

using namespace settings;

namespace {

// Gives whoever is lifted, or stands where it may not, a rectangle in its regions.
void drop_anywhere(const Context& context, Plan& plan, Random& random) {
  const Model& model = context.model;
  for (int i = 0; i < context.departments; ++i) {
    for (int t = 0; t < context.periods; ++t) {
      Rect& rect = plan[model.at(t, i)];
      if (!model.present(t, i) || may_stand(model, t, i, rect)) continue;
      const Span life = context.life(t, i);
      const Shape shape = context.shape(i, life);
      const Rect* before = model.layout_before(plan.data(), t);
      if (t > life.first) {
        rect = before[i];
        continue;
      }
      Rect like = rect.empty() && before ? before[i] : rect;
      if (like.empty()) {
        like = Rect::around({}, {context.side, context.side});
        for (int axis = 0; axis < 2; ++axis)
          like.corner[axis] +=
              shape.bounds.corner[axis] + shape.bounds.size[axis] * random.uniform();
      }
      rect = shape.fixed ? shape.bounds : shape.place(like.centre(), shape.size_like(like.size));
    }
  }
}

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
      case Recipe::kStage:
        slice();
        break;
      case Recipe::kReslice:
        reslice();
        break;
      case Recipe::kRepack:
        if (job_.parent_cost == kInfinity && model_.initial.empty()) tile();
        repack_and_polish(job_.parent, job_.heat);
        break;
      case Recipe::kJostle:
        jostle_and_finish();
        break;
      case Recipe::kHop:
        hop_in_windows(job_.parent, job_.parent_cost, job_.heat);
        break;
      case Recipe::kTile:
        tile();
        break;
      case Recipe::kMend:
        make_feasible(job_.parent, job_.work);
        break;
      case Recipe::kSqueeze:
        squeeze();
        break;
      case Recipe::kJigsaw:
        jigsaw();
    }
    outcome_.work = effort_.done();
    return std::move(outcome_);
  }

 private:
  double work_left() const { return std::max(job_.work - effort_.done(), 0.0); }
  bool has_plan() const { return outcome_.cost < kInfinity; }

  // Returns whether it is feasible, and the job's best so far.
  bool keep(const Plan& plan) {
    effort_.add(double(plan.size()) * (kCostWork + kCheckWork * context_.departments));
    if (!is_feasible(model_, plan.data())) return false;
    const double cost = evaluate(model_, plan.data());
    if (!(cost < outcome_.cost)) return false;
    outcome_.plan = plan, outcome_.cost = cost;
    return true;
  }

  bool make_feasible(Plan plan, double work) {
    if (has_plan() || keep(plan)) return true;
    if (!mend(context_, plan, work, random_, effort_) || !keep(plan))
      outcome_.plan = std::move(plan);
    return has_plan();
  }

  Point draw_focus(const Plan& plan) { return plan[random_.below(int(plan.size()))].centre(); }

  // How many blocks a polish may free, for its work to be a small part of the job's.
  int most_polished() const {
    return std::clamp(int(portable_power(job_.work * kPolishShare / kPolishWork, 1.0 / 3)),
                      kFewestPolished, kMostPolished);
  }

  Plan polish_some(Plan plan) {
    if (context_.is_rigidly_full()) return plan;
    Arrangement arrangement(context_, plan, most_polished(), draw_focus(plan));
    polish(arrangement, effort_);
    arrangement.write_to(plan);
    keep(plan);
    return plan;
  }

  Hopping draw_hopping(double heat) {
    const double softness = portable_power(kHopSoftnessRange, -random_.uniform());
    return {
        {std::max(kHopHot * heat, kHopCold), kHopCold}, kHopSoft * softness, kHopHard * softness};
  }

  // Where the blocks do not fit as the springs leave them, harder springs try again.
  void hop_and_polish(Arrangement& arrangement, Hopping hopping, double work) {
    for (int tries = 0; tries < kHopTries && !effort_.stopped(); ++tries) {
      hop(arrangement, hopping, work, random_, effort_);
      if (polish(arrangement, effort_)) return;
      hopping.heat.first = hopping.heat.last, hopping.first_softness = hopping.last_softness;
      hopping.last_softness /= kHopHarder;
      work *= kHopRetryWork;
    }
  }

  void tile() {
    make_feasible(plan_from(context_, draw_tiling(context_, random_)), job_.work * kMendShare);
  }

  void slice() {
    Sliced sliced = draw_tiling(context_, random_);
    const double work = job_.work * share_of_trees();
    const int first = context_.first_free_period;
    const double at_first = job_.recipe == Recipe::kStage ? kTreeStatic : 1;
    anneal_trees(context_, sliced, founding_heat(), work * at_first, random_, effort_);
    if (at_first < 1) {
      split_stages(context_, sliced, random_);
      anneal_trees(context_, sliced, staged_heat(kTreeStaged), work * (1 - at_first), random_,
                   effort_);
    }
    Plan plan = plan_from(context_, sliced);
    std::copy_n(job_.parent.begin(), model_.at(first, 0), plan.begin());
    finish(std::move(plan));
  }

  void reslice() {
    Sliced sliced = retrace(context_, job_.parent, random_);
    split_stages(context_, sliced, random_);
    anneal_trees(context_, sliced, staged_heat(job_.heat), job_.work * share_of_trees(), random_,
                 effort_);
    finish(plan_from(context_, sliced));
  }

  // Each attempt that the polish cannot clear is mended, in case none can be.
  void jostle_and_finish() {
    Plan plan = job_.parent;
    drop_anywhere(context_, plan, random_);
    Plan nearest = plan;
    const auto clear = [&](Plan& tried) {
      nearest = tried = polish_some(tried);
      if (is_feasible(model_, tried.data())) return true;
      if (mend(context_, nearest, job_.work * kMendAfterJostling, random_, effort_, kMendCare))
        keep(nearest);
      return false;
    };
    jostle(context_, plan, 1 - job_.heat, job_.work * kJostleShare, random_, effort_, clear);
    repack_and_polish(nearest, kPackAfterJostling,
                      context_.has_moves() ? kPackShareAfterJostling : 0);
    if (has_plan()) hop_in_windows(outcome_.plan, outcome_.cost, kHopAfterJostling);
  }

  double share_of_trees() const {
    return context_.is_full() ? (context_.has_moves() ? kTreeShareIfFull : 1) : kTreeShare;
  }

  // Where flows are uneven, groups form early, and the more there are, the earlier they jam.
  Heat founding_heat() const {
    const double warmer = std::clamp(
        context_.departments / kTreeFew * std::min(context_.unevenness, 1.0), 1.0, kTreeWarmest);
    return {kTreeHot * warmer, kTreeCold * std::sqrt(warmer)};
  }

  // A change in one period is smaller than one in all, so it freezes later.
  Heat staged_heat(double heat) {
    const double scale = portable_power(context_.periods, -random_.uniform());
    return {kTreeHot * heat * scale, kTreeCold / context_.periods};
  }

  // Makes the most of the trees' plan, which may break rules.
  void finish(Plan plan) {
    keep(plan);
    if (context_.is_full()) {
      if (!has_plan() || chance(random_, kPolishIfFull)) polish_some(plan);
    } else {
      const double work = work_left() * (context_.has_moves() ? kHopShare : 1);
      Arrangement arrangement(context_, plan, int(plan.size()), {});
      Hopping hopping = draw_hopping(kHopAfterTrees);
      if (arrangement.free <= most_polished()) {
        hop_and_polish(arrangement, hopping, work);
      } else if (!has_plan() && arrangement.free <= kMostSprings) {
        hopping.last_softness = kHopMargin / kMarginInSoftness, hopping.margin = kHopMargin;
        hop(arrangement, hopping, work, random_, effort_);
      }
      arrangement.write_to(plan);
      keep(plan);
    }
    if (!has_plan() || work_left() > job_.work * kLeastShare)
      repack_and_polish(plan, kPackAfterTrees);
  }

  void repack_and_polish(const Plan& plan, double heat, double share = 1 - kPolishShare) {
    if (!make_feasible(plan, job_.work * kMendShare)) return;
    const double scale = portable_power(context_.periods, -kPackScale * random_.uniform()) *
                         context_.unevenness * portable_power(kTwinHeat, context_.twins);
    const Heat range{kPackHot * heat * scale, kPackHot * heat * scale / kPackCooling};
    const double work = std::max(work_left() * share, job_.work * kLeastShare);
    keep(repack(context_, outcome_.plan, range, work, random_, effort_));
    polish_some(outcome_.plan);
  }

  void hop_in_windows(Plan now, double cost, double heat) {
    do {
      Plan plan = now;
      effort_.add(kCostWork * double(plan.size()));
      Arrangement arrangement(context_, plan, kMostHopped, draw_focus(plan));
      const double window = kWindowWork * arrangement.free * arrangement.free * random_.uniform();
      const bool is_whole = arrangement.free == arrangement.movable;
      hop_and_polish(arrangement, draw_hopping(heat),
                     is_whole ? work_left() : std::min(window, work_left()));
      arrangement.write_to(plan);
      if (keep(plan) && outcome_.cost < cost) now = std::move(plan);
    } while (work_left() > job_.work * kLeastShare && !effort_.stopped());
  }

  // Hops with the flows all but cut, so that only the overlaps count.
  void squeeze() {
    Plan plan = job_.parent;
    drop_anywhere(context_, plan, random_);
    Arrangement arrangement(context_, plan, most_polished(), draw_focus(plan));
    const double heat = kSqueezeHeat * portable_power(kSqueezeHeatRange, random_.uniform());
    const Hopping hopping{{heat, kSqueezeCold}, kSqueezeSoftness, kSqueezeSoftness, kSqueezePull};
    hop(arrangement, hopping, job_.work * kSqueezeShare, random_, effort_);
    polish(arrangement, effort_);
    arrangement.write_to(plan);
    make_feasible(plan, work_left());
  }

  void jigsaw() {
    Plan plan = piece_together(context_, job_.work * kPieceShare, random_, effort_);
    make_feasible(std::move(plan), job_.work * (1 - kPieceShare));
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
