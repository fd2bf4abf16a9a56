#include "areas/search/slicing/draft.hpp"

namespace dflpb::areas {

using namespace settings;

namespace {

// One draw, spent a few bits at a time.
class Dice {
 public:
  explicit Dice(Random& random) : bits_(random.next()) {}

  unsigned take(int count) {
    return unsigned(std::exchange(bits_, bits_ >> count) & ((1u << count) - 1));
  }
  int below(int n) { return int(take(16) * unsigned(n) >> 16); }
  bool chance(double share) { return take(8) < unsigned(share * 256); }
  uint64_t rest() const { return bits_; }

 private:
  uint64_t bits_;
};

int draw_node(const Tree& tree, int scope, Dice& dice) {
  int node = scope + dice.below(tree.end(scope) - scope);
  if (dice.chance(kTreeLeaf)) {
    while (!tree.is_leaf(node)) ++node;
  }
  return node;
}

}  // namespace

void Draft::draw(const Context& context, const Tree& tree, bool is_local, Random& random,
                 Lanes& thresholds) {
  for (mover = 0; mover == 0;) {
    Dice dice(random);
    mover = draw_node(tree, 0, dice);
  }
  scope = 0;
  if (is_local) {
    const int nodes = kLeastScope << random.below(kScopeDoublings + (tree.nodes() > kLargeTree));
    scope = tree.parent(mover);
    while (scope && tree.end(scope) - scope < nodes) scope = tree.parent(scope);
  }
  change[0] = {mover};
  const bool flips = context.uses(ChangeKind::kSliceFlip);
  const bool can_flip = flips && !tree.is_leaf(mover);
  const double exchanges = context.uses(ChangeKind::kSliceGraft)
                               ? kTreeExchange * context.uses(ChangeKind::kSliceExchange)
                               : 1;
  for (int k = 1; k < kLanes; ++k) {
    Dice dice(random);
    Change own{draw_node(tree, scope, dice),
               dice.chance(exchanges) ? Change::kExchange : Change::kGraft,
               uint8_t(dice.take(1)),
               uint8_t(dice.take(1)),
               uint8_t(dice.take(3) * can_flip),
               uint8_t(dice.take(2) * flips)};
    if (tree.holds(own.target, mover)) own.kind = Change::kGraft;
    if (tree.holds(mover, own.target)) {
      own.target = can_flip ? mover : tree.parent(mover);
      own.kind = can_flip ? Change::kInPlace : Change::kGraft;
    }
    change[k] = own;
    thresholds[k] = draw_threshold(dice.rest());
  }
}

void Draft::carry(const Draft& source, const Tree& from, const Tree& to) {
  const auto counterpart = [&](int node) {
    int first = node;
    while (!from.is_leaf(first)) ++first;
    return to.join(to.node_of(from.leaf(first)), to.node_of(from.leaf(from.end(node) - 1)));
  };
  mover = counterpart(source.mover);
  scope = to.parent(mover);
  for (int k = 0; k < kLanes; ++k) {
    Change& own = change[k] = source.change[k];
    own.target = counterpart(own.target);
    if (!to.allows(mover, own)) own = {mover};
    scope = to.join(scope, own.target);
  }
}

}  // namespace dflpb::areas
