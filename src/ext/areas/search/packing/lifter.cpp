#include "areas/search/packing/lifter.hpp"

#include "areas/search/spans.hpp"

namespace dflpb::areas {

using namespace settings;

Lifter::Lifter(const Context& context, EditablePlan& editable, Random& random, Effort& effort)
    : context_(context),
      model_(context.model),
      editable_(editable),
      index_(editable.index()),
      random_(random),
      effort_(effort),
      placer_(context, editable, random, effort),
      twins_(context, editable, random, effort),
      holes_(context.periods),
      uses_of_holes_(context.periods) {}

bool Lifter::try_a_change(double allowed) {
  allowed_ = allowed;
  return draw_a_change() && editable_.keeps_spacings();
}

bool Lifter::draw_a_change() {
  effort_.add(kDrawWork);
  const int i = random_.below(context_.departments), t = random_.below(context_.periods);
  if (editable_.rect(t, i).empty() || context_.is_fixed(i)) return false;
  if (chance(random_, std::min(kMostTwinShare, kTwinShare * context_.twins) *
                          context_.uses(ChangeKind::kRepackTwins)))
    return twins_.exchange(i, allowed_, spend_price);
  if (context_.has_moves() && chance(random_, kFollow * context_.uses(ChangeKind::kRepackFollow)))
    return follow(i, t);
  if (chance(random_, (context_.is_full() ? kNearIfFull : kNear) *
                          context_.uses(ChangeKind::kRepackRearrange)))
    return rearrange(i, t);
  return !context_.is_full() &&
                 chance(random_, kRelocate * context_.uses(ChangeKind::kRepackRelocate))
             ? relocate(i, t)
             : context_.uses(ChangeKind::kRepackTrade) && trade_places(i, t);
}

// A point near one that department i has flows with, or any.
Point Lifter::draw_goal(int i, int t) {
  const auto& legs = context_.handling.legs(i);
  const bool is_any = legs.empty() || chance(random_, kAimAnywhere);
  const Rect& partner =
      is_any ? model_.floor : editable_.rect(t, legs[random_.below(int(legs.size()))].other);
  Point at = partner.centre();
  for (int axis = 0; axis < 2; ++axis) {
    at[axis] +=
        (partner.size[axis] + kGoalSpread * context_.side * !is_any) * (random_.uniform() - 0.5);
    at[axis] = std::clamp(at[axis], 0.0, model_.floor.size[axis]);
  }
  const Shape& shape = context_.shape(t, i);
  return shape.draws ? shape.place(at, editable_.rect(t, i).size).centre() : at;
}

// The span must not end within one of the department's stays, except where the lift's does.
void Lifter::lift(int i, Span span, int site, int follows) {
  for (const int number : index_.of(i)) {
    if (!index_[number].span.meets(span)) continue;
    lift_.numbers.push_back(number);
    lift_.site[site].include(index_[number].box);
  }
  lift_.stays.push_back({{i, span, editable_.rect(span.first, i)}, site, site, follows});
  effort_.add(kCostWork);
}

// Lifts one who is at the site or within reach of it. One who moves anyway is likelier.
bool Lifter::lift_beside(int site, double reach) {
  if (int(lift_.stays.size()) >= kMostLifted) return false;
  int chosen = -1;
  double total = 0;
  index_.each_in(lift_.site[site], -reach - 4 * context_.rounding, lift_.span, [&](int number) {
    const StayBox& near = index_[number];
    if (lift_.has(number) || context_.is_fixed(near.department)) return;
    const Span span = near.span.within(lift_.span);
    const Rect* before = editable_.before(near.department, span);
    const bool moves = !before || *before != editable_.rect(span.first, near.department);
    const Box shared = near.box.within(lift_.site[site].widened(reach));
    const double weight = (moves ? kMovesAnyway : 1) * std::max(shared.size(0), shared.size(1));
    total += weight;
    if (random_.uniform() * total < weight) chosen = number;
    effort_.add(kCostWork);
  });
  effort_.add(kQueryWork + index_.size());
  if (chosen >= 0) lift(index_[chosen].department, index_[chosen].span.within(lift_.span), site);
  return chosen >= 0;
}

// Widens the site to the least rectangle that cuts through nobody, unless that holds too many.
bool Lifter::lift_window(int site) {
  const double depth = 2 * context_.gap + 4 * context_.rounding;
  for (;;) {
    found_.clear();
    index_.each_in(lift_.site[site], depth, lift_.span, [&](int number) {
      if (!lift_.has(number)) found_.push_back(number);
    });
    effort_.add(kQueryWork + index_.size());
    if (found_.empty()) return true;
    if (int(lift_.stays.size() + found_.size()) > kMostLifted) return false;
    for (const int number : found_) {
      if (context_.is_fixed(index_[number].department)) return false;
      lift(index_[number].department, index_[number].span.within(lift_.span), site);
    }
  }
}

// If the stay alone stood elsewhere, with that centre. Adds the rise in spend to `spend`.
double Lifter::rise_of(const LiftedStay& stay, Point centre, double& spend) const {
  const auto [first, last] = stay.span;
  const int i = stay.department;
  const Rect moved =
      Rect::around(centre, {stay.rect.size[0] + 4 * model_.slack(), stay.rect.size[1]});
  if (const Rect* before = editable_.before(i, stay.span)) {
    spend +=
        model_.move_cost(first, i, *before, moved) - model_.move_cost(first, i, *before, stay.rect);
  }
  if (const Rect* after = editable_.after(i, stay.span)) {
    spend += model_.move_cost(last + 1, i, moved, *after) -
             model_.move_cost(last + 1, i, editable_.rect(last, i), *after);
  }
  for (int t = editable_.stays_until(first, i); t < last; t = editable_.stays_until(t + 1, i)) {
    spend -= model_.move_cost(t + 1, i, editable_.rect(t, i), editable_.rect(t + 1, i));
  }
  effort_.add(kCostWork);
  if (stay.from == stay.to) return 0;
  effort_.add(kLegWork * double(context_.handling.legs(i).size()));
  return editable_.handling_rise(i, stay.span, stay.rect, moved);
}

// `optimism` is how much better than the estimate it may turn out, in mean pulls over a mean side.
bool Lifter::has_a_chance(double rise, double spend, double optimism) const {
  const double unit = context_.cost_unit() * lift_.span.length() / context_.periods;
  return rise + editable_.spending().rise(spend_price, lift_.span.first, spend) <
         allowed_ + optimism * unit;
}

bool Lifter::has_a_chance() const {
  double rise = 0, spend = 0;
  for (const LiftedStay& stay : lift_.stays) {
    rise += rise_of(stay, stay.from == stay.to ? stay.rect.centre() : lift_.site[stay.to].centre(),
                    spend);
  }
  return has_a_chance(rise, spend, kOptimism + kOptimismPerStay * double(lift_.stays.size()));
}

// Department i moves earlier, later or not at all, and so does whoever is then in its way.
bool Lifter::follow(int i, int t) {
  const Span stay = context_.stay(editable_.plan(), t, i);
  const int direction = random_.below(2) ? -1 : 1;
  const Span span = direction < 0 ? Span{stay.first, t} : Span{t, stay.last};
  const auto wanted_by = [&](int k, Span own) {
    return direction < 0 ? editable_.before(k, own) : editable_.after(k, own);
  };
  if (!wanted_by(i, span) || *wanted_by(i, span) == editable_.rect(t, i)) return false;
  const int most = chance(random_, kLongChain) ? kMostInLongChain : kMostLifted;
  lift_.begin(span);
  lift_.sites = 1, lift_.site[0] = Box(editable_.rect(t, i), 0);
  lift(i, span, 0, direction);
  for (size_t k = 0; k < lift_.stays.size(); ++k) {
    const LiftedStay stay = lift_.stays[k];
    const Rect* wanted = stay.follows ? wanted_by(stay.department, stay.span) : nullptr;
    if (!wanted) continue;
    found_.clear();
    index_.each_in(Box(*wanted, 0), model_.slack(), stay.span,
                   [&](int number) { found_.push_back(number); });
    effort_.add(kQueryWork + index_.size());
    for (const int number : found_) {
      const StayBox& other = index_[number];
      if (lift_.has(number)) continue;
      if (int(lift_.stays.size()) >= most || context_.is_fixed(other.department)) return false;
      const Span own = span.within(context_.life(other.span.within(span).first, other.department));
      lift(other.department, own, 0, chance(random_, kChainGoesOn) ? direction : 0);
    }
  }
  return placer_.put_down_all(lift_, spend_price);
}

// Department i and a few beside it share their room anew.
bool Lifter::rearrange(int i, int t) {
  lift_.begin(draw_span(context_, editable_.plan(), t, i, random_));
  lift_.sites = 1, lift_.site[0] = Box(editable_.rect(t, i), 0);
  lift(i, lift_.span, 0);
  const double reach = context_.is_full() ? 0 : kLiftReach * context_.side * random_.uniform();
  if (context_.is_full() || chance(random_, kWindow)) {
    do {
      if (!lift_beside(0, reach) || !lift_window(0)) return false;
    } while (chance(random_, kWiderWindow));
  } else {
    while (chance(random_, kLiftMore) && lift_beside(0, reach)) {
    }
  }
  return has_a_chance() && placer_.put_down_all(lift_, spend_price);
}

// Department i goes into a hole. Someone beside it may be reshaped to let it in.
bool Lifter::relocate(int i, int t) {
  if (uses_of_holes_[t]++ % kUsesOfHoles == 0) holes_[t] = placer_.holes_in(t);
  if (holes_[t].empty()) return false;
  const Box& hole = holes_[t][random_.below(int(holes_[t].size()))];
  const Rect& own = editable_.rect(t, i);
  const bool fits = hole.area() >= own.area();
  if (!fits && hole.area() < own.area() * random_.uniform() * 2) return false;
  Point goal = draw_goal(i, t);
  for (int axis = 0; axis < 2; ++axis) {
    const double half = std::min(hole.size(axis), std::sqrt(own.area())) / 2;
    goal[axis] = std::max(hole.low[axis] + half, std::min(goal[axis], hole.high[axis] - half));
  }
  lift_.begin(draw_span(context_, editable_.plan(), t, i, random_));
  lift_.sites = 2,
  lift_.site = {Box(own, 0), Box(Rect{goal, {}}, std::sqrt(own.area()) / 2).within(hole)};
  lift(i, lift_.span, 0);
  lift_.stays[0].to = 1;
  double spend = 0;
  const double rise = rise_of(lift_.stays[0], goal, spend);
  if (!has_a_chance(rise, spend, kOptimism)) return false;
  if (!fits || chance(random_, kLiftMoreAfar)) {
    do lift_beside(1, kLiftReach * context_.side);
    while (chance(random_, kLiftMore));
    if (!has_a_chance()) return false;
  }
  return placer_.put_down_all(lift_, spend_price);
}

// Department i goes where others stand, and some of those go where it stood.
bool Lifter::trade_places(int i, int t) {
  const Point goal = draw_goal(i, t);
  lift_.begin(draw_span(context_, editable_.plan(), t, i, random_));
  lift_.sites = 2,
  lift_.site = {Box(editable_.rect(t, i), 0), Box(Rect{goal, {}}, kTouch * context_.side)};
  lift(i, lift_.span, 0);
  lift_.stays[0].to = 1;
  double spend = 0;
  const double rise = rise_of(lift_.stays[0], goal, spend);
  if (!has_a_chance(rise, spend, kFirstOptimism) || !lift_beside(1, 0)) return false;
  lift_.site[1] = Box(lift_.stays[1].rect, context_.gap);
  return (context_.is_full() ? balance_exactly() : balance()) && has_a_chance() &&
         placer_.put_down_all(lift_, spend_price);
}

// Lifts more at whichever site is short of room, until what is lacking may be found empty there.
bool Lifter::balance() {
  lift_.stays[1].to = 0;
  double lacking = lift_.stays[0].rect.area() - lift_.stays[1].rect.area();  // at the second
  const double expected = kRoomExpected * (1 - context_.fill) * context_.side * context_.side *
                          draw_threshold(random_.next());
  for (int more = 0; std::abs(lacking) > expected; ++more) {
    const int site = lacking > 0;
    if (more == kMostForBalance ||
        !lift_beside(site, kLiftReach * context_.side * random_.uniform()))
      return false;
    LiftedStay& stay = lift_.stays.back();
    if (stay.rect.area() > 2 * std::abs(lacking)) return true;  // it is only reshaped
    stay.to = 1 - site;
    lacking += site ? -stay.rect.area() : stay.rect.area();
  }
  if (chance(random_, kLiftMoreAfar)) lift_beside(lacking > 0, 0);
  return true;
}

// On a full floor both sites must be windows, and those who change sides must have equal areas.
bool Lifter::balance_exactly() {
  for (int site = 0; site < 2; ++site) {
    if (chance(random_, kTradeWindow) && !(lift_beside(site, 0) && lift_window(site))) return false;
  }
  auto& stays = lift_.stays;
  const auto signed_area = [&](const LiftedStay& stay) {
    return stay.rect.area() * stay.span.length() * (stay.from ? -1 : 1);
  };
  const int others = int(stays.size()) - 1;
  const double tolerance = std::max(kTolerance, 1 - context_.fill) * stays[0].rect.area();
  double lacking = signed_area(stays[0]);
  int chosen = 0, found = 0;
  for (int step = 1, set = 0; step < 1 << others; ++step) {  // Gray's code
    const int k = __builtin_ctz(step);
    set ^= 1 << k;
    lacking += signed_area(stays[k + 1]) * (set >> k & 1 ? 1 : -1);
    if (std::abs(lacking) <= tolerance && random_.below(++found) == 0) chosen = set;
  }
  effort_.add(kHoleWork * (1 << others));
  for (int k = 0; k < others; ++k) stays[k + 1].to ^= chosen >> k & 1;
  return found > 0;
}

void Lifter::make_room_for(const LiftedStay& stay) {
  const int i = stay.department;
  const Shape shape = context_.shape(i, stay.span);
  Rect wanted{
      {}, shape.size_near(shape.narrowest + random_.uniform() * (shape.widest - shape.narrowest))};
  for (int axis = 0; axis < 2; ++axis) {
    const double share = std::clamp((1 + 2 * kAtAWall) * random_.uniform() - kAtAWall, 0.0, 1.0);
    wanted.corner[axis] =
        shape.bounds.corner[axis] + (shape.bounds.size[axis] - wanted.size[axis]) * share;
  }
  wanted = shape.place(wanted.centre(), wanted.size);
  const Rect* own =
      random_.below(2) ? editable_.before(i, stay.span) : editable_.after(i, stay.span);
  if (own && random_.below(2)) wanted = *own;
  Span span = stay.span;
  if (random_.below(2)) span.last = context_.periods - 1;
  if (chance(random_, kRoomFromStart)) span.first = 0;
  lift_.begin(span);
  lift_.sites = 2, lift_.site = {Box(wanted, 0), Box(model_.floor, 0)};
  lift_.stays.push_back(stay);
  for (int count = random_.below(kMostForRoom + 1); count > 0; --count) lift_beside(0, 0);
  for (int count = random_.below(kMostForRoom + 1) / 2; count > 0; --count) lift_beside(1, 0);
  for (const Spacing& spacing : model_.spacings[i]) {
    for (const int number : index_.of(spacing.other)) {
      const auto& [box, k, own_span] = index_[number];
      if (own_span.meets(span) && box.meets(Box(wanted, spacing.gap - context_.gap), 0) &&
          !lift_.has(number) && !context_.is_fixed(k) && random_.below(2))
        lift(k, own_span.within(span), 1);
    }
  }
  const int first = random_.below(2);
  random_.shuffle(lift_.stays.data() + first, int(lift_.stays.size()) - first);
  placer_.put_down_some(lift_, spend_price);
}

void Lifter::put_down(const std::vector<LiftedStay>& stays) {
  lift_.begin(context_.horizon());
  lift_.sites = 1, lift_.site[0] = Box(model_.floor, 0);
  lift_.stays = stays;
  placer_.put_down_some(lift_, spend_price);
}

}  // namespace dflpb::areas
