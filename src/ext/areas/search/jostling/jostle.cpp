#include "areas/search/jostling/jostle.hpp"

#include "areas/search/jostling/soft_plan.hpp"
#include "areas/search/spans.hpp"

namespace dflpb::areas {

using namespace settings;

namespace {

class Jostler {
 public:
  Jostler(const Context& context, SoftPlan& soft, Random& random, Effort& effort)
      : context_(context),
        soft_(soft),
        random_(random),
        effort_(effort),
        budget_price_(kJostlePrice * context.cost_unit() / context.move_cost) {}

  // From one stage to another. An anneal ends at 1, and beyond that only the rules grow harder.
  void run(double first_stage, double last_stage, double work) {
    const Schedule schedule(effort_, work);
    soft_.spending().keep_back(first_stage < 1 ? kReserve : 0);
    const size_t changes = kJostlesPerRound * soft_.plan().size();
    for (double stage = first_stage; !schedule.over();) {
      const double before = stage;
      stage = first_stage + (last_stage - first_stage) * schedule.progress();
      steer(stage, stage - before);
      for (size_t k = 0; k < changes && !effort_.stopped(); ++k) try_a_change();
    }
  }

 private:
  const Rect& rect(int t, int i) const { return soft_.rect(t, i); }
  void try_stays(std::initializer_list<Stay> stays) { soft_.try_stays(stays, allowed_); }

  void steer(double stage, double passed) {
    const auto between = [&](double first, double last) {
      return first * portable_power(last / first, std::min(stage, 1.0));
    };
    const double harder = portable_power(kClearingHarder, std::max(stage - 1, 0.0));
    const double hardness = between(kJostleSoft, kJostleHard) * harder;
    temperature_ = between(kJostleHot, kJostleCold);
    stride_ = kStride * std::sqrt(temperature_ / hardness);
    soft_.set_penalty({float(hardness), float(between(kFirstMargin, kLastMargin) / harder),
                       float(between(kFirstBreadth, kLastBreadth))});
    const double step = kSteeringRate * passed;
    soft_.steer_firmness(between(kFirstDepth, kLastDepth) / harder, kFirmest * harder,
                         std::min(step, 1.0));
    budget_price_.steer(soft_.spending().excess() == 0, stage < 1 ? kWithinBudget : 1,
                        std::min(step, 0.5));
    soft_.spend_price = budget_price_.value() * harder;
  }

  // Department i in about that place. If it stands near there before or after, it may well stay.
  Stay stay_at(int i, Span span, const Rect& place) {
    for (const bool is_after : {false, true}) {
      const Rect* own = soft_.other_place(i, span, is_after);
      if (own && overlap(*own, place) > kStayPutDepth * context_.side && chance(random_, kStayPut))
        return {i, span, *own};
    }
    const Shape& own = soft_.shape(span.first, i);
    return {i, span, own.place(place.centre(), own.size_like(place.size))};
  }

  Point draw_near(const Rect& rect) {
    Point at = rect.centre();
    for (int axis = 0; axis < 2; ++axis)
      at[axis] += (rect.size[axis] / 2 + kJostleReach * context_.side) * either_way(random_);
    return at;
  }

  void try_a_change() {
    effort_.add(kJostleWork);
    const int i = random_.below(context_.departments), t = random_.below(context_.periods);
    if (rect(t, i).empty() || context_.is_fixed(i)) return;
    allowed_ = temperature_ * draw_threshold(random_.next());
    double dice = random_.uniform();
    if ((dice -= kNudge * context_.uses(ChangeKind::kJostleNudge)) < 0) {
      if (!context_.is_today(t, i, rect(t, i)))
        soft_.nudge(i, t, stride_, temperature_ * kNudgeHeat, allowed_);
      return;
    }
    const Span span = draw_span(context_, soft_.plan(), t, i, random_);
    if ((dice -= kStepAside * context_.uses(ChangeKind::kJostleAside)) < 0)
      return step_aside(i, t, span);
    if ((dice -= kRecut * context_.uses(ChangeKind::kJostleRecut)) < 0) return recut(i, t, span);
    if ((dice -= kReturn * context_.uses(ChangeKind::kJostleReturn)) < 0)
      return go_back(i, t, span);
    seek_a_place(i, t, span);
  }

