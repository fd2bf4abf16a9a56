#include "areas/search/shaping/hop.hpp"

#include "areas/search/settings.hpp"
#include "areas/search/shaping/springs.hpp"

namespace dflpb::areas {

using namespace settings;

namespace {

class Hopper {
 public:
  Hopper(Arrangement& arrangement, Hopping hopping, Random& random)
      : arrangement_(arrangement),
        hopping_(hopping),
        context_(arrangement.context),
        random_(random),
        free_(arrangement.free),
        unit_(context_.side),
        partners_(free_) {
    springs_.bodies.resize(arrangement.size());
    springs_.distance = context_.model.distance;
    springs_.rate = kHopRate, springs_.momentum = kHopMomentum, springs_.smoothing = kHopSmooth;
    for (int b = 0; b < arrangement.size(); ++b) {
      for (int lane = 0; lane < kLanes; ++lane) put(b, lane, arrangement.blocks[b].rect);
    }
    add_legs();
    add_pairs();
  }

  void run(double work, Effort& effort) {
    const Schedule schedule(effort, work);
    double least = kInfinity;
    do {
      const double hardening = std::min(1.0, schedule.progress() / kHopHardBy);
      const double last =
          hopping_.first_softness *
          portable_power(hopping_.last_softness / hopping_.first_softness, hardening);
      springs_.softness = float(last * kHopRamp);
      springs_.hardening = float(portable_power(kHopRamp, -1.0 / kHopSteps));
      const double temperature = schedule.between(hopping_.heat.first, hopping_.heat.last);
      for (int lane = 1; lane < kLanes; ++lane) {
        do disturb(lane);
        while (chance(random_, kHopAgain));
      }
      const int steps = kHopSteps, pairs = DFLPB_KERNEL(come_to_rest)(springs_, steps);
      effort.add(kHopWork + kPairWork * pairs +
                 steps * (kPullWork * double(springs_.legs.size()) + kBodyWork * free_));
      const auto merit = [&](int lane) {
        return springs_.handling[lane] + kHopMerit * springs_.strain[lane];
      };
      int chosen = 0;
      double score = merit(0);
      for (int lane = 1; lane < kLanes; ++lane) {
        const double own = merit(lane) - temperature * draw_threshold(random_.next());
        if (own < score && std::abs(merit(lane) - merit(0)) > temperature * kHopIdle)
          score = own, chosen = lane;
      }
      if (hardening < 1 || merit(chosen) < least) {
        if (hardening == 1) least = merit(chosen);
        for (int b = 0; b < free_; ++b) arrangement_.blocks[b].rect = exact_rect(b, chosen);
      }
      spread(chosen);
    } while (!schedule.over());
  }

 private:
  const Shape& shape(int b) const { return arrangement_.blocks[b].shape; }

  void add_legs() {
    std::vector<float> mass(free_, kHopMass);
    const auto add = [&](int a, int b, double flow) {
      springs_.legs.push_back({a, b, float(flow * hopping_.pull / context_.pull)});
      for (const auto& [end, other] : {std::pair(a, b), std::pair(b, a)}) {
        if (end >= free_) continue;
        mass[end] += std::abs(springs_.legs.back().flow);
        partners_[end].push_back({other, mass[end]});
      }
    };
    for (const auto& leg : arrangement_.legs) add(leg.one, leg.other, leg.flow);
    for (const auto& move : arrangement_.moves) {
      add(move.from, move.to, move.rate * context_.model.weight[move.period]);
    }
    for (int b = 0; b < free_; ++b) {
      const Shape& own = shape(b);
      const auto scaled = [&](double length) { return float(length / unit_); };
      FloatRegion region(arrangement_.blocks[b].region, unit_);
      for (auto& [low, high] : region.bounds)
        low += float(hopping_.margin), high -= float(hopping_.margin);
      springs_.limits.push_back({mass[b], own.rigid ? 0 : scaled(own.area / unit_ / 4),
                                 scaled(own.narrowest / 2), scaled(own.widest / 2), region});
    }
  }

  void add_pairs() {
    for (int a = 0; a < free_; ++a) {
      for (int b = a + 1; b < arrangement_.size(); ++b) {
        if (!arrangement_.share_time(a, b)) continue;
        const float one = springs_.limits[a].mass;
        const float stiffness = b < free_ ? 1 / (1 / one + 1 / springs_.limits[b].mass) : one;
        springs_.pairs.push_back(
            {a, b, float(arrangement_.gap(a, b) / unit_ + hopping_.margin), stiffness});
      }
    }
  }

  Rect rect(int b, int lane) const {
    const Springs::Body& body = springs_.bodies[b];
    return Rect::around({body.centre[0][lane] * unit_, body.centre[1][lane] * unit_},
                        {body.half[0][lane] * 2 * unit_, body.half[1][lane] * 2 * unit_});
  }

  Rect exact_rect(int b, int lane) const {
    const Rect rough = rect(b, lane);
    const Rect exact = Rect::around(rough.centre(), shape(b).size_near(rough.size[0]));
    return shape(b).draws ? arrangement_.blocks[b].region.slide_in(exact) : exact;
  }

