#include "locations/search/anneal/region.hpp"

#include <algorithm>

namespace dflpb {

namespace {

template <class Real>
class Cutter {
 public:
  Cutter(Region<Real>& region, const ScaledModel<Real>& whole, const Plan& plan, Span span,
         int width)
      : region_(region),
        whole_(whole),
        plan_(plan),
        span_(span),
        n_(whole.departments),
        width_(width),
        place_number_(whole.locations, width - 1),
        member_number_(n_, -1) {}

  // One place is kept for "outside", and one member for "empty".
  void choose(const std::vector<int>& candidates) {
    const size_t length = span_.length();
    std::vector<int> occupant(whole_.locations * length, -1);
    for (size_t t = 0; t < length; ++t) {
      for (size_t i = 0; i < n_; ++i) occupant[layout(span_.first + t)[i] * length + t] = int(i);
    }
    auto& members = region_.members;
    int refused = 0;
    for (size_t place : candidates) {
      if (region_.places.size() + 1 == width_ || refused > kMostRefused) break;
      const size_t before = members.size();
      for (size_t t = 0; t < length; ++t) {
        const int i = occupant[place * length + t];
        if (i < 0 || member_number_[i] >= 0) continue;
        member_number_[i] = int(members.size());
        members.push_back(i);
      }
      if (members.size() < width_) {
        place_number_[place] = int(region_.places.size());
        region_.places.push_back(int(place));
        continue;
      }
      ++refused;
      for (; members.size() > before; members.pop_back()) member_number_[members.back()] = -1;
    }
  }

  void cut() {
    const int offset = region_.offset;
    const int stages = std::min(span_.last + 2, whole_.stages) - offset;
    auto& scaled = region_.scaled.emplace(whole_, int(region_.members.size()),
                                          int(region_.places.size()), stages, int(width_));
    scaled.outside = int(width_) - 1;
    for (int t = 0; t < stages; ++t) {
      scaled.weight[t] = whole_.weight[offset + t];
      for (int i : region_.members) region_.plan.push_back(place_number_[layout(offset + t)[i]]);
    }
    if (span_.first == 0 && !whole_.initial.empty()) {
      for (int i : region_.members) scaled.initial.push_back(place_number_[whole_.initial[i]]);
    }

    const size_t table = scaled.occupants * width_, whole_table = whole_.occupants * whole_.width;
    scaled.standing.resize(stages * table);
    for (int t = span_.first; t <= span_.last && !whole_.standing.empty(); ++t) {
      cut_table(&whole_.standing[t * whole_table], &scaled.standing[(t - offset) * table]);
    }
    cut_handling(whole_.flow, whole_.distance, scaled.flow, scaled.distance, 1);
    if (!whole_.skew_flow.empty()) {
      cut_handling(whole_.skew_flow, whole_.skew_distance, scaled.skew_flow, scaled.skew_distance,
                   -1);
    }
    if (!whole_.barred.empty()) {
      scaled.barred.resize(table);
      cut_table(whole_.barred.data(), scaled.barred.data());
    }
    for (size_t m = 0; m < region_.members.size(); ++m)
      scaled.pinned[m] = whole_.pinned[region_.members[m]];
    cut_moves(scaled);
  }

 private:
  const int32_t* layout(size_t t) const { return &plan_[t * n_]; }

  void cut_table(const Real* by_department, Real* by_member) const {
    for (size_t i : region_.members) {
      Real* out = by_member;
      for (int place : region_.places) *out++ = by_department[i * whole_.width + place];
      by_member += width_;
    }
  }

  // Flows to a department that is held still become a cost of standing at each place.
  // `sign` turns a distance from a location into the distance to it.
  void cut_handling(const Buffer<Real>& flow, const Buffer<Real>& distance, Buffer<Real>& cut_flow,
                    Buffer<Real>& cut_distance, Real sign) {
    auto& scaled = *region_.scaled;
    Buffer<Real> to_places(whole_.locations * width_);
    for (size_t j = 0; j < size_t(whole_.locations); ++j) {
      Real* out = &to_places[j * width_];
      for (int place : region_.places) *out++ = distance[j * whole_.width + place];
    }
    // The last row is read, and ignored, for a department that is outside.
    cut_distance.resize(width_ * width_);
    for (size_t p = 0; p < region_.places.size(); ++p) {
      std::copy_n(&to_places[region_.places[p] * width_], width_, &cut_distance[p * width_]);
    }

    cut_flow.resize(scaled.standing.size());
    for (size_t t = span_.first; t <= size_t(span_.last); ++t) {
      const int32_t* where = layout(t);
      for (size_t m = 0; m < region_.members.size(); ++m) {
        const int i = region_.members[m];
        if (place_number_[where[i]] == scaled.outside) continue;
        const size_t at = ((t - region_.offset) * scaled.occupants + m) * width_;
        const Real* row = &flow[(t * whole_.occupants + i) * whole_.width];
        for (int k : whole_.neighbours(t, i)) {
          if (place_number_[where[k]] != scaled.outside) {
            cut_flow[at + member_number_[k]] = row[k];
            continue;
          }
          const Real factor = sign * row[k];
          const Real* __restrict from_k = &to_places[where[k] * width_];
          Real* __restrict out = &scaled.standing[at];
          for (size_t p = 0; p < width_; ++p) out[p] += factor * from_k[p];
        }
      }
    }
  }

