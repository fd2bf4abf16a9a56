#include "areas/search/slicing/anneal.hpp"

#include <numeric>

#include "areas/search/settings.hpp"
#include "areas/search/slicing/trial.hpp"
#include "base/check.hpp"

namespace dflpb::areas {

using namespace settings;

namespace {

// Halves the leaves' area along the longer side of each cell, in their order.
void grow(const int* leaves, int count, const std::vector<float>& areas, Point size,
          std::vector<int>& items) {
  if (count == 1) return items.push_back(*leaves);
  const int axis = size[1] > size[0];
  double low = areas[*leaves], total = 0;
  for (int k = 0; k < count; ++k) total += areas[leaves[k]];
  int half = 1;
  while (half < count - 1 && 2 * low + areas[leaves[half]] < total) low += areas[leaves[half++]];
  Point below = size, above = size;
  below[axis] *= low / total, above[axis] -= below[axis];
  items.push_back(Tree::cut_along(axis));
  grow(leaves, half, areas, below, items);
  grow(leaves + half, count - half, areas, above, items);
}

class Annealer {
 public:
  Annealer(const Context& context, const Stock& stock, Random& random, Effort& effort)
      : context_(context),
        model_(context.model),
        stock_(stock),
        random_(random),
        effort_(effort),
        unit_(model_.length()),
        cost_unit_(context.pull * context.side),
        stages_(int(stock.stages.size())),
        leaves_(stock.leaves(context)),
        links_(stages_ * stages_),
        trial_(leaves_),
        before_(leaves_),
        spends_(stages_),
        drafts_(stages_),
        shape_price_((stock.is_rough ? kTreeRoughPrice : kTreeShapePrice) / stages_,
                     kTreePriceStep),
        budget_price_(1, kTreePriceStep) {
    for (const Span span : stock.stages) stage_.push_back(make_stage(span));
    for (int s = 1; s < stages_; ++s)
      stage_[s].has_same_areas = stage_[s].area == stage_[s - 1].area;
    if (!model_.initial.empty()) {
      today_.resize(leaves_);
      for (int i = 0; i < context.departments; ++i) {
        for (int axis = 0; axis < 2; ++axis) {
          std::fill_n(today_[i].centre[axis].lane, kLanes, model_.initial[i].middle(axis) / unit_);
          std::fill_n(today_[i].size[axis].lane, kLanes, model_.initial[i].size[axis] / unit_);
        }
      }
    }
  }

  std::vector<Tree> run(std::vector<Tree> trees, Heat heat, double work) {
    if (trees.empty()) trees.assign(stages_, tiling());
    if (leaves_ == 1) return trees;
    for (int s = 0; s < stages_; ++s) set_tree(s, trees[s]);
    best_ = std::move(trees);
    if (work == 0) return best_;
    const double scale = portable_power(context_.unevenness, kTreeUneven);
    const Schedule schedule(effort_, work);
    for (int round = 0; !schedule.over(); ++round) {
      if (round % 16 == 0) recount(), keep_if_best();
      temperature_ = float(schedule.between(heat.first, heat.last) * scale);
      for (int k = 0; k < 8; ++k) {
        stages_ > 1 && chance(random_, kTreeCopy) ? copy_a_neighbour() : try_changes();
      }
      if (!stock_.is_rough)
        shape_price_.steer(is_shaped() || misshape_ < kTreeLax * leaves_ * stages_ *
                                                          (kTreeLaxUntil - schedule.progress()),
                           kTreeShaped);
      budget_price_.steer(overspend_ <= 0, kTreeWithin);
    }
    return best_;
  }

 private:
  struct Stage {
    Span span;
    std::vector<float> area;  // [leaf]
    std::vector<Wish> wishes;
    MoveCosts move_costs;
    float weight = 0, limit = 0;
    bool has_same_areas = false;  // as the stage before
    bool is_same = false;         // and the same tree too
    Slicing slicing;
    float spend = 0;
  };

  // One trial's changes, as they fall in the tree of a run of stages.
  struct Draft {
    Span stages;
    int scope, mover;
    std::array<Change, kLanes> change;
  };