  void put(int b, int lane, const Rect& rect) {
    for (int axis = 0; axis < 2; ++axis) {
      springs_.bodies[b].centre[axis][lane] = float(rect.middle(axis) / unit_);
      springs_.bodies[b].half[axis][lane] = float(rect.size[axis] / 2 / unit_);
    }
  }

  void put(int b, int lane, Point centre, Point like) {
    put(b, lane, Rect::around(centre, shape(b).size_like(like)));
  }

  void spread(int lane) {
    for (int b = 0; b < free_; ++b) {
      Springs::Body& body = springs_.bodies[b];
      for (Lanes* lanes : {&body.centre[0], &body.centre[1], &body.half[0], &body.half[1]}) {
        lanes->fill((*lanes)[lane]);
      }
    }
  }

  // One that the block has flows with, by their size; or any.
  int partner(int b) {
    const auto& partners = partners_[b];
    if (partners.empty() || chance(random_, kHopStranger)) return random_.below(free_);
    const double drawn = kHopMass + random_.uniform() * (partners.back().second - kHopMass);
    const auto is_before = [&](const auto& partner) { return partner.second < drawn; };
    return std::partition_point(partners.begin(), partners.end() - 1, is_before)->first;
  }

  // The nearest to a point of a few free blocks.
  int near(Point point, int not_this, int lane) {
    int nearest = not_this;
    double least = kInfinity;
    for (int tries = 1 + int(free_ * kHopLook); tries > 0; --tries) {
      const int b = random_.below(free_);
      const double distance = context_.model.distance(point, rect(b, lane).centre());
      if (b != not_this && distance < least) least = distance, nearest = b;
    }
    return nearest;
  }

  void disturb(int lane) {
    const int b = random_.below(free_);
    const Rect own = rect(b, lane);
    const double swaps = kHopSwap * context_.uses(ChangeKind::kHopSwap);
    const double besides = kHopBeside * context_.uses(ChangeKind::kHopBeside);
    const double flips = (1 - kHopSwap - kHopBeside) * context_.uses(ChangeKind::kHopFlip);
    const double dice = random_.uniform() * (swaps + besides + flips);
    if (dice < swaps) {
      const int other = near(rect(random_.below(2) ? b : partner(b), lane).centre(), b, lane);
      const Rect others = rect(other, lane);
      put(b, lane, others.centre(), others.size);
      put(other, lane, own.centre(), own.size);
    } else if (dice < swaps + besides) {
      const Rect beside = rect(partner(b), lane);
      const int axis = random_.below(2);
      const double length = beside.size[1 - axis] * (kLeastBeside + random_.uniform());
      const Point size = shape(b).size_near(axis ? length : shape(b).area / length);
      Point centre = beside.centre();
      const double direction = random_.below(2) - 0.5;
      centre[axis] += direction * (beside.size[axis] + size[axis] * random_.uniform());
      centre[1 - axis] += (random_.uniform() - 0.5) * beside.size[1 - axis] * 0.5;
      put(b, lane, Rect::around(centre, size));
    } else {
      flip_group(own.centre(), lane);
    }
  }

  // Mirrors or turns the blocks in a window, as one.
  void flip_group(Point middle, int lane) {
    Point reach;
    for (int axis = 0; axis < 2; ++axis) {
      reach[axis] = unit_ * (kLeastFlipReach + kFlipReachRange * random_.uniform());
      middle[axis] += reach[axis] * (2 * random_.uniform() - 1);
    }
    group_.clear();
    Point centre{};
    double area = 0;
    for (int b = 0; b < free_; ++b) {
      const Point own = rect(b, lane).centre();
      if (std::abs(own[0] - middle[0]) > reach[0] || std::abs(own[1] - middle[1]) > reach[1])
        continue;
      group_.push_back(b);
      area += shape(b).area;
      for (int axis = 0; axis < 2; ++axis) centre[axis] += shape(b).area * own[axis];
    }
    const int flips = 1 + random_.below(7);
    for (const int b : group_) {
      Rect own = rect(b, lane);
      Point offset;
      for (int axis = 0; axis < 2; ++axis) {
        offset[axis] = (own.middle(axis) - centre[axis] / area) * (flips >> axis & 1 ? -1 : 1);
      }
      if (flips & 4) std::swap(offset[0], offset[1]), std::swap(own.size[0], own.size[1]);
      put(b, lane, {centre[0] / area + offset[0], centre[1] / area + offset[1]}, own.size);
    }
  }

  Arrangement& arrangement_;
  const Hopping hopping_;
  const Context& context_;
  Random& random_;
  const int free_;
  const double unit_;
  Springs springs_;
  std::vector<std::vector<std::pair<int, float>>> partners_;  // with running sums of their flows
  std::vector<int> group_;
};

}  // namespace

void hop(Arrangement& arrangement, Hopping hopping, double work, Random& random, Effort& effort) {
  if (arrangement.free > 0) Hopper(arrangement, hopping, random).run(work, effort);
}

}  // namespace dflpb::areas
