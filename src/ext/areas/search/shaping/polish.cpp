#include "areas/search/shaping/polish.hpp"

#include <numeric>

#include "areas/search/settings.hpp"
#include "areas/search/shaping/convex.hpp"

namespace dflpb::areas {

namespace {

constexpr double kRulePrice = 1e3, kGap = 1e-12, kSnap = 1e-8, kBudgetMargin = 1e-9;

// One block ends before another begins, along an axis.
struct Order {
  int low, high;
};

// Those between blocks that share some time, less the ones that follow from two others.
std::array<std::vector<Order>, 2> find_orders(const Arrangement& arrangement) {
  const int count = arrangement.size(), words = (count + 63) / 64;
  std::array<std::vector<Order>, 2> orders;
  std::vector<uint64_t> after(2 * size_t(count) * words), before(after.size());
  const auto bits = [&](auto& sets, int axis, int b) {
    return &sets[(2 * size_t(b) + axis) * words];
  };
  for (int a = 0; a < arrangement.free; ++a) {
    for (int b = a + 1; b < count; ++b) {
      if (!arrangement.share_time(a, b)) continue;
      const Rect &one = arrangement.blocks[a].rect, &other = arrangement.blocks[b].rect;
      const auto apart = [&](int axis) {
        return std::abs(one.middle(axis) - other.middle(axis)) -
               (one.size[axis] + other.size[axis]) / 2;
      };
      const int axis = apart(1) > apart(0);
      const Order order = one.middle(axis) <= other.middle(axis) ? Order{a, b} : Order{b, a};
      orders[axis].push_back(order);
      const auto mark = [&](auto& sets, int of, int b) {
        if (arrangement.blocks[b].department >= 0)
          bits(sets, axis, of)[b / 64] |= uint64_t(1) << b % 64;
      };
      mark(after, order.low, order.high);
      mark(before, order.high, order.low);
    }
  }
  for (int axis = 0; axis < 2; ++axis) {
    const auto follows = [&](Order order) {
      const uint64_t *a = bits(after, axis, order.low), *b = bits(before, axis, order.high);
      for (int word = 0; word < words; ++word) {
        if (a[word] & b[word]) return true;
      }
      return false;
    };
    auto& list = orders[axis];
    list.erase(std::remove_if(list.begin(), list.end(), follows), list.end());
  }
  return orders;
}

// Lengths are in mean sides, and flows in a department's mean pull.
class Polisher {
 public:
  explicit Polisher(Arrangement& arrangement)
      : arrangement_(arrangement),
        blocks_(arrangement.blocks),
        context_(arrangement.context),
        model_(context_.model),
        unit_(context_.side),
        orders_(find_orders(arrangement)),
        program_(number_variables()) {}

  bool run(Effort& effort) {
    add_flows();
    add_ways();
    add_rules();
    effort.add(settings::kCostWork * arrangement_.free * arrangement_.size());
    if (!program_.solve(kGap, effort)) return false;
    for (int k = 0; k < centre_[arrangement_.free - 1] + 2; ++k) {
      if (!std::isfinite(program_[k])) return false;
    }
    for (int b = 0; b < arrangement_.free; ++b) {
      Block& block = blocks_[b];
      Point size = block.rect.size;
      if (width_[b] >= 0) size = block.shape.size_near(program_[width_[b]] * unit_);
      block.rect =
          Rect::around({program_[centre_[b]] * unit_, program_[centre_[b] + 1] * unit_}, size);
    }
    return close_up(0) & close_up(1);
  }

 private:
  bool has_budget_rows() const { return !model_.limit.empty() && !arrangement_.ways.empty(); }
  int parts_of_a_way() const { return model_.straight_line ? 1 : 2; }