  void cut_moves(ScaledModel<Real>& scaled) const {
    const int offset = region_.offset;
    for (int t = span_.first; t < offset + scaled.stages; ++t) {
      size_t at = (t - offset) * width_;
      for (int i : region_.members) {
        scaled.exact_shift[at] = whole_.exact_shift[t * whole_.width + i];
        scaled.shift[at++] = whole_.shift[t * whole_.width + i];
      }
    }
    if (whole_.limit.empty()) return;

    scaled.limit.assign(scaled.stages, ScaledModel<Real>::kForbidden);
    double unseen = 0;  // spend that the region cannot change
    for (int t = 0; t < whole_.stages; ++t) {
      if (!whole_.model.carry_over) unseen = 0;
      const bool in_reach = t >= span_.first && t <= span_.last + 1;
      const int32_t* now = layout(t);
      const int32_t* before = t ? now - n_ : whole_.initial.empty() ? now : whole_.initial.data();
      for (size_t i = 0; i < n_; ++i) {
        if (before[i] == now[i]) continue;
        const bool seen =
            in_reach && member_number_[i] >= 0 && place_number_[before[i]] != place_number_[now[i]];
        if (!seen) unseen += whole_.exact_shift[t * whole_.width + i];
      }
      // What is carried over must also cover the stages after the region's last.
      if (in_reach || (t > span_.last && whole_.model.carry_over)) {
        double& limit = scaled.limit[std::min(t - offset, scaled.stages - 1)];
        limit = std::min(limit, whole_.limit[t] - unseen);
      }
    }
  }

  Region<Real>& region_;
  const ScaledModel<Real>& whole_;
  const Plan& plan_;
  const Span span_;
  const size_t n_, width_;
  std::vector<int> place_number_, member_number_;
};

}  // namespace

template <class Real>
Region<Real>::Region(const ScaledModel<Real>& whole, const Plan& whole_plan,
                     const std::vector<int>& candidates, Span span, int width)
    : offset(std::max(span.first - 1, 0)),
      free{span.first - offset, span.last - offset},
      whole_departments(whole.departments) {
  Cutter<Real> cutter(*this, whole, whole_plan, span, width);
  cutter.choose(candidates);
  if (places.size() > 1 && !members.empty()) cutter.cut();
}

template <class Real>
void Region<Real>::paste(const Plan& region_plan, Plan& whole_plan) const {
  const int32_t* place = &region_plan[free.first * members.size()];
  for (size_t t = offset + free.first; t <= size_t(offset + free.last); ++t) {
    for (int i : members) {
      if (*place != scaled->outside) whole_plan[t * whole_departments + i] = places[*place];
      ++place;
    }
  }
}

template <class Real>
ScaledModel<Real> Region<Real>::rigid(double surcharge) const {
  const size_t width = scaled->width, n = members.size();
  ScaledModel<Real> slots(*scaled, scaled->locations, scaled->locations, 1, scaled->width);
  const size_t table = slots.occupants * width;
  slots.distance = scaled->distance;
  slots.skew_distance = scaled->skew_distance;
  slots.flow.resize(table);
  slots.skew_flow.resize(scaled->skew_flow.empty() ? 0 : table);
  slots.standing.resize(table);
  slots.barred.resize(scaled->barred.empty() ? 0 : table);
  for (size_t t = free.first; t <= size_t(free.last); ++t) {
    const int32_t* layout = &plan[t * n];
    for (size_t i = 0; i < n; ++i) {
      if (layout[i] == scaled->outside) continue;
      // Those that are outside have no flows here, so they add zeros to the padding.
      const size_t from = (t * scaled->occupants + i) * width, to = layout[i] * width;
      for (size_t k = 0; k < n; ++k) slots.flow[to + layout[k]] += scaled->flow[from + k];
      for (size_t k = 0; !slots.skew_flow.empty() && k < n; ++k) {
        slots.skew_flow[to + layout[k]] += scaled->skew_flow[from + k];
      }
      for (size_t p = 0; p < width; ++p) slots.standing[to + p] += scaled->standing[from + p];
      for (size_t p = 0; !slots.barred.empty() && p < width; ++p) {
        slots.barred[to + p] = std::max(slots.barred[to + p], scaled->barred[i * width + p]);
      }
      slots.pinned[layout[i]] |= scaled->pinned[i];

      const auto reward_staying = [&](size_t stage, int place) {
        const double price = scaled->weight[stage] + surcharge;
        slots.standing[to + place] -= Real(price * scaled->shift[stage * width + i]);
      };
      if (int(t) == free.first && t > 0) reward_staying(t, plan[(t - 1) * n + i]);
      if (t == 0 && !scaled->initial.empty()) reward_staying(0, scaled->initial[i]);
      if (int(t) == free.last && free.last + 1 < scaled->stages)
        reward_staying(t + 1, layout[n + i]);
    }
  }
  return slots;
}

template struct Region<float>;
template struct Region<double>;

}  // namespace dflpb
