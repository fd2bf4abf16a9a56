#include "areas/search/shaping/springs.hpp"

#include <cstdint>

#include "base/kernel_begin.hpp"
// clang-format off
#include "areas/search/lane_math.hpp"
// clang-format on

namespace {

using areas::Springs;
using Body = Springs::Body;

constexpr int kStepsPerSurvey = 8;
constexpr float kNear = 0.15f;

DFLPB_INLINE Floats step_between(const Body& a, const Body& b, int axis, int p) {
  return part(a.centre[axis], p) - part(b.centre[axis], p);
}

DFLPB_INLINE Floats shared(const Body& a, const Body& b, int axis, int p) {
  return part(a.half[axis], p) + part(b.half[axis], p) - magnitude(step_between(a, b, axis, p));
}

DFLPB_INLINE Floats past(const Body& body, float edge, int axis, int side, int p) {
  const Floats step = part(body.centre[axis], p) - edge;
  return part(body.half[axis], p) + (side ? step : -step);
}

// How far a body reaches past the low or the high side of its region. Negative if it falls short.
DFLPB_INLINE Floats past_side(const Body& body, const areas::FloatRegion& region, int axis,
                              int side, int p) {
  const Floats outside = most(past(body, region.bounds[axis][side], axis, side, p), Floats{});
  if (!region.draws) return outside;
  return outside + least(past(body, region.reach[axis][side], axis, side, p), Floats{});
}

int survey(Springs& springs, float margin) {
  const Body* bodies = springs.bodies.data();
  Springs::Pair* near = springs.near.data();
  for (const Springs::Pair& pair : springs.pairs) {
    const Body &a = bodies[pair.one], &b = bodies[pair.other];
    Bits is_near{};
    DFLPB_EACH_PART(p)
    is_near |= least(shared(a, b, 0, p), shared(a, b, 1, p)) > -pair.gap - margin;
    *near = pair;
    near += bits_of(is_near) != 0;
  }
  return int(near - springs.near.data());
}

template <class Norm>
DFLPB_INLINE void pull(Springs& springs) {
  Body* bodies = springs.bodies.data();
  const float blur = springs.smoothing * springs.softness;
  for (const areas::FloatLeg leg : springs.legs) {
    Body &a = bodies[leg.one], &b = bodies[leg.other];
    DFLPB_EACH_PART(p) {
      Floats force[2] = {step_between(a, b, 0, p), step_between(a, b, 1, p)};
      Norm::pull(force, leg.flow, blur);
      for (int axis = 0; axis < 2; ++axis)
        part(a.force[axis], p) -= force[axis], part(b.force[axis], p) += force[axis];
    }
  }
}

DFLPB_INLINE void push(Springs& springs, int count) {
  Body* bodies = springs.bodies.data();
  const float hardness = 1 / springs.softness;
  for (int k = 0; k < count; ++k) {
    const Springs::Pair pair = springs.near[k];
    Body &a = bodies[pair.one], &b = bodies[pair.other];
    DFLPB_EACH_PART(p) {
      const Floats step[2] = {step_between(a, b, 0, p), step_between(a, b, 1, p)};
      const Floats x = shared(a, b, 0, p), y = shared(a, b, 1, p);
      const Floats force = most(least(x, y) + pair.gap, Floats{}) * (pair.stiffness * hardness);
      const Floats along[2] = {where(x < y, force), where(~(x < y), force)};
      for (int axis = 0; axis < 2; ++axis) {
        const Floats apart = signed_as(along[axis], step[axis]);
        part(a.force[axis], p) += apart, part(a.pressure[axis], p) += along[axis];
        part(b.force[axis], p) -= apart, part(b.pressure[axis], p) += along[axis];
      }
    }
  }
}

DFLPB_INLINE void advance(Springs& springs) {
  const float momentum = springs.momentum, hardness = 1 / springs.softness;
  const float pace = springs.rate * springs.softness;
  for (std::size_t k = 0; k < springs.limits.size(); ++k) {
    Body& body = springs.bodies[k];
    const Springs::Limits limits = springs.limits[k];
    const float ease = pace / limits.mass, wall = limits.mass * hardness;
    DFLPB_EACH_PART(p) {
      Floats pressure[2];
      for (int axis = 0; axis < 2; ++axis) {
        const Floats low = wall * past_side(body, limits.region, axis, 0, p);
        const Floats high = wall * past_side(body, limits.region, axis, 1, p);
        Floats& speed = part(body.speed[axis], p);
        speed = speed * momentum + (part(body.force[axis], p) + low - high) * ease;
        part(body.centre[axis], p) += speed;
        pressure[axis] = part(body.pressure[axis], p) + low + high;
        part(body.force[axis], p) = part(body.pressure[axis], p) = Floats{};
      }
      if (limits.quarter_area == 0) continue;
      const Floats width = part(body.half[0], p), height = part(body.half[1], p);
      const Floats squeeze =
          (pressure[1] * height - pressure[0] * width) * width / (width * width + height * height);
      const Floats wanted = width + (part(body.speed[2], p) * momentum + squeeze * ease);
      const Floats taken =
          least(most(wanted, most(all(limits.least_half), width * 0.5f)), all(limits.most_half));
      part(body.speed[2], p) = taken - width;
      part(body.half[0], p) = taken, part(body.half[1], p) = limits.quarter_area / taken;
    }
  }
}

template <class Norm>
DFLPB_INLINE void measure(Springs& springs) {
  const Body* bodies = springs.bodies.data();
  Floats handling[kParts] = {}, strain[kParts] = {};
  for (const areas::FloatLeg leg : springs.legs) {
    const Body &a = bodies[leg.one], &b = bodies[leg.other];
    DFLPB_EACH_PART(p) {
      handling[p] += leg.flow * Norm::length(step_between(a, b, 0, p), step_between(a, b, 1, p));
    }
  }
  for (const Springs::Pair pair : springs.pairs) {
    const Body &a = bodies[pair.one], &b = bodies[pair.other];
    DFLPB_EACH_PART(p) {
      const Floats depth = most(least(shared(a, b, 0, p), shared(a, b, 1, p)) + pair.gap, Floats{});
      strain[p] += pair.stiffness * depth * depth;
    }
  }
  for (std::size_t k = 0; k < springs.limits.size(); ++k) {
    for (int wall = 0; wall < 4; ++wall) {
      DFLPB_EACH_PART(p) {
        const Floats depth = past_side(bodies[k], springs.limits[k].region, wall / 2, wall % 2, p);
        strain[p] += springs.limits[k].mass * depth * depth;
      }
    }
  }
  DFLPB_EACH_PART(p) {
    part(springs.handling, p) = handling[p];
    part(springs.strain, p) = strain[p] / springs.softness;
  }
}

}  // namespace

int come_to_rest(Springs& springs, int steps) {
  for (Body& body : springs.bodies) {
    body.force[0] = body.force[1] = body.pressure[0] = body.pressure[1] = Lanes{};
    body.speed[0] = body.speed[1] = body.speed[2] = Lanes{};
  }
  springs.near.resize(springs.pairs.size());
  int near = 0, worked = 0;
  for (int step = 0; step < steps; ++step) {
    if (step % kStepsPerSurvey == 0 || step == 3) {
      near = survey(springs, kNear);
      worked += int(springs.pairs.size()) / 2;
    }
    DFLPB_WITH_DISTANCE(springs.distance, pull, springs);
    push(springs, near);
    advance(springs);
    worked += near;
    springs.softness *= springs.hardening;
  }
  DFLPB_WITH_DISTANCE(springs.distance, measure, springs);
  return worked;
}

#include "base/kernel_end.hpp"