  ConvexProgram number_variables() {
    std::vector<double> values;
    int variables = 0;
    for (int b = 0; b <= arrangement_.size(); ++b) {
      if (b == arrangement_.free) {
        first_way_ = int(values.size());
        if (has_budget_rows())
          values.resize(first_way_ + arrangement_.ways.size() * parts_of_a_way(), 1);
        variables = int(values.size());
      }
      if (b == arrangement_.size()) break;
      const Block& block = blocks_[b];
      const Shape& shape = block.shape;
      const bool bends = b < arrangement_.free && !shape.rigid &&
                         shape.widest - shape.narrowest > context_.rounding;
      width_.push_back(bends ? int(values.size()) : -1);
      if (bends) values.push_back(block.rect.size[0] / unit_);
      centre_.push_back(int(values.size()));
      for (const double middle : block.rect.centre()) values.push_back(middle / unit_);
    }
    return {std::move(values), variables};
  }

  void add_difference(double factor, int a, int b, int axis) {
    program_.add(factor, centre_[a] + axis);
    program_.add(-factor, centre_[b] + axis);
  }

  void add_distance(int a, int b, double flow, bool may_vanish) {
    const double cost = flow / context_.pull;
    const Point one = blocks_[a].rect.centre(), other = blocks_[b].rect.centre();
    if (cost < 0) {  // concave, so its tangent here is an upper bound
      program_.row(cost, cost);
      const double length = std::max(model_.distance(one, other), context_.rounding);
      for (int axis = 0; axis < 2; ++axis) {
        const double step = one[axis] - other[axis];
        add_difference(model_.straight_line ? step / length : std::copysign(1.0, step), a, b, axis);
      }
    } else if (model_.straight_line) {
      program_.row(cost, cost);
      program_.add_distance(centre_[a], centre_[b], may_vanish);
    } else {
      for (int axis = 0; axis < 2; ++axis) {
        program_.row(-cost, cost);
        add_difference(1, a, b, axis);
      }
    }
  }

  void add_flows() {
    for (const auto& link : arrangement_.links) {
      add_distance(link.one, link.other, link.flow, false);
      rule_price_ += kRulePrice * std::abs(link.flow) / context_.pull;
    }
  }

  // Under a budget, each way has variables that bound its length from above.
  void add_ways() {
    const auto& ways = arrangement_.ways;
    double dearest = 0;
    for (const auto& way : ways) {
      add_distance(way.from, way.to, way.rate * model_.weight[way.period], true);
      rule_price_ += kRulePrice * way.rate / context_.pull;
      dearest = std::max(dearest, way.rate * unit_);
    }
    if (!has_budget_rows()) return;
    int length = first_way_;
    for (const auto& way : ways) {
      for (int part = 0; part < parts_of_a_way(); ++part, ++length) {
        for (const double sign : {1, -1}) {
          if (model_.straight_line && sign < 0) continue;
          rule(0);
          if (model_.straight_line) {
            program_.add_distance(centre_[way.from], centre_[way.to], true);
          } else {
            add_difference(sign, way.from, way.to, part);
          }
          program_.add(-1, length);
        }
      }
    }
    double other = 0;
    for (int t = 0; t < context_.periods; ++t) {
      other = arrangement_.other_spend[t] + (model_.carry_over ? other : 0);
      const auto counts = [&](const Arrangement::Way& way) {
        return way.period == t || (model_.carry_over && way.period < t);
      };
      if (std::none_of(ways.begin(), ways.end(), counts)) continue;
      double longest = 0;
      for (const auto& way : ways) longest += counts(way) * way.rate * 2 * model_.length();
      rule(kBudgetMargin - std::min(model_.limit[t] - other, 2 * longest) / dearest);
      for (size_t k = 0; k < ways.size() * parts_of_a_way(); ++k) {
        const auto& way = ways[k / parts_of_a_way()];
        if (counts(way)) program_.add(way.rate * unit_ / dearest, first_way_ + int(k));
      }
    }
  }

  // Begins a row that must not be positive.
  void rule(double constant) { program_.row(0, rule_price_, constant); }

