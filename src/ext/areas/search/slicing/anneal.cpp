#include "areas/search/slicing/anneal.hpp"

#include "areas/search/slicing/stage.hpp"
#include "base/check.hpp"

namespace dflpb::areas {

using namespace settings;

namespace {

class Annealer {
 public:
  Annealer(const Context& context, const TreeLeaves& leaves, Random& random, Effort& effort)
      : context_(context),
        model_(context.model),
        leaves_(leaves),
        random_(random),
        effort_(effort),
        stages_(int(leaves.stages.size())),
        leaf_count_(leaves.count(context)),
        state_(stages_),
        legs_(context, leaves),
        trial_(leaf_count_),
        today_(today_in_lanes(context, leaves)),
        before_(leaf_count_),
        spends_(stages_),
        runs_(stages_),
        shape_price_(kTreeShapePrice / stages_),
        budget_price_(1) {
    for (const Span span : leaves.stages) stage_.emplace_back(context, leaves, span);
    for (int s = 1; s < stages_; ++s) {
      state_[s].is_alike =
          stage_[s].area == stage_[s - 1].area && stage_[s].rules == stage_[s - 1].rules;
    }
  }

  std::vector<Tree> run(std::vector<Tree> trees, Heat heat, double work) {
    for (int s = 0; s < stages_; ++s) set_tree(s, trees[s]);
    best_ = std::move(trees);
    const double scale = portable_power(context_.unevenness, kTreeUneven);
    const double lax =
        kTreeLax * portable_power(std::max(heat.first / kTreeHot, 1.0), kLaxerIfWarm);
    const Schedule schedule(effort_, work);
    for (int round = 0; !schedule.over(); ++round) {
      if (round % kRoundsPerRecount == 0) recount(), keep_if_best();
      temperature_ = float(schedule.between(heat.first, heat.last) * scale);
      for (int k = 0; k < kTrialsPerRound; ++k) {
        stages_ > 1 && chance(random_, kTreeCopy * context_.uses(ChangeKind::kSliceCopy))
            ? copy_a_neighbour()
            : try_changes();
      }
      const double passes = lax * leaf_count_ * stages_ * (kTreeLaxUntil - schedule.progress());
      const bool is_urgent = passes <= 0 && !was_shaped_ && context_.is_full();
      const double step = is_urgent ? kTreeUrgentStep : kTreePriceStep;
      shape_price_.steer(is_shaped() || misshape_ < passes, kTreeShaped, step);
      budget_price_.steer(overspend_ <= 0, kWithinBudget, kTreePriceStep);
    }
    return best_;
  }

 private:
  struct State {
    Slicing slicing;
    float spend = 0;
    bool is_alike = false;  // has the areas and rules of the stage before
    bool is_same = false;   // and the same tree too
  };

  // Stages that share one slicing, and so are costed once.
  struct Run {
    Span stages;
    Draft draft;
  };

  const Slicing& slicing(int s) const { return state_[s].slicing; }
  bool has_spends() const { return stages_ > 1 || !today_.empty(); }
  bool is_shaped() const { return misshape_ < kLeastMisshape / 2; }

  double value() const {
    return handling_ + spend_ + shape_price_.value() * misshape_ +
           budget_price_.value() * overspend_;
  }

  void set_tree(int s, const Tree& tree) {
    Slicing& slicing = state_[s].slicing;
    slicing.tree = tree;
    slicing.area.resize(tree.nodes());
    slicing.cell.assign(tree.nodes(), cell_of<float>(leaves_.box, model_.length()));
    divide(tree, 0, stage_[s].area.data(), slicing.area.data(), slicing.cell.data());
  }

  void mark_if_same(int s) {
    state_[s].is_same = state_[s].is_alike && slicing(s).tree == slicing(s - 1).tree;
  }

  Span run_from(int s, int last) const {
    Span run{s, s};
    while (run.last < last && state_[run.last + 1].is_same) ++run.last;
    return run;
  }

  // Costs the trial in a run of stages, and adds that to the sums.
  void add_costs(Span run, Lanes& handling, Lanes& misshape) {
    const Slicing& own = slicing(run.first);
    DFLPB_KERNEL(cut_cells)(own, stage_[run.first].rules, trial_);
    const float stages = float(run.length());
    for (float& pull : trial_.handling.lane) pull *= stages;
    const int legs =
        DFLPB_KERNEL(add_handling)(own, legs_.of(run, effort_), model_.distance, trial_);
    for (int k = 0; k < kLanes; ++k) {
      handling[k] += trial_.handling[k];
      misshape[k] += trial_.misshape[k] * stages;
    }
    const int scope = trial_.draft.scope;
    effort_.add(kTrialWork + kNodeWork * (own.tree.end(scope) - scope) + kLaneLegWork * legs +
                kNodeWork * double(stage_[run.first].rules.gaps.size()));
  }

