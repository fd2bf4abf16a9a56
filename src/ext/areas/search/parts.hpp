// The parts of the search that can be switched off, to measure what each earns.
#pragma once

#include <array>

namespace dflpb::areas {

// What one job does.
enum class Recipe {
  kSlice,    // anneals slicing trees from nothing, for as few stages as can be
  kStage,    // likewise, and then for each period
  kReslice,  // anneals the trees of a plan
  kRepack,   // lifts a few departments at a time, and puts them into holes
  kHop,      // disturbs blocks, and lets springs settle them
  kRestay,   // changes who moves when, and then hops
  kJostle,   // anneals while departments may overlap
  // These only seek a feasible plan.
  kTile,     // slices the floor by area alone
  kMend,     // lifts whoever is in the way, until all have room
  kSqueeze,  // lets all overlap, and hops until none does
  kJigsaw,   // fills the floor from its corners, by exact fits
};

inline constexpr std::array kRecipeNames{"slice",  "stage", "reslice", "repack",  "hop",   "restay",
                                         "jostle", "tile",  "mend",    "squeeze", "jigsaw"};

// The kinds of change that the engines draw from.
enum class ChangeKind {
  kSliceExchange,
  kSliceGraft,
  kSliceFlip,
  kSliceCopy,
  kSliceFillers,
  kSliceObstacles,
  kSliceRough,
  kHopSwap,
  kHopBeside,
  kHopTurn,
  kHopFlip,
  kJostleNudge,
  kJostleAside,
  kJostlePass,
  kJostleRecut,
  kJostleReturn,
  kJostleJump,
  kJostleTrade,
  kJostleThird,
  kJostleFit,
  kRepackTwins,
  kRepackFollow,
  kRepackRearrange,
  kRepackRelocate,
  kRepackTrade,
  kRepackFill,
};

inline constexpr std::array kChangeNames{
    "slice.exchange",  "slice.graft",   "slice.flip",       "slice.copy",      "slice.fillers",
    "slice.obstacles", "slice.rough",   "hop.swap",         "hop.beside",      "hop.turn",
    "hop.flip",        "jostle.nudge",  "jostle.aside",     "jostle.pass",     "jostle.recut",
    "jostle.return",   "jostle.jump",   "jostle.trade",     "jostle.third",    "jostle.fit",
    "repack.twins",    "repack.follow", "repack.rearrange", "repack.relocate", "repack.trade",
    "repack.fill",
};

}  // namespace dflpb::areas
