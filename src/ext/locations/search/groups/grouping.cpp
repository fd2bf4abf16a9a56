#include "locations/search/groups/grouping.hpp"

#include <array>
#include <numeric>

#include "base/portable_math.hpp"

namespace dflpb {

namespace {

using Sample = std::array<float, 9>;

// The median of three medians of three.
float middle(const Sample& x) {
  const auto of = [](float a, float b, float c) {
    return std::max(std::min(a, b), std::min(std::max(a, b), c));
  };
  return of(of(x[0], x[1], x[2]), of(x[3], x[4], x[5]), of(x[6], x[7], x[8]));
}

// [u][v]. The bond is v's part in what u would lose by a typical swap. That takes no view on which
// table is the flows, or on their signs. Closeness joins those that have no bond.
std::vector<float> affinities(const SwapTable& table, Random& random) {
  const size_t n = table.size();
  std::vector<float> bond(n * n), closeness(n * n);
  std::vector<std::pair<float, int>> swaps(n);
  double bonds = 0, closenesses = 0;
  for (size_t u = 0; u < n; ++u) {
    for (size_t v = 0; v < n; ++v) swaps[v] = {table.change(u, v), int(v)};
    std::sort(swaps.begin(), swaps.end());
    std::array<int, Sample().size()> partners;
    for (int& partner : partners) {
      partner = swaps[size_t(double(n) * kTypicalSwap.at(random.uniform()))].second;
    }
    for (size_t v = 0; v < n; ++v) {
      if (u == v) continue;
      Sample losses, detours;
      for (size_t at = 0; at < partners.size(); ++at) {
        detours[at] = table.distance(partners[at], v) - table.distance(u, v);
        losses[at] = (table.flow(u, v) - table.flow(partners[at], v)) * detours[at];
      }
      bonds += std::max(0.0f, bond[u * n + v] = middle(losses));
      closenesses += std::max(0.0f, closeness[u * n + v] = middle(detours));
    }
  }
  const double share = kMostCloseness * portable_power(kClosenessRange, -random.uniform());
  const float weight = bonds > 0 && closenesses > 0 ? float(share * bonds / closenesses) : 1;
  for (size_t u = 0; u < n; ++u) {
    for (size_t v = 0, there = u * n, back = u; v < u; ++v, ++there, back += n) {
      bond[there] = bond[back] =
          bond[there] + bond[back] + weight * (closeness[there] + closeness[back]);
    }
  }
  return bond;
}

}  // namespace

// Average linkage, by following a chain of nearest neighbours until two choose each other.
Grouping::Grouping(const SwapTable& table, Random& random) {
  const size_t n = table.size();
  std::vector<float> affinity = affinities(table, random), cohesion(n);
  std::vector<std::vector<int>> members(n);
  for (size_t u = 0; u < n; ++u) members[u] = {int(u)};
  std::vector<size_t> chain{0};
  while (members[0].size() < n) {
    const size_t u = chain.back(), before = chain.size() > 1 ? chain[chain.size() - 2] : n;
    size_t v = before;
    for (size_t other = 0; other < n; ++other) {
      if (other == u || members[other].empty()) continue;
      if (v == n || affinity[u * n + other] > affinity[u * n + v]) v = other;
    }
    if (v != before) {
      chain.push_back(v);
      continue;
    }
    chain.resize(chain.size() - 2);
    if (chain.empty()) chain.push_back(0);

    const size_t kept = std::min(u, v), gone = std::max(u, v);
    const float link = affinity[u * n + v];
    for (size_t part : {kept, gone}) {
      const size_t size = members[part].size();
      if (size < 2 || size > n / 2 || !(cohesion[part] > std::max(link, 0.0f))) continue;
      groups.push_back({members[part][0], int(size), 1 - std::max(link, 0.0f) / cohesion[part]});
    }
    const float share =
        float(members[gone].size()) / float(members[kept].size() + members[gone].size());
    for (size_t other = 0; other < n; ++other) {
      float& mean = affinity[kept * n + other];
      affinity[other * n + kept] = mean += share * (affinity[gone * n + other] - mean);
    }
    cohesion[kept] = link;
    members[kept].insert(members[kept].end(), members[gone].begin(), members[gone].end());
    members[gone].clear();
  }
  order = std::move(members[0]);
  std::vector<int> position(n);
  for (size_t at = 0; at < n; ++at) position[order[at]] = int(at);
  for (Group& group : groups) group.first = position[group.first];
}

}  // namespace dflpb
