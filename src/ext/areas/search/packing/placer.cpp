#include "areas/search/packing/placer.hpp"

#include "areas/model/rules.hpp"

namespace dflpb::areas {

using namespace settings;

namespace {

struct Piece {
  const Item* item;
  Shape shape;
  Rect rect;
};

// Slices the cell among the pieces, in their order. False if one cannot take its part.
bool slice_among(Piece** pieces, int count, const Rect& cell, double area, double rounding,
                 Random& random) {
  if (count == 1) {
    (*pieces)->rect = cell;
    return (*pieces)->shape.allows(cell, rounding);
  }
  const int low = 1 + random.below(count - 1);
  double low_area = 0;
  for (int k = 0; k < low; ++k) low_area += pieces[k]->shape.area;
  const double x = cell.size[0] * cell.size[0], y = cell.size[1] * cell.size[1];
  const int axis = random.uniform() * (x + y) > x;
  Rect below = cell, above = cell;
  below.size[axis] *= low_area / area;
  above.corner[axis] += below.size[axis], above.size[axis] -= below.size[axis];
  return slice_among(pieces, low, below, low_area, rounding, random) &&
         slice_among(pieces + low, count - low, above, area - low_area, rounding, random);
}

}  // namespace

Placer::Placer(const Context& context, Ledger& ledger, Random& random, Effort& effort)
    : context_(context),
      model_(context.model),
      ledger_(ledger),
      random_(random),
      effort_(effort),
      sites_{Site{Holes(context.rounding), {}}, Site{Holes(context.rounding), {}}},
      spaced_(context.rounding) {}

void Placer::begin(const Lift& lift, double spend_price) {
  lift_ = &lift, spend_price_ = spend_price;
  placed_.clear();
  for (Site& site : sites_) site.span = {0, -1};
  for (const Item& item : lift.items) ledger_.set(item.department, item.span, {});
  effort_.add(kItemWork * double(lift.items.size()));
}

bool Placer::put_down_all(Lift& lift, double spend_price) {
  begin(lift, spend_price);
  changer_ = lift.items[0].department;
  is_snug_ = context_.is_full() || chance(random_, kSnug);

  // Followers go first. Of the others the large often do, as they fit least well.
  auto& items = lift.items;
  random_.shuffle(items.data(), int(items.size()));
  const bool by_size = chance(random_, kBySize);
  const auto rank = [&](const Item& item) {
    return item.follows ? kInfinity : by_size * item.former.area();
  };
  for (auto item = items.begin(); item != items.end(); ++item) {
    for (auto at = item; at != items.begin() && rank(at[-1]) < rank(*at); --at)
      std::swap(at[-1], *at);
  }
  std::array<bool, 2> is_filled{};
  for (int site = 0; site < lift.sites && !items[0].follows; ++site) {
    if (!context_.uses(ChangeKind::kRepackFill) ||
        !chance(random_, context_.is_full() ? kFillIfFull : kFill))
      continue;
    is_filled[site] = fill_a_hole(site);
  }
  for (auto item = items.begin(); item != items.end(); ++item) {
    if (is_filled[item->to]) continue;
    const bool is_last = std::none_of(item + 1, items.end(),
                                      [&](const Item& other) { return other.to == item->to; });
    if (!place(*item, item->to, is_last)) return false;
  }
  return true;
}

void Placer::put_down_some(const Lift& lift, double spend_price) {
  begin(lift, spend_price);
  changer_ = -1, is_snug_ = true;
  for (const Item& item : lift.items) {
    if (effort_.stopped()) return;
    if (!place(item, item.to, false) && lift.sites > 1) place(item, 1 - item.to, false);
  }
}

const std::vector<Box>& Placer::holes_in(int t) {
  static const Lift nothing;
  lift_ = &nothing;
  placed_.clear();
  const double side = kLeastHole * context_.side;
  find_holes(sites_[0].holes, Box(model_.floor, 0), {t, t}, side * side, side / 2);
  return sites_[0].holes.all();
}

// Those that touch the site go first: they leave small holes, which the others then miss.
void Placer::find_holes(Holes& holes, const Box& site, Span span, double area, double side) {
  double reach = 0;
  for (const Item& item : lift_->items)
    reach = std::max(reach, model_.area[model_.at(item.span.first, item.department)]);
  reach = context_.is_full() ? 0 : kHoleReach * std::sqrt(reach);
  const Box region = site.widened(reach).within(Box(model_.floor, 0));
  holes.reset(region, site, area, side);
  const Stays& stays = ledger_.stays();
  int blocked = 0;
  later_.clear();
  stays.each_in(region, context_.rounding, span, [&](int number) {
    if (lift_->has(number)) return;
    ++blocked;
    const Box& box = stays[number].box;
    box.meets(site, -kTouch * context_.side) ? holes.block(box) : later_.push_back(number);
  });
  for (const Rect& obstacle : context_.obstacles) holes.block(Box(obstacle, 0));
  for (const int number : later_) holes.block(stays[number].box);
  for (const Stay& stay : placed_) {
    if (stay.span.meets(span)) holes.block(stay.box), ++blocked;
  }
  const double count = double(holes.all().size());
  effort_.add(kQueryWork + stays.size() + (kBlockWork + kHoleWork * count) * blocked +
              (kHoleWork + count) * double(context_.obstacles.size()));
}

const std::vector<Box>& Placer::holes_at(int number, Span span) {
  Site& site = sites_[number];
  if (site.span == span) return site.holes.all();
  site.span = span;
  double area = kInfinity, side = kInfinity;
  for (const Item& item : lift_->items) {
    if (item.to != number && changer_ >= 0) continue;
    const Shape& shape = context_.shape(item.span.first, item.department);
    area = std::min(area, shape.area);
    side = std::min({side, shape.narrowest, shape.area / shape.widest});
  }
  find_holes(site.holes, lift_->site[number], span, area, side);
  return site.holes.all();
}

const std::vector<Box>& Placer::holes_for(const Item& item, int site) {
  const std::vector<Box>& holes = holes_at(site, item.span);
  if (model_.spacings[item.department].empty()) return holes;
  spaced_ = sites_[site].holes;
  ledger_.each_spaced(item.department, item.span, [&](const Rect& other, double gap) {
    spaced_.block(Box(other, gap));
    effort_.add(kBlockWork);
  });
  return spaced_.all();
}

// A place that the department has in another period is judged as the rules judge it.
bool Placer::is_free(const Item& item, const Rect& rect) const {
  const Box box(rect, 0);
  const double depth = model_.slack() - context_.rounding;
  bool is_free = ledger_.keeps_spacings(item.department, item.span, rect);
  ledger_.stays().each_in(box, depth, item.span,
                          [&](int number) { is_free = is_free && lift_->has(number); });
  for (const Stay& stay : placed_)
    is_free = is_free && !(stay.span.meets(item.span) && stay.box.meets(box, depth));
  effort_.add(kQueryWork + ledger_.stays().size());
  for (int t = item.span.first; is_free && t <= item.span.last; ++t) {
    is_free =
        context_.is_today(t, item.department, rect) || may_stand(model_, t, item.department, rect);
  }
  return is_free;
}

// A rectangle that is the one before or after, but for rounding, becomes that one.
void Placer::take(const Item& item, Rect rect) {
  const int i = item.department;
  for (const Rect* own : {ledger_.after(i, item.span), ledger_.before(i, item.span)}) {
    if (own && *own != rect && !model_.moves(*own, rect) && is_free(item, *own)) rect = *own;
  }
  ledger_.set(i, item.span, rect);
  placed_.push_back({Box(rect, context_.gap), i, item.span});
  for (Site& site : sites_) {
    if (!site.span.empty() && site.span.meets(item.span)) site.holes.block(placed_.back().box);
  }
  effort_.add(kItemWork);
}

double Placer::cost_at(const Item& item, const Rect& rect,
                       const std::vector<Ledger::Anchor>& anchors) {
  const auto [first, last] = item.span;
  const int i = item.department;
  double cost = ledger_.handling_at(model_.ends(i, rect), anchors);
  if (const Rect* before = ledger_.before(i, item.span)) {
    cost += (model_.weight[first] + spend_price_) * model_.move_cost(first, i, *before, rect);
  }
  if (const Rect* after = ledger_.after(i, item.span)) {
    cost += (model_.weight[last + 1] + spend_price_) * model_.move_cost(last + 1, i, rect, *after);
  }
  effort_.add(kCostWork + kLinkWork * double(anchors.size()));
  return cost;
}

// Slices a strip of one hole among all who go to the site: the cheapest of a few random ways.
bool Placer::fill_a_hole(int site) {
  std::array<Piece, kMostInAHole> pieces;
  std::array<Piece*, kMostInAHole> order;
  int count = 0;
  double area = 0;
  for (const Item& item : lift_->items) {
    if (item.to != site) continue;
    if (count == kMostInAHole || model_.rigid(item.department) ||
        (count && !(item.span == pieces[0].item->span)))
      return false;
    pieces[count] = {&item, context_.shape(item.department, item.span), {}};
    order[count] = &pieces[count];
    area += pieces[count++].shape.area;
  }
  if (count < 2 || context_.gap > 0) return false;
  const Box* hole = nullptr;
  int holes = 0;
  for (const Box& box : holes_at(site, pieces[0].item->span)) {
    if (box.widened(context_.rounding).area() >= area && random_.below(++holes) == 0) hole = &box;
  }
  if (!hole) return false;

  std::array<Rect, kMostInAHole> best;
  double least = kInfinity;
  for (int tries = 0, found = 0; tries < kFillTries && found < kFillChoices; ++tries) {
    const int axis = random_.below(2);
    Rect strip = hole->rect();
    strip.size[axis] = area / strip.size[1 - axis];
    if (random_.below(2)) strip.corner[axis] = hole->high[axis] - strip.size[axis];
    random_.shuffle(order.data(), count);
    effort_.add(kCostWork * (count + 1));
    if (!slice_among(order.data(), count, strip, area, context_.rounding, random_)) continue;
    double cost = 0;
    for (int k = 0; k < count; ++k) {
      const Item& item = *pieces[k].item;
      if (!found)
        ledger_.find_anchors(item.department, item.span, group_anchors_[k]),
            effort_.add(kTieWork * double(group_anchors_[k].size()));
      cost += cost_at(item, pieces[k].rect, group_anchors_[k]);
      if (item.department == changer_ && !model_.moves(item.former, pieces[k].rect))
        cost = kInfinity;
    }
    ++found;
    if (!(cost < least)) continue;
    least = cost;
    for (int k = 0; k < count; ++k) best[k] = pieces[k].rect;
  }
  for (int k = 0; k < count && least < kInfinity; ++k) take(*pieces[k].item, best[k]);
  return least < kInfinity;
}

// A partner by the size of its flow, the mean of all, or where the department came from.
Point Placer::draw_aim(const Item& item) {
  const Rect* before = ledger_.before(item.department, item.span);
  const bool pays_by_distance = model_.rate[model_.at(item.span.first, item.department)] > 0;
  if (before && pays_by_distance && chance(random_, kAimBack)) return before->centre();
  double total = 0;
  Point mean{};
  for (const auto& [at, flow, end] : anchors_) {
    const double pull = std::max(flow, 0.0);
    total += pull, mean[0] += pull * at[0], mean[1] += pull * at[1];
  }
  if (total == 0 || chance(random_, kAimAnywhere)) {
    return {random_.uniform() * model_.floor.size[0], random_.uniform() * model_.floor.size[1]};
  }
  if (chance(random_, kAimAtMean)) return {mean[0] / total, mean[1] / total};
  double drawn = random_.uniform() * total;
  for (const auto& [at, flow, end] : anchors_) {
    if (flow > 0 && (drawn -= flow) <= 0) return at;
  }
  return anchors_.back().at;
}

// As near the aim as the hole allows. A snug one is in a corner, and mostly the nearest.
Rect Placer::fit(Point size, const Box& hole, Point aim, bool snug, uint64_t bits) const {
  Rect rect{hole.low, size};
  for (int axis = 0; axis < 2; ++axis) {
    const double room = std::max(hole.size(axis) - size[axis], 0.0);
    const double offset = std::clamp(aim[axis] - size[axis] / 2 - hole.low[axis], 0.0, room);
    const bool is_contrary = (bits >> 2 * axis & 3) == 0;
    rect.corner[axis] += !snug ? offset : (2 * offset > room) != is_contrary ? room : 0;
  }
  return rect;
}

bool Placer::place(const Item& item, int site, bool is_last) {
  const int i = item.department;
  const Rect *before = ledger_.before(i, item.span), *after = ledger_.after(i, item.span);
  const Rect* followed = item.follows < 0 ? before : item.follows > 0 ? after : nullptr;
  if (followed && is_free(item, *followed)) return take(item, *followed), true;
  const Shape shape = context_.shape(i, item.span);
  if (shape.fixed) return is_free(item, shape.bounds) && (take(item, shape.bounds), true);

  const std::vector<Box>& holes = holes_for(item, site);
  const double share = is_last ? 0 : kPackNoise * random_.uniform();
  const double noise = share * context_.cost_unit() * item.span.length() / context_.periods;
  Rect best;
  double least = kInfinity;
  Point aim{};
  bool has_anchors = false;
  const auto find_anchors = [&] {
    if (std::exchange(has_anchors, true)) return;
    ledger_.find_anchors(i, item.span, anchors_);
    effort_.add(kTieWork * double(anchors_.size()));
    aim = draw_aim(item);
  };
  const auto consider = [&](const Rect& rect) {
    if (i == changer_ && !model_.moves(rect, item.former)) return;
    const double cost = cost_at(item, rect, anchors_) + noise * random_.uniform();
    if (cost < least) least = cost, best = rect;
  };
  if (before && after && *before == *after) after = nullptr;
  for (const Rect* own : {before, after}) {
    if (!own || (item.from != item.to && !Box(*own, 0).meets(lift_->site[site], 0))) continue;
    if ((i != changer_ || *own != item.former) && is_free(item, *own))
      find_anchors(), consider(*own);
  }
  const bool snug = is_snug_ && (!is_last || context_.is_full());
  const int widths = shape.rigid ? 1 + (shape.narrowest < shape.widest) : snug ? 2 : 3;
  const uint64_t bits = random_.next();
  const auto try_hole = [&](const Box& hole, const Region& region) {
    if (!(hole.size(0) > 0 && hole.size(1) > 0)) return;
    if (shape.draws && region.shortfall(hole.rect()) > context_.rounding) return;
    const double widest = shape.rigid ? shape.widest : std::min(shape.widest, hole.size(0));
    const double narrowest =
        shape.rigid ? shape.narrowest : std::max(shape.narrowest, shape.area / hole.size(1));
    for (int k = 0; k < widths; ++k) {
      const double width = k == 0   ? widest
                           : k == 1 ? narrowest
                                    : narrowest + (widest - narrowest) * random_.uniform();
      const Point size = shape.size_near(width);
      const double room = std::min(hole.size(0) - size[0], hole.size(1) - size[1]);
      const bool leaves_a_bend = holes.size() == 1 && room > kTouch * context_.side;
      if (room < -context_.rounding || (leaves_a_bend && context_.is_full() && changer_ >= 0))
        continue;
      find_anchors();
      const Rect rect = fit(size, hole, aim, snug, bits);
      if (!shape.draws) {
        consider(rect);
      } else if (const Rect slid = region.slide_in(rect); region.miss(slid) <= context_.rounding) {
        consider(slid);
      }
    }
  };
  for (const Region& region : *shape.regions) {
    for (const Box& hole : holes) try_hole(hole.within(Box(region.bounds, 0)), region);
  }
  effort_.add(kCostWork * double(2 + holes.size()));
  return least < kInfinity && (take(item, best), true);
}

}  // namespace dflpb::areas
