#include "areas/search/packing/packer.hpp"

#include "areas/model/rules.hpp"
#include "areas/search/settings.hpp"

namespace dflpb::areas {

using namespace settings;

namespace {
constexpr size_t kMostLifted = 8;
}

Packer::Packer(const Context& context, Ledger& ledger, Random& random, Effort& effort)
    : context_(context),
      model_(context.model),
      ledger_(ledger),
      random_(random),
      effort_(effort),
      is_full_(context.is_full()),
      twins_(context.departments),
      holes_(context.rounding) {
  for (int i = 0; i < context.departments; ++i) {
    for (int k = 0; k < context.departments; ++k) {
      if (k != i && model_.area[i] == model_.area[k]) twins_[i].push_back(k);
    }
  }
}

double Packer::share_of_twins() const {
  double pairs = 0;
  for (const auto& twins : twins_) pairs += double(twins.size());
  return std::min(0.97, 4 * pairs / context_.departments / context_.departments);
}

Span Packer::pick_span(int i, int t) {
  const Span life = context_.life(t, i), stay = context_.stay(ledger_.plan(), t, i);
  switch (random_.below(8)) {
    case 0:
    case 1:
    case 2:
      return stay;
    case 3:
      return {t, stay.last};
    case 4:
      return {stay.first, t};
    case 5:
      return {stay.first, life.last};
    case 6:
      return {t, life.last};
    default:
      return {t, t + random_.below(life.last - t + 1)};
  }
}

void Packer::begin(Span span) {
  span_ = span;
  stays_.clear(), items_.clear(), sites_.clear();
  has_goal_ = false;
  for (int i = 0; i < context_.departments; ++i) {
    for (int t = span.first; t <= span.last;) {
      const int last = std::min(ledger_.stays_until(t, i), span.last);
      const Rect& rect = ledger_.rect(t, i);
      if (!rect.empty()) stays_.push_back({Box(rect, model_.clearance), i, {t, last}});
      t = last + 1;
    }
  }
  effort_.add(150 + 8.0 * double(stays_.size()));
}

// The span must consist of whole entries of stays_.
void Packer::lift(int i, Span span, int follows) {
  const auto is_before = [](const Stay& stay, int i) { return stay.department < i; };
  auto stay = std::lower_bound(stays_.begin(), stays_.end(), i, is_before);
  for (; stay != stays_.end() && stay->department == i; ++stay) {
    if (stay->span.empty() || !stay->span.meets(span)) continue;
    sites_.push_back(stay->box);
    stay->span = {0, -1};
  }
  items_.push_back({i, span, ledger_.rect(span.first, i), follows});
  ledger_.set(i, span, {});
  effort_.add(100);
}

// Lifts some of those that touch the site or one lifted before. One that moves anyway is likelier.
void Packer::lift_around(Box site, int count) {
  const double reach = context_.side * 0.3 * random_.uniform() * !is_full_ + context_.rounding * 4;
  for (; count > 0 && items_.size() < kMostLifted; --count) {
    const Stay* chosen = nullptr;
    double total = 0;
    for (const Stay& stay : stays_) {
      if (!stay.box.meets(site, -reach) || stay.span.empty()) continue;
      if (!model_.pin[stay.department].empty()) continue;
      const Rect* before = ledger_.before(stay.department, stay.span);
      const bool moves = !before || *before != ledger_.rect(stay.span.first, stay.department);
      const double weight = moves ? kPackMoved : 1;
      total += weight;
      if (random_.uniform() * total < weight) chosen = &stay;
    }
    effort_.add(50 + 3.0 * double(stays_.size()));
    if (!chosen) return;
    if (random_.below(2)) site = chosen->box;
    lift(chosen->department, chosen->span);
  }
}

// Lifts all in the least rectangle around the site that cuts through nobody, unless they are many.
bool Packer::lift_window(Box site) {
  const double depth = 2 * model_.clearance + context_.rounding * 4;
  for (bool grew = true; grew;) {
    grew = false;
    for (const Stay& stay : stays_) {
      if (!stay.box.meets(site, depth) || stay.span.empty()) continue;
      if (items_.size() >= kMostLifted || !model_.pin[stay.department].empty()) return false;
      site.include(stay.box);
      lift(stay.department, stay.span);
      grew = true;
    }
    effort_.add(3.0 * double(stays_.size()));
  }
  return true;
}

// Department i is to stand as it does before or after the span, and so is whoever is in its way.
bool Packer::lift_chain(int i, int direction) {
  lift(i, span_, direction);
  for (size_t k = 0; k < items_.size(); ++k) {
    const Item item = items_[k];
    if (!item.follows) continue;
    const Rect* wanted = direction < 0 ? ledger_.before(item.department, item.span)
                                       : ledger_.after(item.department, item.span);
    if (!wanted) continue;
    const Box site(*wanted, 0);
    sites_.push_back(site);
    for (const Stay& stay : stays_) {
      if (!stay.box.meets(site, context_.rounding) || stay.span.empty()) continue;
      if (items_.size() >= 2 * kMostLifted || !model_.pin[stay.department].empty()) return false;
      const int edge = direction < 0 ? stay.span.first : stay.span.last;
      lift(stay.department, span_.within(context_.life(edge, stay.department)),
           random_.below(8) ? direction : 0);
    }
    effort_.add(3.0 * double(stays_.size()));
  }
  return true;
}

// A partner by the size of its flow, or the mean of all.
Point Packer::pick_aim() {
  double total = 0;
  Point mean{};
  for (const auto& [at, flow] : anchors_) {
    const double pull = std::max(flow, 0.0);
    total += pull, mean[0] += pull * at[0], mean[1] += pull * at[1];
  }
  const int dice = random_.below(8);
  if (total == 0 || dice == 0) {
    return {random_.uniform() * model_.floor.size[0], random_.uniform() * model_.floor.size[1]};
  }
  if (dice < 3) return {mean[0] / total, mean[1] / total};
  double drawn = random_.uniform() * total;
  for (const auto& [at, flow] : anchors_) {
    if (flow > 0 && (drawn -= flow) <= 0) return at;
  }
  return anchors_.back().at;
}

// A point near where department i would like to be.
Box Packer::pick_far_site(int i) {
  ledger_.find_anchors(i, span_, anchors_);
  effort_.add(6.0 * double(anchors_.size()));
  Point at = pick_aim();
  for (int axis = 0; axis < 2; ++axis) {
    at[axis] += context_.side * 3 * (random_.uniform() - 0.5);
    at[axis] = std::clamp(at[axis], 0.0, model_.floor.size[axis]);
  }
  return Box(Rect{at, {}}, context_.side * 0.05);
}

bool Packer::rearrange() {
  effort_.add(50);
  const int i = random_.below(context_.departments), t = random_.below(context_.periods);
  if (ledger_.rect(t, i).empty() || !model_.pin[i].empty()) return false;
  const Span span = pick_span(i, t);
  const Box own(ledger_.rect(t, i), model_.clearance);
  const auto some = [&] {
    int count = 0;
    while (chance(random_, kPackMore)) ++count;
    return count;
  };
  const int direction = random_.below(2) ? -1 : 1;
  const Rect* other = direction < 0 ? ledger_.before(i, span) : ledger_.after(i, span);
  begin(span);
  if (other && *other != ledger_.rect(t, i) && chance(random_, 0.3)) {
    return lift_chain(i, direction) && put_down_all(true);
  }
  lift(i, span);
  const bool is_far = chance(random_, is_full_ ? 0.3 : kPackFar);
  if (is_full_ || chance(random_, 0.15)) {
    lift_around(own, is_far ? random_.below(2) : 1 + random_.below(2));
    Box window = own;
    for (const Box& site : sites_) window.include(site);
    if (!lift_window(window)) return false;
  } else {
    lift_around(own, some());
  }
  if (is_far) {
    const size_t first = sites_.size();
    goal_ = pick_far_site(i);
    if (!twins_[i].empty() && chance(random_, is_full_ ? 0.3 : 0)) {
      const Rect& twin = ledger_.rect(t, twins_[i][random_.below(int(twins_[i].size()))]);
      goal_ = Box(Rect{twin.centre(), {}}, context_.side * 0.05);
    }
    lift_around(goal_, some() + (is_full_ || random_.below(3)));
    for (size_t k = first; k < sites_.size(); ++k) goal_.include(sites_[k]);
    if (is_full_ && !lift_window(goal_)) return false;
    sites_.push_back(goal_);
    has_goal_ = true;
  }
  return put_down_all(true);
}

bool Packer::exchange() {
  effort_.add(50);
  const int i = random_.below(context_.departments);
  if (twins_[i].empty()) return false;
  const int k = twins_[i][random_.below(int(twins_[i].size()))];
  const int t = random_.below(context_.periods);
  Span span = pick_span(i, t);
  if (random_.below(3) == 0) span.first = 0;
  for (int t = span.first; t <= span.last;) {
    const Span same{t, std::min({ledger_.stays_until(t, i), ledger_.stays_until(t, k), span.last})};
    const Rect one = ledger_.rect(t, i), other = ledger_.rect(t, k);
    if (one.empty() || other.empty()) return false;
    if (!context_.shape(i, same).allows(other, context_.rounding) ||
        !context_.shape(k, same).allows(one, context_.rounding)) {
      return false;
    }
    ledger_.set(i, same, other), ledger_.set(k, same, one);
    effort_.add(100);
    t = same.last + 1;
  }
  return true;
}

void Packer::make_room_for(const Item& item) {
  const int i = item.department;
  const Shape shape = context_.shape(i, item.span);
  const Point size =
      shape.size_near(shape.narrowest + random_.uniform() * (shape.widest - shape.narrowest));
  Rect wanted{{}, size};
  for (int axis = 0; axis < 2; ++axis) {
    const double room = shape.zone.size[axis] - size[axis];
    wanted.corner[axis] =
        shape.zone.corner[axis] + room * std::clamp(1.2 * random_.uniform() - 0.1, 0.0, 1.0);
  }
  const Rect* own = random_.below(2) ? ledger_.before(i, item.span) : ledger_.after(i, item.span);
  if (own && random_.below(2)) wanted = *own;
  Span span = item.span;
  if (random_.below(2)) span.last = context_.periods - 1;
  if (random_.below(4) == 0) span.first = 0;
  begin(span);
  items_.push_back(item);
  goal_ = Box(wanted, 0);
  has_goal_ = random_.below(2);
  lift_around(goal_, random_.below(5));
  if (random_.below(2)) lift_around(pick_far_site(i), 1 + random_.below(3));
  sites_.push_back(Box(model_.floor, 0));
  put_down_all(false);
}

void Packer::put_down(const std::vector<Item>& items) {
  begin(context_.horizon());
  sites_.push_back(Box(model_.floor, 0));
  items_ = items;
  holes_span_ = {0, -1};
  is_snug_ = true;
  for (const Item& item : items) {
    if (!effort_.stopped()) place(item, nullptr, false);
  }
}

bool Packer::put_down_all(bool must) {
  // The first goes first if it has a goal. Else the large mostly go first, as they fit least well.
  const auto rest = items_.begin() + has_goal_;
  random_.shuffle(items_.data() + has_goal_, int(items_.end() - rest));
  const bool by_size = random_.below(2);
  const auto rank = [&](const Item& item) {
    return item.follows ? kInfinity
                        : by_size * model_.area[model_.at(item.span.first, item.department)];
  };
  for (auto item = rest; item != items_.end(); ++item) {
    for (auto at = item; at != rest && rank(at[-1]) < rank(*at); --at) std::swap(at[-1], *at);
  }
  holes_span_ = {0, -1};
  is_snug_ = is_full_ || !must || random_.below(4);
  for (size_t k = 0; k < items_.size(); ++k) {
    const bool is_last = must && k + 1 == items_.size();
    if (!place(items_[k], k == 0 && has_goal_ ? &goal_ : nullptr, is_last) && must) return false;
  }
  return true;
}

void Packer::find_holes(Span span) {
  if (span.first == holes_span_.first && span.last == holes_span_.last) return;
  holes_span_ = span;
  double area = kInfinity, side = kInfinity;
  for (const Item& item : items_) {
    const Shape shape = context_.shape(item.department, item.span);
    area = std::min(area, shape.area);
    side = std::min({side, shape.narrowest, shape.area / shape.widest});
  }
  holes_.reset(Box(model_.floor, 0), sites_, area, side);

  // The nearest go first: they leave small holes, which the others then miss.
  near_.clear();
  for (size_t k = 0; k < stays_.size(); ++k) {
    const Stay& stay = stays_[k];
    if (stay.span.empty() || !stay.span.meets(span)) continue;
    const auto touches = [&](const Box& site) {
      return site.meets(stay.box, -0.1 * context_.side);
    };
    std::any_of(sites_.begin(), sites_.end(), touches) ? holes_.block(stay.box)
                                                       : near_.push_back(int(k));
  }
  for (const Rect& obstacle : model_.obstacles) holes_.block(Box(obstacle, 0));
  for (const int k : near_) holes_.block(stays_[k].box);
  effort_.add(500 + (12.0 + 4.0 * double(sites_.size() + holes_.all().size())) *
                        double(stays_.size() + model_.obstacles.size()));
}

// A place that the department has in another period is judged as the rules judge it.
bool Packer::is_free(const Item& item, const Rect& rect) const {
  const Box box(rect, 0);
  for (const Stay& stay : stays_) {
    if (stay.box.meets(box, model_.slack() * 0.999) && !stay.span.empty() &&
        stay.span.meets(item.span))
      return false;
  }
  if (context_.life(item.span.first, item.department).first == 0 && !model_.initial.empty() &&
      rect == model_.initial[item.department]) {
    for (int t = item.span.first; t <= item.span.last; ++t) {
      if (!context_.is_today(t, item.department, rect)) return false;
    }
    return true;
  }
  for (int t = item.span.first; t <= item.span.last; ++t) {
    if (!may_stand(model_, t, item.department, rect)) return false;
  }
  return true;
}

bool Packer::place(const Item& item, const Box* site, bool is_last) {
  const int i = item.department;
  const Span span = item.span;
  const Shape shape = context_.shape(i, span);
  const Rect *before = ledger_.before(i, span), *after = ledger_.after(i, span);
  Rect best;
  const auto take = [&] {
    ledger_.set(i, span, best);
    stays_.push_back({Box(best, model_.clearance), i, span});
    if (!holes_span_.empty() && span.meets(holes_span_)) holes_.block(stays_.back().box);
    effort_.add(200);
    return true;
  };
  const Rect* followed = item.follows < 0 ? before : item.follows > 0 ? after : nullptr;
  if (followed && is_free(item, *followed)) return best = *followed, take();
  if (shape.pinned) return is_free(item, best = shape.zone) && take();

  find_holes(span);
  ledger_.find_anchors(i, span, anchors_);
  const auto cost_at = [&](const Rect& rect) {
    double cost = ledger_.handling_at(rect.centre(), anchors_);
    if (before)
      cost += (model_.weight[span.first] + spend_price) *
              model_.move_cost(span.first, i, *before, rect);
    if (after)
      cost += (model_.weight[span.last + 1] + spend_price) *
              model_.move_cost(span.last + 1, i, rect, *after);
    effort_.add(25 + 1.5 * double(anchors_.size()));
    return cost;
  };
  const double noise = is_last ? 0
                               : kPackNoise * random_.uniform() * context_.pull * context_.side *
                                     (span.last - span.first + 1) / context_.periods;
  const bool must_change = &item == items_.data() && !item.former.empty();
  double least = kInfinity;
  const auto consider = [&](const Rect& rect) {
    if (must_change && !model_.moves(rect, item.former)) return;
    const double cost = cost_at(rect) + noise * random_.uniform();
    if (cost < least) least = cost, best = rect;
  };
  for (const Rect* own : {before, after}) {
    if (own && !site && (own == before || !before || *own != *before) && is_free(item, *own))
      consider(*own);
  }
  const Point aim = before && model_.rate[model_.at(span.first, i)] > 0 && random_.below(4) == 0
                        ? before->centre()
                        : pick_aim();
  const Box zone(shape.zone, 0);
  const uint64_t bits = random_.next();
  for (Box hole : holes_.all()) {
    if (site && !hole.meets(*site, context_.rounding)) continue;
    for (int axis = 0; axis < 2; ++axis) {
      hole.low[axis] = std::max(hole.low[axis], zone.low[axis]);
      hole.high[axis] = std::min(hole.high[axis], zone.high[axis]);
    }
    if (!(hole.size(0) > 0 && hole.size(1) > 0)) continue;
    const double widest = std::min(shape.widest, hole.size(0));
    const double narrowest = std::max(shape.narrowest, shape.area / hole.size(1));
    const int shapes = shape.rigid ? 1 + (shape.narrowest < shape.widest) : is_snug_ ? 2 : 3;
    for (int k = 0; k < shapes; ++k) {
      const double width = shape.rigid ? (k ? shape.narrowest : shape.widest)
                           : k < 2     ? (k ? narrowest : widest)
                                       : narrowest + (widest - narrowest) * random_.uniform();
      Rect rect{{}, shape.size_near(width)};
      const Point room{hole.size(0) - rect.size[0], hole.size(1) - rect.size[1]};
      if (std::min(room[0], room[1]) < -context_.rounding) continue;
      if (is_full_ && std::min(room[0], room[1]) > context_.side * 0.01 && holes_.all().size() == 1)
        continue;
      for (int axis = 0; axis < 2; ++axis) {
        double offset = std::clamp(aim[axis] - rect.size[axis] / 2 - hole.low[axis], 0.0,
                                   std::max(room[axis], 0.0));
        if (is_snug_ && (!is_last || is_full_)) {
          const bool high = (2 * offset > room[axis]) != ((bits >> 2 * axis & 3) == 0);
          offset = high ? std::max(room[axis], 0.0) : 0;
        }
        rect.corner[axis] = hole.low[axis] + offset;
      }
      if (before && !model_.moves(*before, rect) && is_free(item, *before))
        rect = *before;
      else if (after && !model_.moves(*after, rect) && is_free(item, *after))
        rect = *after;
      consider(rect);
    }
  }
  effort_.add(100 + 6.0 * double(anchors_.size()) + 2.0 * double(stays_.size()));
  return least < kInfinity && take();
}

}  // namespace dflpb::areas