  // What is spent at the start of stage s, from `before_` to the trial's rectangles.
  Lanes spend_into(int s) {
    effort_.add(kSpendWork * leaf_count_);
    if (s == 0 && today_.empty()) return {};
    return DFLPB_KERNEL(spend_between)((s ? before_ : today_).data(), trial_.rect.data(),
                                       stage_[s].move_costs, model_.distance);
  }

  // Costs the trees afresh, which also clears the rounding that the running totals gather.
  void recount() {
    Lanes handling{}, misshape{};
    trial_.draft = {};
    for (int s = 1; s < stages_; ++s) mark_if_same(s);
    for (State& state : state_) state.spend = 0;
    for (int s = 0; s < stages_;) {
      const Span run = run_from(s, stages_ - 1);
      add_costs(run, handling, misshape);
      state_[s].spend = spend_into(s)[0];
      before_.swap(trial_.rect);
      s = run.last + 1;
    }
    handling_ = handling[0], misshape_ = misshape[0];
    sum_spends();
  }

  void sum_spends() {
    float sum = 0;
    spend_ = overspend_ = 0;
    for (int s = 0; s < stages_; ++s) {
      sum = state_[s].spend + (model_.carry_over ? sum : 0);
      spend_ += stage_[s].weight * state_[s].spend;
      overspend_ = std::max(overspend_, sum - stage_[s].limit);
    }
  }

  void keep_if_best() {
    was_shaped_ |= is_shaped();
    const std::pair<double, double> rank{overspend_ + (is_shaped() ? 0 : misshape_),
                                         handling_ + spend_};
    if (!(rank < best_rank_)) return;
    best_rank_ = rank;
    for (int s = 0; s < stages_; ++s) best_[s] = slicing(s).tree;
  }

  Span draw_stages() {
    if (stages_ == 1) return {0, 0};
    const int one = random_.below(stages_), other = random_.below(stages_);
    const uint64_t bits = random_.next();
    return {bits & 1 ? 0 : std::min(one, other), bits & 2 ? stages_ - 1 : std::max(one, other)};
  }

  void copy_a_neighbour() {
    const Span span = draw_stages();
    const int source = random_.below(2) ? span.first - 1 : span.last + 1;
    if (source < 0 || source == stages_) return;
    const double limit = value() + temperature_ * draw_threshold(random_.next());
    std::vector<Tree> former;
    for (int s = span.first; s <= span.last; ++s) {
      former.push_back(slicing(s).tree);
      set_tree(s, slicing(source).tree);
    }
    recount();
    if (value() < limit) return keep_if_best();
    for (int s = span.first; s <= span.last; ++s) set_tree(s, former[s - span.first]);
    recount();
  }

  // Returns how many runs the span has.
  int draft_runs(Span span) {
    int runs = 0;
    for (int s = span.first; s <= span.last; s = runs_[runs++].stages.last + 1) {
      runs_[runs].stages = run_from(s, span.last);
    }
    Run& lead = runs_[runs > 1 ? random_.below(runs) : 0];
    const Tree& tree = slicing(lead.stages.first).tree;
    const bool is_paid = span.length() < stages_ || !today_.empty();
    lead.draft.draw(context_, tree, chance(random_, is_paid ? kTreeLocalIfPaid : kTreeLocal),
                    random_, thresholds_);
    for (int k = 0; k < runs; ++k) {
      Run& run = runs_[k];
      const Tree& own = slicing(run.stages.first).tree;
      if (&run != &lead) run.draft.carry(lead.draft, tree, own), effort_.add(kCarryWork);
      if (2 * (own.end(run.draft.scope) - run.draft.scope) > own.nodes()) run.draft.scope = 0;
    }
    return runs;
  }

  // Leaves each stage's spend in `spends_`.
  void cost_runs(Span span, int runs, Lanes& handling, Lanes& misshape) {
    for (int s = 0; s < stages_; ++s) spends_[s].fill(state_[s].spend);
    if (span.first) DFLPB_KERNEL(spread_cells)(slicing(span.first - 1), 0, 0, before_.data());
    for (int k = 0; k < runs; ++k) {
      const auto& [stages, draft] = runs_[k];
      trial_.draft = draft;
      add_costs(stages, handling, misshape);
      if (!has_spends()) continue;
      const Slicing& own = slicing(stages.first);
      DFLPB_KERNEL(spread_cells)(own, draft.scope, own.tree.end(draft.scope), trial_.rect.data());
      spends_[stages.first] = spend_into(stages.first);
      before_.swap(trial_.rect);
    }
    if (span.last + 1 == stages_) return;
    DFLPB_KERNEL(spread_cells)(slicing(span.last + 1), 0, 0, trial_.rect.data());
    spends_[span.last + 1] = spend_into(span.last + 1);
  }