  Stage make_stage(Span span) const {
    Stage stage;
    stage.span = span;
    for (const double area : leaf_areas(context_, stock_, span)) {
      stage.area.push_back(float(area / stock_.box.area()));
    }
    stage.wishes.resize(leaves_);
    for (int i = 0; i < context_.departments; ++i) {
      for (int t = span.first; t <= span.last; ++t) {
        if (model_.present(t, i)) add_wish(t, i, stage.wishes[i]);
      }
      const size_t at = model_.at(span.first, i);
      const Rect* before = span.first ? nullptr : model_.layout_before(nullptr, 0);
      const bool was_there =
          before ? !before[i].empty() : span.first && model_.present(span.first - 1, i);
      const bool is_there = model_.present(span.first, i);
      stage.move_costs.shift.push_back(was_there || is_there ? model_.shift[at] / cost_unit_ : 0);
      stage.move_costs.rate.push_back(was_there && is_there ? model_.rate[at] * unit_ / cost_unit_
                                                            : 0);
    }
    for (size_t k = 0; k < stock_.obstacles.size(); ++k) {
      const Rect& obstacle = stock_.obstacles[k];
      draw_to(obstacle, obstacle.size, stage.wishes[context_.departments + k]);
    }
    stage.weight = float(model_.weight[span.first]);
    stage.limit =
        model_.limit.empty() ? kInfinity : model_.limit[span.first] / cost_unit_ * (1 + 1e-6);
    return stage;
  }

  void add_wish(int t, int i, Wish& wish) const {
    const Shape& shape = context_.shape(t, i);
    const auto side = [&](double length) { return float((length + model_.clearance) / unit_); };
    if (shape.rigid) {
      const Point size = shape.size_at(shape.widest);
      wish.shorter = side(std::min(size[0], size[1]));
      wish.longer = side(std::max(size[0], size[1]));
      if (shape.narrowest == shape.widest && size[0] != size[1]) wish.long_axis = size[1] > size[0];
    } else {
      wish.shorter =
          std::max(wish.shorter, side(std::min(shape.narrowest, shape.area / shape.widest)));
    }
    if (shape.zone != model_.floor) {
      draw_to(shape.zone, {shape.narrowest, shape.area / shape.widest}, wish);
    }
  }

  void draw_to(const Rect& zone, Point size, Wish& wish) const {
    wish.centres = cell_of<float>(
        Rect::around(zone.centre(), {zone.size[0] - size[0], zone.size[1] - size[1]}), unit_);
    wish.pull = float(2 * unit_ / context_.side / stages_);
  }

  const Links& links(Span stages) {
    Links& links = links_[stages.first * stages_ + stages.last];
    if (!links.first.empty()) return links;
    const Span span{stage_[stages.first].span.first, stage_[stages.last].span.last};
    for (int i = 0; i < context_.departments; ++i) {
      links.first.push_back(int(links.by_leaf.size()));
      for (const Context::Tie& tie : context_.ties(i)) {
        const Link link{i, tie.other, float(context_.flow(tie, span) * unit_ / cost_unit_)};
        if (link.flow == 0) continue;
        links.by_leaf.push_back(link);
        if (link.to < i) links.once.push_back(link);
      }
    }
    links.first.resize(leaves_ + 1, int(links.by_leaf.size()));
    return links;
  }

  // Neighbours of like area give cells that are near to squares.
  Tree tiling() {
    std::vector<int> order(leaves_), items;
    std::iota(order.begin(), order.end(), 0);
    random_.shuffle(order.data(), leaves_);
    const auto& area = stage_[0].area;
    std::stable_sort(order.begin(), order.end(), [&](int a, int b) { return area[a] > area[b]; });
    grow(order.data(), leaves_, stage_[0].area, stock_.box.size, items);
    return Tree(std::move(items));
  }

  void set_tree(int s, const Tree& tree) {
    Slicing& slicing = stage_[s].slicing;
    slicing.tree = tree;
    slicing.area.resize(tree.nodes());
    slicing.cell.assign(tree.nodes(), cell_of<float>(stock_.box, unit_));
    divide(tree, 0, stage_[s].area.data(), slicing.area.data(), slicing.cell.data());
  }