  // What a block's half size adds to a row's constant, and then to its terms.
  double fixed_half(int b, int axis) const {
    return width_[b] < 0 ? blocks_[b].rect.size[axis] / 2 / unit_ : 0;
  }
  void add_half(int b, int axis) {
    if (width_[b] < 0) return;
    if (axis == 0) return program_.add(0.5, width_[b]);
    program_.add_reciprocal(blocks_[b].shape.area / (2 * unit_ * unit_), width_[b]);
  }

  void add_rules() {
    for (int axis = 0; axis < 2; ++axis) {
      for (const auto [low, high] : orders_[axis]) {
        rule(arrangement_.gap(low, high) / unit_ + fixed_half(low, axis) + fixed_half(high, axis));
        add_difference(1, low, high, axis);
        add_half(low, axis), add_half(high, axis);
      }
      for (int b = 0; b < arrangement_.free; ++b) {
        const Shape& shape = blocks_[b].shape;
        for (const double sign : {-1, 1}) {
          const double wall = sign < 0 ? shape.zone.corner[axis] : shape.zone.end(axis);
          rule(fixed_half(b, axis) - sign * wall / unit_);
          program_.add(sign, centre_[b] + axis);
          add_half(b, axis);
        }
        if (width_[b] < 0) continue;
        rule((axis ? shape.narrowest : -shape.widest) / unit_);
        program_.add(axis ? -1 : 1, width_[b]);
      }
    }
  }

  // The solver's answer is good to many digits. This makes what touches touch exactly.
  bool close_up(int axis) {
    auto& orders = orders_[axis];
    const int free = arrangement_.free;
    std::vector<int> turn(free);
    std::iota(turn.begin(), turn.end(), 0);
    std::stable_sort(turn.begin(), turn.end(), [&](int a, int b) {
      return blocks_[a].rect.middle(axis) < blocks_[b].rect.middle(axis);
    });
    const auto earliest = [&](int b) {
      double edge = blocks_[b].shape.zone.corner[axis];
      for (const auto [low, high] : orders) {
        if (high == b)
          edge = std::max(edge, blocks_[low].rect.end(axis) + arrangement_.gap(low, b));
      }
      return edge;
    };
    const auto latest = [&](int b) {
      double edge = blocks_[b].shape.zone.end(axis);
      for (const auto [low, high] : orders) {
        if (low == b)
          edge = std::min(edge, blocks_[high].rect.corner[axis] - arrangement_.gap(b, high));
      }
      return edge - blocks_[b].rect.size[axis];
    };
    std::vector<double> solved;
    for (int b = 0; b < free; ++b) solved.push_back(blocks_[b].rect.corner[axis]);
    const double snap = has_budget_rows() ? 0 : kSnap * unit_;
    for (const int b : turn) {
      const double edge = earliest(b);
      if (solved[b] < edge + snap) blocks_[b].rect.corner[axis] = edge;
    }
    for (auto b = turn.rbegin(); b != turn.rend(); ++b) {
      double& corner = blocks_[*b].rect.corner[axis];
      corner = std::min(corner, latest(*b));
    }
    const bool fits = std::all_of(turn.begin(), turn.end(), [&](int b) {
      return blocks_[b].rect.corner[axis] >= earliest(b) - context_.rounding;
    });
    for (int b = 0; b < free && !fits; ++b) blocks_[b].rect.corner[axis] = solved[b];
    return fits;
  }

  Arrangement& arrangement_;
  std::vector<Block>& blocks_;
  const Context& context_;
  const Model& model_;
  const double unit_;
  std::array<std::vector<Order>, 2> orders_;
  std::vector<int> centre_, width_;  // [block], where its values are; -1 if its width is given
  int first_way_ = 0;
  double rule_price_ = kRulePrice;
  ConvexProgram program_;
};

}  // namespace

bool polish(Arrangement& arrangement, Effort& effort) {
  return arrangement.free == 0 || Polisher(arrangement).run(effort);
}

}  // namespace dflpb::areas