  // A step or a change of shape, which may add a move.
  void step_aside(int i, int t, Span span) {
    const Rect& own = rect(t, i);
    const Shape& shape = soft_.shape(t, i);
    const double step = kAsideStride * context_.side * either_way(random_);
    Point centre = own.centre(), size = own.size;
    if (random_.below(2)) {
      centre[random_.below(2)] += step;
    } else {
      const double stretched = size[0] * (1 + step / std::max(size[0], size[1]));
      size = shape.size_near(shape.rigid ? size[1] : stretched);
      for (int axis = 0; axis < 2; ++axis)
        centre[axis] += (size[axis] - own.size[axis]) / 2 * (random_.below(3) - 1);
    }
    try_stays({{i, span, shape.place(centre, size)}});
  }

  // A move is made earlier, later or not at all.
  void go_back(int i, int t, Span span) {
    const Rect* own = soft_.other_place(i, span, random_.below(2));
    if (own && *own != rect(t, i))
      displace({i, span, *own}, t, soft_.other_at(own->centre(), t, i));
  }

  // Near a partner, or nearby. Most such changes are seen to be bad from the centres alone.
  void seek_a_place(int i, int t, Span span) {
    const auto& legs = context_.handling.legs(i);
    const int partner = legs.empty() || chance(random_, kJostleNearby)
                            ? i
                            : legs[random_.below(int(legs.size()))].other;
    const Point goal = draw_near(rect(t, partner));
    const double rise = soft_.handling_rise(i, span, goal);
    if (rise > allowed_ + kOptimismOfOne) return;
    if (chance(random_, context_.uses(ChangeKind::kJostleTrade)
                            ? kJump * context_.uses(ChangeKind::kJostleJump)
                            : 1)) {
      const Shape& own = soft_.shape(t, i);
      const double width = own.narrowest + (own.widest - own.narrowest) * random_.uniform();
      return try_stays({{i, span, own.place(goal, own.size_near(width))}});
    }
    const int k = soft_.other_at(goal, t, i);
    if (k == i) return;
    const Span others = span.within(context_.life(t, k));
    if (rise + soft_.handling_rise(k, others, rect(t, i).centre()) <= allowed_ + kOptimismOfBoth)
      displace(stay_at(i, span, rect(t, k)), t, k);
  }

  // Two neighbours cut their common room anew.
  void recut(int i, int t, Span span) {
    const int k = soft_.other_at(draw_near(rect(t, i)), t, i);
    if (k == i) return;
    const Rect &one = rect(t, i), &other = rect(t, k);
    const double share = other.area() / (one.area() + other.area());
    Point middle, step;
    for (int axis = 0; axis < 2; ++axis) {
      step[axis] = other.middle(axis) - one.middle(axis);
      middle[axis] = one.middle(axis) + share * step[axis];
    }
    const int along = std::abs(step[1]) > std::abs(step[0]);
    Point size;
    size[along] = one.size[along] + other.size[along];
    size[1 - along] = (one.area() + other.area()) / size[along];
    const int axis = chance(random_, kCutAcross) ? 1 - along : along, high = random_.below(2);
    std::array<Rect, 2> parts{Rect::around(middle, size), Rect::around(middle, size)};
    parts[0].size[axis] *= 1 - share, parts[1].size[axis] *= share;
    parts[high].corner[axis] += parts[1 - high].size[axis];
    try_stays({stay_at(i, span, parts[0]), stay_at(k, span_beside(k, t, span), parts[1])});
  }

  Span span_beside(int k, int t, Span span) {
    return chance(random_, kOwnStay) ? context_.stay(soft_.plan(), t, k)
                                     : span.within(context_.life(t, k));
  }

  // Department k, who is in the way, takes the place that is left.
  void displace(Stay stay, int t, int k) {
    const int i = stay.department;
    if (k == i || overlap(stay.rect, rect(t, k)) < kInTheWay * context_.side)
      return try_stays({stay});
    try_stays({stay, stay_at(k, span_beside(k, t, stay.span), rect(t, i))});
  }

  const Context& context_;
  SoftPlan& soft_;
  Random& random_;
  Effort& effort_;
  Price budget_price_;
  double temperature_ = 0, stride_ = 0;
  double allowed_ = 0;  // the rise up to which the change in hand is taken
};

}  // namespace

void jostle(const Context& context, Plan& plan, double stage, double work, Random& random,
            Effort& effort, const std::function<bool(Plan&)>& finish) {
  SoftPlan soft(context, plan, random, effort);
  Jostler jostler(context, soft, random, effort);
  jostler.run(stage, 1, work);
  for (int count = 0; !effort.stopped(); ++count) {
    Plan tried = plan;
    if (finish(tried) || count == kClearings) return;
    soft.firm_up_the_faulty(tried);
    jostler.run(1 + count * kClearingStages, 1 + (count + 1) * kClearingStages,
                work * kClearingWork);
  }
}

}  // namespace dflpb::areas
