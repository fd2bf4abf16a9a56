// The recipes and the kinds of change. Each can be switched off by its name, to measure what it
// earns.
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
  kJostle,   // anneals while departments may overlap
  // These only seek a feasible plan.
  kTile,     // slices the floor by area alone
  kMend,     // lifts whoever is in the way, until all have room
  kSqueeze,  // lets all overlap, and hops until none does
  kJigsaw,   // fills the floor from its corners, by exact fits
};

// What a problem may ask that not every recipe can take. A bit each.
enum Demand : unsigned {
  kSpacings = 1,        // some pairs keep a gap of their own
  kDrawingRegions = 2,  // some department must reach an edge of its region
  kEndsOffCentre = 4,   // some trips do not run between centres
  kAnyDemand = ~0u,
};

struct RecipeTerms {
  const char* name;
  unsigned supports;  // it is not used on a problem with other demands
};

// In the order of Recipe. Tiling, mending and repacking are the general path, which takes all.
inline constexpr std::array kRecipes{
    RecipeTerms{"slice", kSpacings | kDrawingRegions},
    RecipeTerms{"stage", kSpacings | kDrawingRegions},
    RecipeTerms{"reslice", kSpacings | kDrawingRegions},
    RecipeTerms{"repack", kAnyDemand},
    RecipeTerms{"hop", kSpacings | kDrawingRegions},
    RecipeTerms{"jostle", kSpacings | kDrawingRegions},
    RecipeTerms{"tile", kAnyDemand},
    RecipeTerms{"mend", kAnyDemand},
    RecipeTerms{"squeeze", kSpacings | kDrawingRegions},
    RecipeTerms{"jigsaw", kEndsOffCentre},
};

// The kinds of change that the engines draw from.
enum class ChangeKind {
  kSliceExchange,
  kSliceGraft,
  kSliceFlip,
  kSliceCopy,
  kSliceFillers,
  kSliceObstacles,
  kHopSwap,
  kHopBeside,
  kHopFlip,
  kJostleNudge,
  kJostleAside,
  kJostleRecut,
  kJostleReturn,
  kJostleJump,
  kJostleTrade,
  kJostleFit,
  kRepackTwins,
  kRepackFollow,
  kRepackRearrange,
  kRepackRelocate,
  kRepackTrade,
  kRepackFill,
};

inline constexpr std::array kChangeNames{
    "slice.exchange",  "slice.graft",  "slice.flip",    "slice.copy",       "slice.fillers",
    "slice.obstacles", "hop.swap",     "hop.beside",    "hop.flip",         "jostle.nudge",
    "jostle.aside",    "jostle.recut", "jostle.return", "jostle.jump",      "jostle.trade",
    "jostle.fit",      "repack.twins", "repack.follow", "repack.rearrange", "repack.relocate",
    "repack.trade",    "repack.fill",
};

static_assert(kRecipes.size() == int(Recipe::kJigsaw) + 1 &&
              kChangeNames.size() == int(ChangeKind::kRepackFill) + 1);

}  // namespace dflpb::areas
