#include "locations/search/anneal/variation.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

namespace dflpb {

Plan scramble(const Model& model, Plan layout, Random& random) {
  std::vector<int> occupant(model.locations, -1);
  for (int i = 0; i < model.departments; ++i) occupant[layout[i]] = i;
  for (int tries = 0; tries < kScrambleSwaps * model.departments; ++tries) {
    const int i = tries % model.departments, a = layout[i], b = random.below(model.locations);
    const int k = occupant[b];
    if (!model.allows(i, b) || (k >= 0 && !model.allows(k, a))) continue;
    if (k >= 0) layout[k] = a;
    layout[i] = b;
    std::swap(occupant[a], occupant[b]);
  }
  return layout;
}

Plan cross(const Model& model, const Geometry& geometry, const Plan& first, const Plan& second,
           Random& random) {
  const int n = model.departments, places = model.locations;
  const Plan other = geometry.turned(second, geometry.match(first, second).symmetry);
  const int centre = random.below(places);
  const std::vector<int> order = geometry.around(centre, centre, random);
  std::vector<uint8_t> kept(places), taken(places);
  for (int at = int(places * kKeptShare.at(random.uniform())); at >= 0; --at)
    kept[order[at]] = true;
  std::vector<int> turn(n);
  std::iota(turn.begin(), turn.end(), 0);
  random.shuffle(turn.data(), n);

  Plan child(first.size(), -1);
  for (size_t row = 0; row < child.size(); row += n) {
    std::fill(taken.begin(), taken.end(), false);
    int32_t* layout = &child[row];
    const auto put = [&](int i, int place) {
      if (layout[i] < 0 && !taken[place]) taken[layout[i] = place] = true;
    };
    for (int i = 0; i < n; ++i) {
      if (kept[first[row + i]]) put(i, first[row + i]);
    }
    for (int i = 0; i < n; ++i) {
      if (!kept[other[row + i]]) put(i, other[row + i]);
    }
    for (int i = 0; row > 0 && i < n; ++i) put(i, child[row - n + i]);
    for (int i : turn) {
      if (layout[i] >= 0) continue;
      int nearest = -1;
      const int home = first[row + i];
      for (int place : order) {
        if (taken[place] || !model.allows(i, place)) continue;
        if (nearest < 0 || geometry.apart(home, place) < geometry.apart(home, nearest))
          nearest = place;
      }
      if (nearest < 0) return first;
      put(i, nearest);
    }
  }
  return child;
}

Plan splice(const Model& model, const Geometry& geometry, const Plan& first, const Plan& second,
            Random& random) {
  const size_t n = model.departments;
  const size_t cut = n * (1 + random.below(int(first.size() / n) - 1));
  const bool later = random.below(2);
  const auto layout = [&](const Plan& plan, size_t row) {
    return Plan(&plan[row], &plan[row] + n);
  };
  const Plan mine = layout(first, later ? cut - n : cut);
  const Plan theirs = layout(second, later ? cut : cut - n);
  const Plan other = geometry.turned(second, geometry.match(mine, theirs).symmetry);
  const size_t begin = later ? cut : 0, end = later ? first.size() : cut;
  Plan child = first;
  std::copy(other.begin() + begin, other.begin() + end, child.begin() + begin);
  return child;
}

Span random_span(int stages, Random& random) {
  const int a = random.below(stages), b = random.below(stages), kind = random.below(3);
  if (kind == 0) return {0, std::min(a, b)};
  return {kind == 1 ? std::max(a, b) : std::min(a, b), kind == 1 ? stages - 1 : std::max(a, b)};
}

namespace {

// A pairing of the places that are not held; see move_blocks.
std::vector<int32_t> pair_blocks(const Geometry& geometry, const std::vector<int>& places, int from,
                                 int to, int size, const std::vector<uint8_t>& held,
                                 Random& random) {
  const int count = int(places.size());
  std::vector<int> open;
  for (int p = 0; p < count; ++p) {
    if (p != from && p != to && !held[p]) open.push_back(p);
  }
  random.shuffle(open.data(), int(open.size()));
  const auto apart = [&](int p, int q) { return geometry.apart(places[p], places[q]); };
  std::stable_sort(open.begin(), open.end(),
                   [&](int p, int q) { return apart(from, p) < apart(from, q); });

  std::vector<int32_t> partner(count);
  std::iota(partner.begin(), partner.end(), 0);
  std::swap(partner[from], partner[to]);
  std::vector<int> block{from};
  while (int(block.size()) < size && !open.empty()) {
    // The next place goes where its distances to the block so far are kept best.
    const int p = open.front();
    int best = p;
    float least = std::numeric_limits<float>::infinity();
    for (int q : open) {
      float error = random.below(1024) * 1e-8f;  // only breaks ties
      for (int done : block) error += std::abs(apart(p, done) - apart(q, partner[done]));
      if (error < least) least = error, best = q;
    }
    std::swap(partner[p], partner[best]);
    block.push_back(p);
    open.erase(std::remove_if(open.begin(), open.end(), [&](int q) { return q == p || q == best; }),
               open.end());
  }
  return partner;
}

}  // namespace

template <class Real>
void relabel(const ScaledModel<Real>& scaled, const std::vector<int32_t>& image, Span span,
             Plan& plan) {
  const size_t n = scaled.departments;
  for (size_t at = span.first * n; at < (span.last + 1) * n; ++at) {
    if (plan[at] != scaled.outside) plan[at] = image[plan[at]];
  }
}

template <class Real>
void move_blocks(const ScaledModel<Real>& scaled, const Geometry& geometry,
                 const std::vector<int>& places, int from, int to, Span span, Plan& plan,
                 Random& random) {
  const size_t n = scaled.departments;
  std::vector<uint8_t> held(scaled.width);
  for (size_t i = 0; i < n; ++i) held[plan[span.first * n + i]] = scaled.pinned[i];
  const int size = 2 + random.below(std::clamp(scaled.locations / 2, 1, kBlockSizes));
  const auto partner = pair_blocks(geometry, places, from, to, size, held, random);
  for (size_t at = span.first * n; at < (span.last + 1) * n && !scaled.barred.empty(); ++at) {
    if (plan[at] != scaled.outside && scaled.barred[at % n * scaled.width + partner[plan[at]]] != 0)
      return;
  }
  relabel(scaled, partner, span, plan);
}

template <class Real>
void flatten(const ScaledModel<Real>& scaled, Span span, Plan& plan, Random& random) {
  const size_t n = scaled.departments;
  const int source =
      std::clamp(span.first - 1 + random.below(span.length() + 2), 0, scaled.stages - 1);
  const Plan wanted(&plan[source * n], &plan[source * n] + n);
  const auto allows = [&](size_t i, int place) {
    return scaled.barred.empty() || scaled.barred[i * scaled.width + place] == 0;
  };
  std::vector<int> occupant(scaled.width);
  for (int t = span.first; t <= span.last; ++t) {
    int32_t* layout = &plan[t * n];
    std::fill(occupant.begin(), occupant.end(), -1);
    for (size_t i = 0; i < n; ++i) occupant[layout[i]] = int(i);
    for (size_t i = 0; i < n; ++i) {
      const int a = layout[i], b = wanted[i], k = occupant[b];
      if (a == scaled.outside || b == scaled.outside || (k >= 0 && !allows(k, a))) continue;
      if (k >= 0) layout[k] = a;
      layout[i] = b;
      std::swap(occupant[a], occupant[b]);
    }
  }
}

#define DFLPB_VARIATIONS(Real)                                                                  \
  template void relabel(const ScaledModel<Real>&, const std::vector<int32_t>&, Span, Plan&);    \
  template void move_blocks(const ScaledModel<Real>&, const Geometry&, const std::vector<int>&, \
                            int, int, Span, Plan&, Random&);                                    \
  template void flatten(const ScaledModel<Real>&, Span, Plan&, Random&)
DFLPB_VARIATIONS(float);
DFLPB_VARIATIONS(double);

}  // namespace dflpb
