#include "areas/search/packing/lifter.hpp"

#include "areas/search/spans.hpp"

namespace dflpb::areas {

using namespace settings;

Lifter::Lifter(const Context& context, Ledger& ledger, Random& random, Effort& effort)
    : context_(context),
      model_(context.model),
      ledger_(ledger),
      stays_(ledger.stays()),
      random_(random),
      effort_(effort),
      placer_(context, ledger, random, effort),
      twins_(context, ledger, random, effort),
      holes_(context.periods),
      uses_of_holes_(context.periods) {}

bool Lifter::try_a_change(double allowed) {
  allowed_ = allowed;
  return draw_a_change() && ledger_.keeps_spacings();
}

bool Lifter::draw_a_change() {
  effort_.add(kDrawWork);
  const int i = random_.below(context_.departments), t = random_.below(context_.periods);
  if (ledger_.rect(t, i).empty() || context_.is_fixed(i)) return false;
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
      is_any ? model_.floor : ledger_.rect(t, legs[random_.below(int(legs.size()))].other);
  Point at = partner.centre();
  for (int axis = 0; axis < 2; ++axis) {
    at[axis] +=
        (partner.size[axis] + kGoalSpread * context_.side * !is_any) * (random_.uniform() - 0.5);
    at[axis] = std::clamp(at[axis], 0.0, model_.floor.size[axis]);
  }
  const Shape& shape = context_.shape(t, i);
  return shape.draws ? shape.place(at, ledger_.rect(t, i).size).centre() : at;
}

// The span must not end within one of the department's stays, except where the lift's does.
void Lifter::lift(int i, Span span, int site, int follows) {
  for (const int number : stays_.of(i)) {
    if (!stays_[number].span.meets(span)) continue;
    lift_.stays.push_back(number);
    lift_.site[site].include(stays_[number].box);
  }
  lift_.items.push_back({i, span, ledger_.rect(span.first, i), site, site, follows});
  effort_.add(kCostWork);
}

// Lifts one who is at the site or within reach of it. One who moves anyway is likelier.
bool Lifter::lift_beside(int site, double reach) {
  if (int(lift_.items.size()) >= kMostLifted) return false;
  int chosen = -1;
  double total = 0;
  stays_.each_in(lift_.site[site], -reach - 4 * context_.rounding, lift_.span, [&](int number) {
    const Stay& stay = stays_[number];
    if (lift_.has(number) || context_.is_fixed(stay.department)) return;
    const Span span = stay.span.within(lift_.span);
    const Rect* before = ledger_.before(stay.department, span);
    const bool moves = !before || *before != ledger_.rect(span.first, stay.department);
    const Box shared = stay.box.within(lift_.site[site].widened(reach));
    const double weight = (moves ? kMovesAnyway : 1) * std::max(shared.size(0), shared.size(1));
    total += weight;
    if (random_.uniform() * total < weight) chosen = number;
    effort_.add(kCostWork);
  });
  effort_.add(kQueryWork + stays_.size());
  if (chosen >= 0) lift(stays_[chosen].department, stays_[chosen].span.within(lift_.span), site);
  return chosen >= 0;
}

// Widens the site to the least rectangle that cuts through nobody, unless that holds too many.
bool Lifter::lift_window(int site) {
  const double depth = 2 * context_.gap + 4 * context_.rounding;
  for (;;) {
    found_.clear();
    stays_.each_in(lift_.site[site], depth, lift_.span, [&](int number) {
      if (!lift_.has(number)) found_.push_back(number);
    });
    effort_.add(kQueryWork + stays_.size());
    if (found_.empty()) return true;
    if (int(lift_.items.size() + found_.size()) > kMostLifted) return false;
    for (const int number : found_) {
      if (context_.is_fixed(stays_[number].department)) return false;
      lift(stays_[number].department, stays_[number].span.within(lift_.span), site);
    }
  }
}

// If the item alone stood elsewhere, with that centre. Adds the rise in spend to `spend`.
double Lifter::rise_of(const Item& item, Point centre, double& spend) const {
  const auto [first, last] = item.span;
  const int i = item.department;
  const Rect moved =
      Rect::around(centre, {item.former.size[0] + 4 * model_.slack(), item.former.size[1]});
  if (const Rect* before = ledger_.before(i, item.span)) {
    spend += model_.move_cost(first, i, *before, moved) -
             model_.move_cost(first, i, *before, item.former);
  }
  if (const Rect* after = ledger_.after(i, item.span)) {
    spend += model_.move_cost(last + 1, i, moved, *after) -
             model_.move_cost(last + 1, i, ledger_.rect(last, i), *after);
  }
  for (int t = ledger_.stays_until(first, i); t < last; t = ledger_.stays_until(t + 1, i)) {
    spend -= model_.move_cost(t + 1, i, ledger_.rect(t, i), ledger_.rect(t + 1, i));
  }
  effort_.add(kCostWork);
  if (item.from == item.to) return 0;
  effort_.add(kTieWork * double(context_.handling.legs(i).size()));
  return ledger_.handling_rise(i, item.span, item.former, moved);
}

// `hope` is how much better than the estimate it may turn out, in mean pulls over a mean side.
bool Lifter::has_a_chance(double rise, double spend, double hope) const {
  const double unit = context_.cost_unit() * lift_.span.length() / context_.periods;
  return rise + ledger_.spending().rise(spend_price, lift_.span.first, spend) <
         allowed_ + hope * unit;
}

bool Lifter::has_a_chance() const {
  double rise = 0, spend = 0;
  for (const Item& item : lift_.items) {
    rise += rise_of(
        item, item.from == item.to ? item.former.centre() : lift_.site[item.to].centre(), spend);
  }
  return has_a_chance(rise, spend, kHope + kHopePerItem * double(lift_.items.size()));
}

// Department i moves earlier, later or not at all, and so does whoever is then in its way.
bool Lifter::follow(int i, int t) {
  const Span stay = context_.stay(ledger_.plan(), t, i);
  const int direction = random_.below(2) ? -1 : 1;
  const Span span = direction < 0 ? Span{stay.first, t} : Span{t, stay.last};
  const auto wanted_by = [&](int k, Span own) {
    return direction < 0 ? ledger_.before(k, own) : ledger_.after(k, own);
  };
  if (!wanted_by(i, span) || *wanted_by(i, span) == ledger_.rect(t, i)) return false;
  const int most = chance(random_, kLongChain) ? kMostInLongChain : kMostLifted;
  lift_.begin(span);
  lift_.sites = 1, lift_.site[0] = Box(ledger_.rect(t, i), 0);
  lift(i, span, 0, direction);
  for (size_t k = 0; k < lift_.items.size(); ++k) {
    const Item item = lift_.items[k];
    const Rect* wanted = item.follows ? wanted_by(item.department, item.span) : nullptr;
    if (!wanted) continue;
    found_.clear();
    stays_.each_in(Box(*wanted, 0), model_.slack(), item.span,
                   [&](int number) { found_.push_back(number); });
    effort_.add(kQueryWork + stays_.size());
    for (const int number : found_) {
      const Stay& other = stays_[number];
      if (lift_.has(number)) continue;
      if (int(lift_.items.size()) >= most || context_.is_fixed(other.department)) return false;
      const Span own = span.within(context_.life(other.span.within(span).first, other.department));
      lift(other.department, own, 0, chance(random_, kChainGoesOn) ? direction : 0);
    }
  }
  return placer_.put_down_all(lift_, spend_price);
}

// Department i and a few beside it share their room anew.
bool Lifter::rearrange(int i, int t) {
  lift_.begin(draw_span(context_, ledger_.plan(), t, i, random_));
  lift_.sites = 1, lift_.site[0] = Box(ledger_.rect(t, i), 0);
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
  const Rect& own = ledger_.rect(t, i);
  const bool fits = hole.area() >= own.area();
  if (!fits && hole.area() < own.area() * random_.uniform() * 2) return false;
  Point goal = draw_goal(i, t);
  for (int axis = 0; axis < 2; ++axis) {
    const double half = std::min(hole.size(axis), std::sqrt(own.area())) / 2;
    goal[axis] = std::max(hole.low[axis] + half, std::min(goal[axis], hole.high[axis] - half));
  }
  lift_.begin(draw_span(context_, ledger_.plan(), t, i, random_));
  lift_.sites = 2,
  lift_.site = {Box(own, 0), Box(Rect{goal, {}}, std::sqrt(own.area()) / 2).within(hole)};
  lift(i, lift_.span, 0);
  lift_.items[0].to = 1;
  double spend = 0;
  const double rise = rise_of(lift_.items[0], goal, spend);
  if (!has_a_chance(rise, spend, kHope)) return false;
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
  lift_.begin(draw_span(context_, ledger_.plan(), t, i, random_));
  lift_.sites = 2,
  lift_.site = {Box(ledger_.rect(t, i), 0), Box(Rect{goal, {}}, kTouch * context_.side)};
  lift(i, lift_.span, 0);
  lift_.items[0].to = 1;
  double spend = 0;
  const double rise = rise_of(lift_.items[0], goal, spend);
  if (!has_a_chance(rise, spend, kFirstHope) || !lift_beside(1, 0)) return false;
  lift_.site[1] = Box(lift_.items[1].former, context_.gap);
  return (context_.is_full() ? balance_exactly() : balance()) && has_a_chance() &&
         placer_.put_down_all(lift_, spend_price);
}

// Lifts more at whichever site is short of room, until what is lacking may be found empty there.
bool Lifter::balance() {
  lift_.items[1].to = 0;
  double lacking = lift_.items[0].former.area() - lift_.items[1].former.area();  // at the second
  const double hoped =
      kRoomHoped * (1 - context_.fill) * context_.side * context_.side * luck(random_.next());
  for (int more = 0; std::abs(lacking) > hoped; ++more) {
    const int site = lacking > 0;
    if (more == kMostForBalance ||
        !lift_beside(site, kLiftReach * context_.side * random_.uniform()))
      return false;
    Item& item = lift_.items.back();
    if (item.former.area() > 2 * std::abs(lacking)) return true;  // it is only reshaped
    item.to = 1 - site;
    lacking += site ? -item.former.area() : item.former.area();
  }
  if (chance(random_, kLiftMoreAfar)) lift_beside(lacking > 0, 0);
  return true;
}

// On a full floor both sites must be windows, and those who change sides must have equal areas.
bool Lifter::balance_exactly() {
  for (int site = 0; site < 2; ++site) {
    if (chance(random_, kTradeWindow) && !(lift_beside(site, 0) && lift_window(site))) return false;
  }
  auto& items = lift_.items;
  const auto signed_area = [&](const Item& item) {
    return item.former.area() * item.span.length() * (item.from ? -1 : 1);
  };
  const int others = int(items.size()) - 1;
  const double tolerance = std::max(kTolerance, 1 - context_.fill) * items[0].former.area();
  double lacking = signed_area(items[0]);
  int chosen = 0, found = 0;
  for (int step = 1, set = 0; step < 1 << others; ++step) {  // Gray's code
    const int k = __builtin_ctz(step);
    set ^= 1 << k;
    lacking += signed_area(items[k + 1]) * (set >> k & 1 ? 1 : -1);
    if (std::abs(lacking) <= tolerance && random_.below(++found) == 0) chosen = set;
  }
  effort_.add(kHoleWork * (1 << others));
  for (int k = 0; k < others; ++k) items[k + 1].to ^= chosen >> k & 1;
  return found > 0;
}

void Lifter::make_room_for(const Item& item) {
  const int i = item.department;
  const Shape shape = context_.shape(i, item.span);
  Rect wanted{
      {}, shape.size_near(shape.narrowest + random_.uniform() * (shape.widest - shape.narrowest))};
  for (int axis = 0; axis < 2; ++axis) {
    const double share = std::clamp((1 + 2 * kAtAWall) * random_.uniform() - kAtAWall, 0.0, 1.0);
    wanted.corner[axis] =
        shape.bounds.corner[axis] + (shape.bounds.size[axis] - wanted.size[axis]) * share;
  }
  wanted = shape.place(wanted.centre(), wanted.size);
  const Rect* own = random_.below(2) ? ledger_.before(i, item.span) : ledger_.after(i, item.span);
  if (own && random_.below(2)) wanted = *own;
  Span span = item.span;
  if (random_.below(2)) span.last = context_.periods - 1;
  if (chance(random_, kRoomFromStart)) span.first = 0;
  lift_.begin(span);
  lift_.sites = 2, lift_.site = {Box(wanted, 0), Box(model_.floor, 0)};
  lift_.items.push_back(item);
  for (int count = random_.below(kMostForRoom + 1); count > 0; --count) lift_beside(0, 0);
  for (int count = random_.below(kMostForRoom + 1) / 2; count > 0; --count) lift_beside(1, 0);
  for (const Spacing& spacing : model_.spacings[i]) {
    for (const int number : stays_.of(spacing.other)) {
      const auto& [box, k, own_span] = stays_[number];
      if (own_span.meets(span) && box.meets(Box(wanted, spacing.gap - context_.gap), 0) &&
          !lift_.has(number) && !context_.is_fixed(k) && random_.below(2))
        lift(k, own_span.within(span), 1);
    }
  }
  const int first = random_.below(2);
  random_.shuffle(lift_.items.data() + first, int(lift_.items.size()) - first);
  placer_.put_down_some(lift_, spend_price);
}

void Lifter::put_down(const std::vector<Item>& items) {
  lift_.begin(context_.horizon());
  lift_.sites = 1, lift_.site[0] = Box(model_.floor, 0);
  lift_.items = items;
  placer_.put_down_some(lift_, spend_price);
}

}  // namespace dflpb::areas
