// A plan as blocks that can be slid and reshaped. A block is a department for as long as it stays,
// so whatever is done to the blocks, nobody moves who did not before.
#pragma once

#include "areas/search/context.hpp"

namespace dflpb::areas {

// An obstacle's department is -1, and the span of today's rectangle is before the first period.
struct Block : Stay {
  Shape shape;
  Region region;  // of those that it may stand in, the one that it keeps to
};

struct Arrangement {
  struct BlockLeg {
    int one, other;
    double flow;   // discounted
    Point offset;  // the step between its ends, less that between the centres
  };

  // A move whose cost depends on its distance.
  struct Move {
    int from, to, period;
    double rate;
  };

  // Frees the `most` blocks that are nearest to `focus`, of those that are neither fixed nor where
  // they stand today.
  Arrangement(const Context& context, const Plan& plan, int most, Point focus);

  void write_to(Plan& plan) const;

  bool share_time(int a, int b) const { return blocks[a].span.meets(blocks[b].span); }
  double gap(int a, int b) const {
    const int i = blocks[a].department, k = blocks[b].department;
    return i < 0 || k < 0 ? 0 : context.model.gap(i, k);
  }
  int size() const { return int(blocks.size()); }

  const Context& context;
  std::vector<Block> blocks;
  int free = 0;     // so many come first
  int movable = 0;  // so many could be free

  // Only those with a free end.
  std::vector<BlockLeg> legs;
  std::vector<Move> moves;
  std::vector<double> other_spend;  // [t], all but the moves'

 private:
  void connect(const Plan& plan);
};

}  // namespace dflpb::areas