  void mark_if_same(int s) {
    stage_[s].is_same =
        stage_[s].has_same_areas && stage_[s].slicing.tree == stage_[s - 1].slicing.tree;
  }

  // The stages from s on that share its slicing.
  Span run_from(int s, int last) const {
    Span run{s, s};
    while (run.last < last && stage_[run.last + 1].is_same) ++run.last;
    return run;
  }

  // Costs the trial in a run of stages, and adds that to the sums.
  void add_costs(Span run, Lanes& handling, Lanes& misshape) {
    const Stage& stage = stage_[run.first];
    const Wish* wishes = stage.wishes.data();
    DFLPB_KERNEL(cut_cells)(stage.slicing, wishes, trial_);
    const int count =
        DFLPB_KERNEL(add_handling)(stage.slicing, links(run), model_.straight_line, trial_);
    const float stages = float(run.last - run.first + 1);
    for (int k = 0; k < kLanes; ++k) {
      handling[k] += trial_.handling[k];
      misshape[k] += trial_.misshape[k] * stages;
    }
    effort_.add(500 + 25 * (stage.slicing.tree.end(trial_.scope) - trial_.scope) + 1.8 * count);
  }

  // What is spent at the start of stage s, from `before_` to the trial's rectangles.
  Lanes spend_into(int s) {
    effort_.add(12 * leaves_);
    if (s == 0 && today_.empty()) return {};
    return DFLPB_KERNEL(spend_between)((s ? before_ : today_).data(), trial_.rect.data(),
                                       stage_[s].move_costs, model_.straight_line);
  }

  // Costs the trees afresh, which also clears the rounding that the running totals gather.
  void recount() {
    Lanes handling{}, misshape{};
    trial_.scope = trial_.mover = 0;
    trial_.change.fill({});
    for (int s = 1; s < stages_; ++s) mark_if_same(s);
    for (Stage& stage : stage_) stage.spend = 0;
    for (int s = 0; s < stages_;) {
      const Span run = run_from(s, stages_ - 1);
      add_costs(run, handling, misshape);
      stage_[s].spend = spend_into(s)[0];
      before_.swap(trial_.rect);
      s = run.last + 1;
    }
    handling_ = handling[0], misshape_ = misshape[0];
    sum_spends();
  }

  void sum_spends() {
    float sum = 0;
    spend_ = overspend_ = 0;
    for (const Stage& stage : stage_) {
      sum = model_.carry_over ? sum + stage.spend : stage.spend;
      spend_ += stage.weight * stage.spend;
      overspend_ = std::max(overspend_, sum - stage.limit);
    }
  }

  bool is_shaped() const { return misshape_ < kLeastMisshape / 2; }

  double value() const {
    return handling_ + spend_ + shape_price_.value() * misshape_ +
           budget_price_.value() * overspend_;
  }

  void keep_if_best() {
    std::pair<double, double> rank{overspend_, handling_ + spend_};
    if (stock_.is_rough)
      rank.second += shape_price_.value() * misshape_;
    else if (!is_shaped())
      rank.first += misshape_;
    if (!(rank < best_rank_)) return;
    best_rank_ = rank;
    for (int s = 0; s < stages_; ++s) best_[s] = stage_[s].slicing.tree;
  }

  Span pick_stages() {
    if (stages_ == 1) return {0, 0};
    const int one = random_.below(stages_), other = random_.below(stages_);
    const uint64_t bits = random_.next();
    return {bits & 1 ? 0 : std::min(one, other), bits & 2 ? stages_ - 1 : std::max(one, other)};
  }

  void copy_a_neighbour() {
    const Span span = pick_stages();
    const int source = random_.below(2) ? span.first - 1 : span.last + 1;
    if (source < 0 || source == stages_) return;
    const double limit = value() + temperature_ * luck(random_.next());
    std::vector<Tree> former;
    for (int s = span.first; s <= span.last; ++s) {
      former.push_back(stage_[s].slicing.tree);
      set_tree(s, stage_[source].slicing.tree);
    }
    recount();
    if (value() < limit) return keep_if_best();
    for (int s = span.first; s <= span.last; ++s) set_tree(s, former[s - span.first]);
    recount();
  }