  void add_spends(Lanes& value) const {
    Lanes sum{}, over{};
    const float kept = model_.carry_over, price = float(budget_price_.value());
    for (int s = 0; s < stages_; ++s) {
      const float weight = stage_[s].weight, limit = stage_[s].limit;
      for (int k = 0; k < kLanes; ++k) {
        sum[k] = kept * sum[k] + spends_[s][k];
        value[k] += weight * spends_[s][k];
        over[k] = std::max(over[k], sum[k] - limit);
      }
    }
    for (int k = 0; k < kLanes; ++k) value[k] += price * over[k];
  }

  // 0 for no change.
  int choose_lane(const Lanes& handling, const Lanes& misshape) const {
    Lanes value = handling;
    const float shape_price = float(shape_price_.value());
    for (int k = 0; k < kLanes; ++k) value[k] += shape_price * misshape[k];
    if (has_spends()) add_spends(value);
    int chosen = 0;
    float least = 0;
    for (int k = 1; k < kLanes; ++k) {
      const float rise = value[k] - value[0], score = rise - temperature_ * thresholds_[k];
      const int counts =
          int(std::abs(rise) >= float(kIdleRise)) | int(thresholds_[k] >= float(kIdleThreshold));
      if (int(score < least) & counts) least = score, chosen = k;
    }
    return chosen;
  }

  void try_changes() {
    const Span span = draw_stages();
    const int runs = draft_runs(span);
    Lanes handling{}, misshape{};
    cost_runs(span, runs, handling, misshape);
    const int lane = choose_lane(handling, misshape);
    if (!lane) return;
    for (int k = 0; k < runs; ++k) apply(runs_[k], lane);
    handling_ += handling[lane] - handling[0];
    misshape_ += misshape[lane] - misshape[0];
    for (int s = 0; s < stages_; ++s) state_[s].spend = spends_[s][lane];
    for (int s = std::max(span.first, 1); s <= span.last + 1 && s < stages_; ++s) mark_if_same(s);
    sum_spends();
    DFLPB_ASSERT(handling_is_true());
    keep_if_best();
  }

  void apply(const Run& run, int lane) {
    const int first = run.stages.first, mover = run.draft.mover;
    Slicing& own = state_[first].slicing;
    const Change& change = run.draft.change[lane];
    const int scope = own.tree.join(own.tree.parent(mover), change.target);
    own.tree.apply(scope, mover, change, scratch_);
    divide(own.tree, scope, stage_[first].area.data(), own.area.data(), own.cell.data());
    for (int s = first + 1; s <= run.stages.last; ++s) state_[s].slicing = own;
    effort_.add(kApplyWork + kApplyNodeWork * (own.tree.end(scope) - scope));
  }

  // Whether the changes predicted so far add up to the handling of the trees, costed afresh.
  bool handling_is_true() const {
    Effort unpaid = effort_;
    Annealer fresh(context_, leaves_, random_, unpaid);
    for (int s = 0; s < stages_; ++s) fresh.set_tree(s, slicing(s).tree);
    fresh.recount();
    const double scale =
        context_.departments * model_.length() / context_.side + std::abs(handling_);
    return std::abs(fresh.handling_ - handling_) <= 1e-4 * scale;
  }

  const Context& context_;
  const Model& model_;
  const TreeLeaves& leaves_;
  Random& random_;
  Effort& effort_;
  const int stages_, leaf_count_;
  std::vector<Stage> stage_;
  std::vector<State> state_;
  LegTable legs_;

  Trial trial_;
  std::vector<LaneRect> today_, before_;
  std::vector<Lanes> spends_;  // [stage]
  std::vector<Run> runs_;
  Lanes thresholds_{};
  std::vector<int> scratch_;

  float temperature_ = 0;
  Price shape_price_, budget_price_;
  double handling_ = 0, misshape_ = 0;
  float spend_ = 0, overspend_ = 0;
  bool was_shaped_ = false;
  std::vector<Tree> best_;
  std::pair<double, double> best_rank_{kInfinity, kInfinity};
};

}  // namespace

void anneal_trees(const Context& context, Sliced& sliced, Heat heat, double work, Random& random,
                  Effort& effort) {
  if (sliced.leaves.count(context) == 1) return;
  sliced.trees = Annealer(context, sliced.leaves, random, effort).run(sliced.trees, heat, work);
}

}  // namespace dflpb::areas
