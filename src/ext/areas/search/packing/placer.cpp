#include "areas/search/packing/placer.hpp"

#include "areas/model/rules.hpp"

namespace dflpb::areas {

using namespace settings;

namespace {

struct Piece {
  const LiftedStay* stay;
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

Placer::Placer(const Context& context, EditablePlan& editable, Random& random, Effort& effort)
    : context_(context),
      model_(context.model),
      editable_(editable),
      random_(random),
      effort_(effort),
      sites_{Site{Holes(context.rounding), {}}, Site{Holes(context.rounding), {}}},
      spaced_(context.rounding) {}

void Placer::begin(const Lift& lift, double spend_price) {
  lift_ = &lift, spend_price_ = spend_price;
  placed_.clear();
  for (Site& site : sites_) site.span = {0, -1};
  for (const LiftedStay& stay : lift.stays) editable_.set(stay.department, stay.span, {});
  effort_.add(kLiftWork * double(lift.stays.size()));
}

bool Placer::put_down_all(Lift& lift, double spend_price) {
  begin(lift, spend_price);
  changer_ = lift.stays[0].department;
  is_snug_ = context_.is_full() || chance(random_, kSnug);

  // Followers go first. Of the others the large often do, as they fit least well.
  auto& stays = lift.stays;
  random_.shuffle(stays.data(), int(stays.size()));
  const bool by_size = chance(random_, kBySize);
  const auto rank = [&](const LiftedStay& stay) {
    return stay.follows ? kInfinity : by_size * stay.rect.area();
  };
  for (auto stay = stays.begin(); stay != stays.end(); ++stay) {
    for (auto at = stay; at != stays.begin() && rank(at[-1]) < rank(*at); --at)
      std::swap(at[-1], *at);
  }
  std::array<bool, 2> is_filled{};
  for (int site = 0; site < lift.sites && !stays[0].follows; ++site) {
    if (!context_.uses(ChangeKind::kRepackFill) ||
        !chance(random_, context_.is_full() ? kFillIfFull : kFill))
      continue;
    is_filled[site] = fill_a_hole(site);
  }
  for (auto stay = stays.begin(); stay != stays.end(); ++stay) {
    if (is_filled[stay->to]) continue;
    const bool is_last = std::none_of(
        stay + 1, stays.end(), [&](const LiftedStay& other) { return other.to == stay->to; });
    if (!place(*stay, stay->to, is_last)) return false;
  }
  return true;
}

void Placer::put_down_some(const Lift& lift, double spend_price) {
  begin(lift, spend_price);
  changer_ = -1, is_snug_ = true;
  for (const LiftedStay& stay : lift.stays) {
    if (effort_.stopped()) return;
    if (!place(stay, stay.to, false) && lift.sites > 1) place(stay, 1 - stay.to, false);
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
  for (const LiftedStay& stay : lift_->stays)
    reach = std::max(reach, model_.area[model_.at(stay.span.first, stay.department)]);
  reach = context_.is_full() ? 0 : kHoleReach * std::sqrt(reach);
  const Box region = site.widened(reach).within(Box(model_.floor, 0));
  holes.reset(region, site, area, side);
  const StayIndex& index = editable_.index();
  int blocked = 0;
  later_.clear();
  index.each_in(region, context_.rounding, span, [&](int number) {
    if (lift_->has(number)) return;
    ++blocked;
    const Box& box = index[number].box;
    box.meets(site, -kTouch * context_.side) ? holes.block(box) : later_.push_back(number);
  });
  for (const Rect& obstacle : context_.obstacles) holes.block(Box(obstacle, 0));
  for (const int number : later_) holes.block(index[number].box);
  for (const StayBox& other : placed_) {
    if (other.span.meets(span)) holes.block(other.box), ++blocked;
  }
  const double count = double(holes.all().size());
  effort_.add(kQueryWork + index.size() + (kBlockWork + kHoleWork * count) * blocked +
              (kHoleWork + count) * double(context_.obstacles.size()));
}

const std::vector<Box>& Placer::holes_at(int number, Span span) {
  Site& site = sites_[number];
  if (site.span == span) return site.holes.all();
  site.span = span;
  double area = kInfinity, side = kInfinity;
  for (const LiftedStay& stay : lift_->stays) {
    if (stay.to != number && changer_ >= 0) continue;
    const Shape& shape = context_.shape(stay.span.first, stay.department);
    area = std::min(area, shape.area);
    side = std::min({side, shape.narrowest, shape.area / shape.widest});
  }
  find_holes(site.holes, lift_->site[number], span, area, side);
  return site.holes.all();
}

const std::vector<Box>& Placer::holes_for(const LiftedStay& stay, int site) {
  const std::vector<Box>& holes = holes_at(site, stay.span);
  if (model_.spacings[stay.department].empty()) return holes;
  spaced_ = sites_[site].holes;
  editable_.each_spaced(stay.department, stay.span, [&](const Rect& other, double gap) {
    spaced_.block(Box(other, gap));
    effort_.add(kBlockWork);
  });
  return spaced_.all();
}

// A place that the department has in another period is judged as the rules judge it.
bool Placer::is_free(const LiftedStay& stay, const Rect& rect) const {
  const Box box(rect, 0);
  const double depth = model_.slack() - context_.rounding;
  bool is_free = editable_.keeps_spacings(stay.department, stay.span, rect);
  editable_.index().each_in(box, depth, stay.span,
                            [&](int number) { is_free = is_free && lift_->has(number); });
  for (const StayBox& other : placed_)
    is_free = is_free && !(other.span.meets(stay.span) && other.box.meets(box, depth));
  effort_.add(kQueryWork + editable_.index().size());
  for (int t = stay.span.first; is_free && t <= stay.span.last; ++t) {
    is_free =
        context_.is_today(t, stay.department, rect) || may_stand(model_, t, stay.department, rect);
  }
  return is_free;
}

// A rectangle that is the one before or after, but for rounding, becomes that one.
void Placer::take(const LiftedStay& stay, Rect rect) {
  const int i = stay.department;
  for (const Rect* own : {editable_.after(i, stay.span), editable_.before(i, stay.span)}) {
    if (own && *own != rect && !model_.moves(*own, rect) && is_free(stay, *own)) rect = *own;
  }
  editable_.set(i, stay.span, rect);
  placed_.push_back({Box(rect, context_.gap), i, stay.span});
  for (Site& site : sites_) {
    if (!site.span.empty() && site.span.meets(stay.span)) site.holes.block(placed_.back().box);
  }
  effort_.add(kLiftWork);
}

double Placer::cost_at(const LiftedStay& stay, const Rect& rect,
                       const std::vector<EditablePlan::FixedLeg>& legs) {
  const auto [first, last] = stay.span;
  const int i = stay.department;
  double cost = editable_.handling_at(model_.ends(i, rect), legs);
  if (const Rect* before = editable_.before(i, stay.span)) {
    cost += (model_.weight[first] + spend_price_) * model_.move_cost(first, i, *before, rect);
  }
  if (const Rect* after = editable_.after(i, stay.span)) {
    cost += (model_.weight[last + 1] + spend_price_) * model_.move_cost(last + 1, i, rect, *after);
  }
  effort_.add(kCostWork + kLaneLegWork * double(legs.size()));
  return cost;
}

// Slices a strip of one hole among all who go to the site: the cheapest of a few random ways.
bool Placer::fill_a_hole(int site) {
  std::array<Piece, kMostInAHole> pieces;
  std::array<Piece*, kMostInAHole> order;
  int count = 0;
  double area = 0;
  for (const LiftedStay& stay : lift_->stays) {
    if (stay.to != site) continue;
    if (count == kMostInAHole || model_.rigid(stay.department) ||
        (count && !(stay.span == pieces[0].stay->span)))
      return false;
    pieces[count] = {&stay, context_.shape(stay.department, stay.span), {}};
    order[count] = &pieces[count];
    area += pieces[count++].shape.area;
  }
  if (count < 2 || context_.gap > 0) return false;
  const Box* hole = nullptr;
  int holes = 0;
  for (const Box& box : holes_at(site, pieces[0].stay->span)) {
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
      const LiftedStay& stay = *pieces[k].stay;
      if (!found)
        editable_.find_legs(stay.department, stay.span, group_legs_[k]),
            effort_.add(kLegWork * double(group_legs_[k].size()));
      cost += cost_at(stay, pieces[k].rect, group_legs_[k]);
      if (stay.department == changer_ && !model_.moves(stay.rect, pieces[k].rect)) cost = kInfinity;
    }
    ++found;
    if (!(cost < least)) continue;
    least = cost;
    for (int k = 0; k < count; ++k) best[k] = pieces[k].rect;
  }
  for (int k = 0; k < count && least < kInfinity; ++k) take(*pieces[k].stay, best[k]);
  return least < kInfinity;
}

// A partner by the size of its flow, the mean of all, or where the department came from.
Point Placer::draw_aim(const LiftedStay& stay) {
  const Rect* before = editable_.before(stay.department, stay.span);
  const bool pays_by_distance = model_.rate[model_.at(stay.span.first, stay.department)] > 0;
  if (before && pays_by_distance && chance(random_, kAimBack)) return before->centre();
  double total = 0;
  Point mean{};
  for (const auto& [at, flow, end] : legs_) {
    const double pull = std::max(flow, 0.0);
    total += pull, mean[0] += pull * at[0], mean[1] += pull * at[1];
  }
  if (total == 0 || chance(random_, kAimAnywhere)) {
    return {random_.uniform() * model_.floor.size[0], random_.uniform() * model_.floor.size[1]};
  }
  if (chance(random_, kAimAtMean)) return {mean[0] / total, mean[1] / total};
  double drawn = random_.uniform() * total;
  for (const auto& [at, flow, end] : legs_) {
    if (flow > 0 && (drawn -= flow) <= 0) return at;
  }
  return legs_.back().at;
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

bool Placer::place(const LiftedStay& stay, int site, bool is_last) {
  const int i = stay.department;
  const Rect *before = editable_.before(i, stay.span), *after = editable_.after(i, stay.span);
  const Rect* followed = stay.follows < 0 ? before : stay.follows > 0 ? after : nullptr;
  if (followed && is_free(stay, *followed)) return take(stay, *followed), true;
  const Shape shape = context_.shape(i, stay.span);
  if (shape.fixed) return is_free(stay, shape.bounds) && (take(stay, shape.bounds), true);

  const std::vector<Box>& holes = holes_for(stay, site);
  const double share = is_last ? 0 : kPackNoise * random_.uniform();
  const double noise = share * context_.cost_unit() * stay.span.length() / context_.periods;
  Rect best;
  double least = kInfinity;
  Point aim{};
  bool has_legs = false;
  const auto find_legs = [&] {
    if (std::exchange(has_legs, true)) return;
    editable_.find_legs(i, stay.span, legs_);
    effort_.add(kLegWork * double(legs_.size()));
    aim = draw_aim(stay);
  };
  const auto consider = [&](const Rect& rect) {
    if (i == changer_ && !model_.moves(rect, stay.rect)) return;
    const double cost = cost_at(stay, rect, legs_) + noise * random_.uniform();
    if (cost < least) least = cost, best = rect;
  };
  if (before && after && *before == *after) after = nullptr;
  for (const Rect* own : {before, after}) {
    if (!own || (stay.from != stay.to && !Box(*own, 0).meets(lift_->site[site], 0))) continue;
    if ((i != changer_ || *own != stay.rect) && is_free(stay, *own)) find_legs(), consider(*own);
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
      find_legs();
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
  return least < kInfinity && (take(stay, best), true);
}

}  // namespace dflpb::areas
