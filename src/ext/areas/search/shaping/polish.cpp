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
      if (arrangement.gap(order.low, order.high) > arrangement.context.gap) return false;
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
    add_moves();
    add_rules();
    effort.add(settings::kCostWork * arrangement_.free * arrangement_.size());
    if (!program_.solve(kGap, effort)) return false;
    for (int k = 0; k < centre_[arrangement_.free - 1] + 2; ++k) {
      if (!std::isfinite(program_[k])) return false;
    }
    for (int b = 0; b < arrangement_.free; ++b) {
      Block& block = blocks_[b];
      Point size = block.rect.size;
      if (side_[b] >= 0) {
        const double side = program_[side_[b]] * unit_;
        size = block.shape.size_near(bent_axis(b) ? block.shape.area / side : side);
      }
      block.rect =
          Rect::around({program_[centre_[b]] * unit_, program_[centre_[b] + 1] * unit_}, size);
    }
    const bool fits_in_x = close_up(0), fits_in_y = close_up(1);
    return fits_in_x && fits_in_y;
  }

 private:
  bool has_budget_rows() const { return !model_.limit.empty() && !arrangement_.moves.empty(); }
  int parts_of_a_length() const { return ConvexProgram::bounds_of_a_length(model_.distance); }

  // The side of a block that is a variable. The other is the area over it, which is convex, and so
  // cannot be held to reach an edge.
  int bent_axis(int b) const { return blocks_[b].region.draws(1); }

  ConvexProgram number_variables() {
    std::vector<double> values;
    int variables = 0;
    for (int b = 0; b <= arrangement_.size(); ++b) {
      if (b == arrangement_.free) {
        first_length_ = int(values.size());
        if (has_budget_rows())
          values.resize(first_length_ + arrangement_.moves.size() * parts_of_a_length(), 1);
        variables = int(values.size());
      }
      if (b == arrangement_.size()) break;
      const Block& block = blocks_[b];
      const Shape& shape = block.shape;
      const bool bends = b < arrangement_.free && !shape.rigid &&
                         shape.widest - shape.narrowest > context_.rounding &&
                         !block.region.draws(1 - bent_axis(b));
      side_.push_back(bends ? int(values.size()) : -1);
      if (bends) values.push_back(block.rect.size[bent_axis(b)] / unit_);
      centre_.push_back(int(values.size()));
      for (const double middle : block.rect.centre()) values.push_back(middle / unit_);
    }
    return {std::move(values), variables, model_.distance};
  }

  ConvexProgram::Segment segment_of(const Arrangement::Move& move) const {
    return {centre_[move.from], centre_[move.to], {}, true};
  }

  void add_flows() {
    for (const auto& leg : arrangement_.legs) {
      const Point offset{leg.offset[0] / unit_, leg.offset[1] / unit_};
      program_.price_length({centre_[leg.one], centre_[leg.other], offset, offset != Point{}},
                            leg.flow / context_.pull);
      rule_price_ += kRulePrice * std::abs(leg.flow) / context_.pull;
    }
  }

  // Under a budget, each move has variables that bound its length from above.
  void add_moves() {
    const auto& moves = arrangement_.moves;
    double dearest = 0;
    for (const auto& move : moves) {
      program_.price_length(segment_of(move),
                            move.rate * model_.weight[move.period] / context_.pull);
      rule_price_ += kRulePrice * move.rate / context_.pull;
      dearest = std::max(dearest, move.rate * unit_);
    }
    if (!has_budget_rows()) return;
    for (size_t k = 0; k < moves.size(); ++k)
      program_.bound_length(segment_of(moves[k]), first_length_ + int(k) * parts_of_a_length(),
                            rule_price_);
    model_.each_limit(
        [&](int t) { return arrangement_.other_spend[t]; },
        [&](int t, double other) {
          const auto counts = [&](const Arrangement::Move& move) {
            return move.period == t || (model_.carry_over && move.period < t);
          };
          if (std::none_of(moves.begin(), moves.end(), counts)) return;
          double longest = 0;
          for (const auto& move : moves) longest += counts(move) * move.rate * 2 * model_.length();
          rule(kBudgetMargin - std::min(model_.limit[t] - other, 2 * longest) / dearest);
          for (size_t k = 0; k < moves.size() * parts_of_a_length(); ++k) {
            const auto& move = moves[k / parts_of_a_length()];
            if (counts(move)) program_.add(move.rate * unit_ / dearest, first_length_ + int(k));
          }
        });
  }

  // Begins a row that must not be positive.
  void rule(double constant) { program_.row(0, rule_price_, constant); }

  // What a block's half size adds to a row's constant, and then to its terms.
  double fixed_half(int b, int axis) const {
    return side_[b] < 0 ? blocks_[b].rect.size[axis] / 2 / unit_ : 0;
  }
  void add_half(double factor, int b, int axis) {
    if (side_[b] < 0) return;
    if (axis == bent_axis(b)) return program_.add(factor / 2, side_[b]);
    program_.add_reciprocal(factor * blocks_[b].shape.area / (2 * unit_ * unit_), side_[b]);
  }

  // A block's low edge (-1) or high edge (1) is at least (-1) or at most (1) at this place.
  void limit_edge(int b, int axis, double edge, double sense, double place) {
    if (std::isinf(place)) return;
    rule(sense * (edge * fixed_half(b, axis) - place / unit_));
    program_.add(sense, centre_[b] + axis);
    add_half(sense * edge, b, axis);
  }

  void add_rules() {
    for (int axis = 0; axis < 2; ++axis) {
      for (const auto [low, high] : orders_[axis]) {
        rule(arrangement_.gap(low, high) / unit_ + fixed_half(low, axis) + fixed_half(high, axis));
        program_.add(1, centre_[low] + axis), program_.add(-1, centre_[high] + axis);
        add_half(1, low, axis), add_half(1, high, axis);
      }
      for (int b = 0; b < arrangement_.free; ++b) {
        const auto& [bounds, latest_start, earliest_end] = blocks_[b].region;
        limit_edge(b, axis, -1, -1, bounds.corner[axis]),
            limit_edge(b, axis, 1, 1, bounds.end(axis));
        limit_edge(b, axis, -1, 1, latest_start[axis]),
            limit_edge(b, axis, 1, -1, earliest_end[axis]);
        if (side_[b] < 0) continue;
        // The side along this axis is at most that of the shape that is longest along it.
        const Shape& shape = blocks_[b].shape;
        const double sense = axis == bent_axis(b) ? 1 : -1;
        rule(-sense * shape.size_at(axis ? shape.narrowest : shape.widest)[bent_axis(b)] / unit_);
        program_.add(sense, side_[b]);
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
      double edge = blocks_[b].region.lowest(axis, blocks_[b].rect.size[axis]);
      for (const auto [low, high] : orders) {
        if (high == b)
          edge = std::max(edge, blocks_[low].rect.end(axis) + arrangement_.gap(low, b));
      }
      return edge;
    };
    const auto latest = [&](int b) {
      const double side = blocks_[b].rect.size[axis];
      double corner = blocks_[b].region.highest(axis, side);
      for (const auto [low, high] : orders) {
        if (low == b)
          corner =
              std::min(corner, blocks_[high].rect.corner[axis] - arrangement_.gap(b, high) - side);
      }
      return corner;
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
  std::vector<int> centre_, side_;  // [block], where its values are; -1 if its size is given
  int first_length_ = 0;
  double rule_price_ = kRulePrice;
  ConvexProgram program_;
};

}  // namespace

bool polish(Arrangement& arrangement, Effort& effort) {
  return arrangement.free == 0 || Polisher(arrangement).run(effort);
}

}  // namespace dflpb::areas