  // A node in the scope's subtree; more often a leaf than not.
  static int pick_node(const Tree& tree, int scope, uint64_t bits) {
    int node = scope + int((bits & 0xffff) * unsigned(tree.end(scope) - scope) >> 16);
    if ((bits >> 16 & 0xff) < (2 * kTreeLeaf - 1) * 256) {
      while (!tree.is_leaf(node)) ++node;
    }
    return node;
  }

  void propose(const Tree& tree, bool local, Draft& draft) {
    int mover = 0;
    while (mover == 0) mover = pick_node(tree, 0, random_.next());
    int scope = 0;
    if (local) {
      const int nodes = 5 << random_.below(3 + (leaves_ > 50));
      for (scope = tree.parent(mover); scope && tree.end(scope) - scope < nodes;)
        scope = tree.parent(scope);
    }
    draft.scope = scope, draft.mover = mover;
    draft.change[0] = {mover};
    const int flips = tree.is_leaf(mover) ? 0 : 7;
    for (int k = 1; k < kLanes; ++k) {
      const uint64_t bits = random_.next();
      Change change{pick_node(tree, scope, bits),
                    (bits >> 24 & 0xff) < kTreeExchange * 256 ? Change::kExchange : Change::kGraft,
                    uint8_t(bits >> 32 & 1),
                    uint8_t(bits >> 33 & 1),
                    uint8_t(bits >> 34 & flips),
                    uint8_t(bits >> 37 & 3)};
      if (tree.holds(change.target, mover)) change.kind = Change::kGraft;
      if (tree.holds(mover, change.target)) {
        change.target = flips ? mover : tree.parent(mover);
        change.kind = flips ? Change::kInPlace : Change::kGraft;
      }
      draft.change[k] = change;
      luck_[k] = luck(bits >> 40);
    }
  }

  // The same changes in another tree, where a node stands for the least that holds its two ends.
  void carry(const Tree& from, const Draft& source, const Tree& to, Draft& draft) {
    const auto counterpart = [&](int node) {
      int first = node;
      while (!from.is_leaf(first)) ++first;
      return to.join(to.node_of(from.leaf(first)), to.node_of(from.leaf(from.end(node) - 1)));
    };
    draft.mover = counterpart(source.mover);
    draft.scope = to.parent(draft.mover);
    for (int k = 0; k < kLanes; ++k) {
      Change& change = draft.change[k] = source.change[k];
      change.target = counterpart(change.target);
      if (!to.allows(draft.mover, change)) change = {draft.mover};
      draft.scope = to.join(draft.scope, change.target);
    }
    effort_.add(200);
  }

  void try_changes() {
    const Span span = pick_stages();
    const bool whole = span.first == 0 && span.last == stages_ - 1 && today_.empty();
    int runs = 0;
    for (int s = span.first; s <= span.last; s = drafts_[runs++].stages.last + 1) {
      drafts_[runs].stages = run_from(s, span.last);
    }
    const int lead = runs > 1 ? random_.below(runs) : 0;
    const Tree& lead_tree = stage_[drafts_[lead].stages.first].slicing.tree;
    propose(lead_tree, chance(random_, whole ? kTreeLocal : 0.9), drafts_[lead]);

    const bool spends = stages_ > 1 || !today_.empty();
    Lanes handling{}, misshape{};
    if (spends) {
      for (int s = 0; s < stages_; ++s) std::fill_n(spends_[s].lane, kLanes, stage_[s].spend);
      if (span.first)
        DFLPB_KERNEL(spread_cells)(stage_[span.first - 1].slicing, 0, 0, before_.data());
    }
    for (int run = 0; run < runs; ++run) {
      Draft& draft = drafts_[run];
      const Slicing& slicing = stage_[draft.stages.first].slicing;
      if (run != lead) carry(lead_tree, drafts_[lead], slicing.tree, draft);
      if (2 * (slicing.tree.end(draft.scope) - draft.scope) > slicing.tree.nodes()) draft.scope = 0;
      trial_.scope = draft.scope, trial_.mover = draft.mover, trial_.change = draft.change;
      add_costs(draft.stages, handling, misshape);
      if (!spends) continue;
      DFLPB_KERNEL(spread_cells)(slicing, draft.scope, slicing.tree.end(draft.scope),
                                 trial_.rect.data());
      spends_[draft.stages.first] = spend_into(draft.stages.first);
      before_.swap(trial_.rect);
    }
    if (span.last + 1 < stages_) {
      DFLPB_KERNEL(spread_cells)(stage_[span.last + 1].slicing, 0, 0, trial_.rect.data());
      spends_[span.last + 1] = spend_into(span.last + 1);
    }

    Lanes value = handling;
    const float shape_price = float(shape_price_.value());
    for (int k = 0; k < kLanes; ++k) value[k] += shape_price * misshape[k];
    if (spends) add_spends(value);
    int chosen = 0;
    float least = 0;
    for (int k = 1; k < kLanes; ++k) {
      const float rise = value[k] - value[0], score = rise - temperature_ * luck_[k];
      const bool is_idle = std::abs(rise) < 1e-4f && luck_[k] < 2;
      if (score < least && !is_idle) least = score, chosen = k;
    }
    if (!chosen) return;
    for (int run = 0; run < runs; ++run) apply(drafts_[run], chosen);
    handling_ += handling[chosen] - handling[0];
    misshape_ += misshape[chosen] - misshape[0];
    if (spends) {
      for (int s = 0; s < stages_; ++s) stage_[s].spend = spends_[s][chosen];
      for (int s = std::max(span.first, 1); s <= std::min(span.last + 1, stages_ - 1); ++s)
        mark_if_same(s);
      sum_spends();
    }
    DFLPB_ASSERT(totals_are_true());
    keep_if_best();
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

  void apply(const Draft& draft, int lane) {
    Stage& stage = stage_[draft.stages.first];
    Slicing& slicing = stage.slicing;
    const Change& change = draft.change[lane];
    const int scope = slicing.tree.join(slicing.tree.parent(draft.mover), change.target);
    slicing.tree.apply(scope, draft.mover, change, scratch_);
    divide(slicing.tree, scope, stage.area.data(), slicing.area.data(), slicing.cell.data());
    for (int s = draft.stages.first + 1; s <= draft.stages.last; ++s) stage_[s].slicing = slicing;
    effort_.add(60 + 10 * (slicing.tree.end(scope) - scope));
  }

  bool totals_are_true() const {
    Effort unpaid = effort_;
    Annealer fresh(context_, stock_, random_, unpaid);
    for (int s = 0; s < stages_; ++s) fresh.set_tree(s, stage_[s].slicing.tree);
    fresh.recount();
    const double scale = context_.departments * unit_ / context_.side + std::abs(handling_);
    return std::abs(fresh.handling_ - handling_) <= kTreeDrift * scale;
  }

  const Context& context_;
  const Model& model_;
  const Stock& stock_;
  Random& random_;
  Effort& effort_;
  const double unit_, cost_unit_;
  const int stages_, leaves_;
  std::vector<Stage> stage_;
  std::vector<Links> links_;  // [first stage][last stage], made when first needed

  Trial trial_;
  std::vector<LaneRect> today_, before_;
  std::vector<Lanes> spends_;
  std::vector<Draft> drafts_;
  Lanes luck_{};
  std::vector<int> scratch_;

  float temperature_ = 0;
  Price shape_price_, budget_price_;
  double handling_ = 0, misshape_ = 0;
  float spend_ = 0, overspend_ = 0;
  std::vector<Tree> best_;
  std::pair<double, double> best_rank_{kInfinity, kInfinity};
};

}  // namespace

void anneal_trees(const Context& context, Sliced& sliced, Heat heat, double work, Random& random,
                  Effort& effort) {
  sliced.trees = Annealer(context, sliced.stock, random, effort).run(sliced.trees, heat, work);
}

}  // namespace dflpb::areas
