// Every number that tunes the search. A change to one needs results over many seeds, and changes
// the plans of seeded runs. Limits of a number's type and allowances for rounding are not settings,
// and stand beside their code.
#pragma once

#include <algorithm>
#include <cstddef>
#include <string_view>

namespace dflpb {

struct Interval {
  double least, most;
  double clamp(double x) const { return std::clamp(x, least, most); }
};

struct Linear {
  double base, slope;
  double at(double x) const { return base + slope * x; }
};

struct Fraction {
  int part, whole;
  template <class T>
  T of(T x) const {
    return x * part / whole;
  }
};

// The problem.
constexpr int kTiny = 8;               // locations, up to which a problem is solved at once
constexpr int kLarge = 40;             // locations or departments, above which it is large
constexpr double kSparseShare = 0.4;   // of the pairs: with fewer flows, they are kept in lists
constexpr double kBlurringSize = 1e5;  // times a table's usual spread: needs double precision
constexpr size_t kSpreadSample = 256;  // entries that the spread is taken from
constexpr Linear kApart{0.3, 0.7};     // by distance, from 0 for the least to 1 for the mean
constexpr size_t kMostSymmetries = 8;  // all of a square's
constexpr double kTether = 0.5;        // of moving everyone once: a first budget below it tethers
constexpr int kSymmetrySteps = 40;     // for each pair of locations

// Measuring the temperatures.
constexpr double kMelting = 0.55;     // times the mean saving of a department
constexpr double kFineMelting = 1.2;  // more, as moving costs tie the stages together
constexpr double kFlatMelting = 0.1;  // where all plans cost the same, any temperature serves
constexpr int kMeltingSamples = 3;
constexpr int kDropSweeps = 4;
constexpr double kMostHot = 3;         // times the walker's stiffness
constexpr Interval kHotToCold{4, 14};  // their ratio
constexpr double kFreezingStep = 0.7;  // from one trial temperature to the next
constexpr int kFreezingSweeps = 3;     // at each, but within
constexpr Interval kFreezingScans{30, 120};
constexpr double kFrozenUphill = 0.12;  // steps for each scan
constexpr double kQuench = 0.08;  // of the work, at the end of an anneal of groups, flocks or lists

// A walker's anneal. The shares are of its sweeps; melting comes on top of them.
constexpr Fraction kDepartmentSweeps{64, 256};  // the others swap locations
constexpr Interval kRampSteps{2, 40};
constexpr double kMeltingGap = 2;  // from hot to melted, that is worth a ramp
constexpr double kMeltingShare = 0.25, kHotShare = 0.3, kWarmShare = 0.6, kColdShare = 0.1;
constexpr Fraction kWarmHeat{2, 3};  // of the first heat
constexpr double kLastCold = 0.25;   // times the cold temperature
constexpr int kDescentSweeps = 30;   // rounding could make a cycle of steps look like a descent
constexpr int kPolishRounds = 20, kPolishSweeps = 2;
constexpr int kTinyScales = 10, kTinyHalvings = 6;  // temperatures times 2^(draw - halvings)

// The penalty for each unit spent beyond the budget.
constexpr double kColdsPerMove = 2;  // the first, for overspending by a mean move
constexpr Interval kFirstPenalty{3, 1e12}, kPenalty{0.5, 1e12};
constexpr double kWithinBudget = 0.3;  // the share of its time that a walk should be
constexpr double kPenaltyStep = 1.2;
constexpr double kMovingRise = 1.5, kStuckRise = 4, kMostRise = 1e4;  // in a descent
constexpr double kProhibitive = 1e15;

// The prices of the budget's limits. Flocks and lists change each by a step after each sweep.
constexpr double kPriceStep = 0.08;
constexpr Interval kLimitPrice{0, 1e9};
// With slots, overspending by a usual move raises a price by so much of itself. After each sweep
// the price follows by a share of that.
constexpr double kSpring = 0.3, kPriceFollowing = 0.1;

// Making a plan to anneal.
constexpr int kMostSampled = 32;        // locations; above, only a table is worth sampling from
constexpr int kUntethered = 4;          // one fresh plan in so many ignores the initial layout
constexpr int kScrambleSwaps = 8;       // for each department
constexpr Linear kKeptShare{0.3, 0.4};  // of the floor in a cross, by a uniform draw
constexpr int kBlockSizes = 12;         // from 2 locations up
constexpr int kPartialBlocks = 3;       // one exchange of blocks in so many spares some stages

// Regions. A leniency is the typical loss that a chain accepts, in coarse hot temperatures.
constexpr int kLeastForRegions = 20;  // locations
constexpr int kNarrowRegion = 16, kWideRegion = 32;
constexpr int kMostRefused = 3;  // locations whose occupants did not fit in the region
constexpr double kOneStageLeniency = 0.5, kLeniency = 0.1;
constexpr double kTwoCentres = 0.3, kNarrow = 0.1, kByBlocks = 0.5;  // chances in each step
constexpr double kFlatten = 0.3, kRigid = 0.7;                       // the same
constexpr Fraction kInnerPlaces{2, 3};  // of a region, where a block may go
constexpr double kRegionSweeps = 21;
constexpr double kSettlingHeat = 0.5;  // after blocks or a rigid rearrangement
constexpr double kFlattenedHeat = 0.7;
constexpr double kRigidSurcharge = 0.5;  // times the penalty

// Groups. They are found by the loss of each department in a typical swap.
constexpr int kLeastForGroups = 20, kWidestGrouping = 256;  // locations
constexpr Linear kTypicalSwap{0.15, 0.25};  // its rank from the cheapest, by a uniform draw
constexpr double kMostCloseness = 1, kClosenessRange = 100;  // its weight beside the bonds
constexpr int kLargestGroup = 64;
constexpr double kLikeSizePower = 8, kLeastFit = 0.001;  // of two groups, for an exchange
constexpr int kSettlingSweeps = 3;
// A plan has groups if enough trial exchanges lose little of what they rise by on the way.
constexpr int kGroupProbes = 100, kLeastEasyExchanges = 9, kLeastEasyGroup = 3;
constexpr double kEasyExchange = 0.3;
// An anneal of exchanges. Shares are of its work.
constexpr double kWorkPerGrouping = 4;  // the least, in times the work of finding the groups
constexpr size_t kExchangeProbes = 30;
constexpr double kMostProbing = 0.2;
constexpr Fraction kLowLoss{1, 4};                         // its rank among the probes' losses
constexpr double kGroupsCold = 0.003, kGroupsRange = 250;  // times that loss; from cold to hottest
constexpr double kGroupingWork = 100, kSlotWork = 5;       // for each pair of places
constexpr double kChangeWork = 2;
constexpr Linear kSwapWork{30, 0.1}, kPartWork{100, 2};  // by the entries of a table

// The floor's lattice and the flow graph.
constexpr size_t kLandmarks = 48;
constexpr int kRelaxingRounds = 40;
constexpr double kKnownDiagonal = 0.9;  // how much of the first diagonal the second must avoid
constexpr double kFullPush = 2;         // points half a bay apart on an axis push fully along it
constexpr double kSettledBays = 1e-3;
constexpr int kMostStepsPerBay = 4;
constexpr double kFinerError = 0.8;  // of the error so far: finer steps leave less range for costs
constexpr double kRoughLattice = 0.01, kMostLatticeError = 0.1;
constexpr double kCoarseUnits = 200, kOutlineUnits = 400, kFineUnits = 800;  // in hot
constexpr double kHeaviestFlow = 1020;  // already holds two departments together at any heat

// A flock's job. Temperatures are in coarse hot ones.
constexpr int kLeastForFlocks = 17;  // locations
constexpr double kMostTies = 40;     // of a mean department
constexpr double kOneStageHot = 0.57, kOneStageCold = 0.07;
constexpr double kFineHot = 0.12, kFineCold = 0.05, kOutlineCold = 0.09;
constexpr double kMeltedOutline = 2.6;  // the heat from which several stages forget their start
constexpr size_t kOutlineCuts = 2;
constexpr double kOutlineShare = 0.7;  // of the work
constexpr double kUnguided = 0.3;      // of the mean moves: the weight of a period with none
// A walker's anneal after another that saw rough distances, or may have broken the budget.
constexpr double kFittingHeat = 0.25;
constexpr double kFittingShare = 0.1;  // of the other's work

// An anneal that takes a plan off missing routes, at each price.
constexpr double kDetourHeat = 0.8;
constexpr double kDetourShare = 0.5;  // of the job's sweeps

// A flock's anneal. A pair is proposed as often as it is near in the plans, and now and then if
// not.
constexpr double kNearBays = 2;
constexpr double kFarPairs = 50;  // the count of members at which far pairs count as near in one
constexpr double kMostFar = 4, kAlwaysProposed = 14;  // plans
constexpr double kWorkPerChoice = 20;                 // times the work of choosing the proposals
constexpr double kLeastChoices = 30;
constexpr double kFlatShare = 0.1;  // of a threshold, that even the shortest span gets
constexpr double kReplacements = 250, kFineReplacements = 100;
constexpr int kMostReplaced = 8;           // plans after one sweep
constexpr double kFirstReplacement = 0.1;  // of the work
constexpr double kFirstScore = 0.8 * kFirstReplacement;
constexpr double kScoreMemory = 3;  // sweeps that a plan's score is averaged over

// Where slots are used.
constexpr int kLeastForSlots = 17;    // locations
constexpr double kUnevenFlows = 1.6;  // their mean square, over the square of their mean
constexpr double kFewTies = 9;  // of a mean department: below, flocks are faster where they apply
constexpr double kMostRoundingError = 0.03;
constexpr double kMostClosed = 0.12;   // of the routes
constexpr double kLeastAllowed = 0.5;  // of the locations, for a mean department that is not pinned

// An anneal of slots. Temperatures, heats and prices are in coarse hot temperatures.
constexpr double kSlotMelted = 0.75, kSlotCold = 0.11, kSlotFrozen = 0.025;
constexpr double kFreezingPace = 0.3;   // the work of cooling by some ratio, below cold over above
constexpr double kSlotFlatShare = 0.3;  // of a threshold, that even the shortest span gets
constexpr double kClosedPrice = 0.3;    // for each flow over a closed route in a stage
constexpr double kNearRanks = 12;       // partners come from about so many nearest locations
// Proposals of each kind, for each location in a sweep.
constexpr double kWholeSlots = 3, kFreezingWholeSlots = 1, kReturns = 1.2, kFollowers = 1.2;

// Where lists are used. At one size they do more than a population up to some work, which grows by
// a power of the size.
constexpr int kLeastForLists = 200;  // departments
constexpr double kListSize = 400, kListWork = 2e9, kListSizePower = 5;
constexpr int kCountedWalkers = 2;        // in a run of counted work; else one for each thread
constexpr double kFirstLadderWork = 1e5;  // for each department
constexpr double kLadderGrowth = 4;

// An anneal on lists. Heats run from 0 for cold to 1 for hot.
struct Rung {
  int stages;       // at most
  double share;     // of a ladder's work
  double from, to;  // heats
  double stiff;     // above this heat, moves get dearer with it
};
constexpr Rung kLadder[] = {
    {1, 0.3, 1, 0.55, 1}, {3, 0.42, 0.8, 0.3, 0.55}, {1 << 16, 0.28, 0.35, 0, 0.5}};
// Times a usual department's flows, and a usual and a near distance.
constexpr double kListHot = 0.5, kListCold = 0.08;
constexpr double kAimedSpend = 0.96;                       // of the budget, until the quench
constexpr int kVisitProposals = 8, kPartnerProposals = 3;  // the second are among the first
// How many of the nearest locations are proposed. That is steered so that a share is taken.
constexpr int kMostReach = 255;
constexpr double kLeastReach = 16, kTakenShare = 0.18, kReachStep = 1.05;

// Epochs. Shares are of the work.
constexpr double kFirstEpochSweeps = 400;
constexpr double kEpochGrowth = 3;
constexpr double kEarlyShare = 0.07;  // of the run, for the short epochs that serve an early stop
constexpr double kEarlyShareOfWalkers = 0.15;
constexpr Interval kCoarseShare{0.03, 0.45};  // a large problem starts with the most, and
constexpr double kFirstCoarseShare = 0.2;     // another with this
constexpr double kDepthInHots = 2;            // what a good plan saves a department in a stage
constexpr double kChanceLead = 0.004;         // of the depth, by which elites lead by chance
constexpr double kSharePerLead = 30, kCoarseShareStep = 0.7;
constexpr double kSolvedCoarseCut = 5;  // divides the share once the coarse level seems solved
// With work to spare, outlines from nothing find better families than the elites belong to.
constexpr double kEasySweeps = 400;  // for each location: an epoch of this many has an ease of 0.5
constexpr double kEasyFreshShare = 0.8, kEasyCoarseShare = 0.1;
constexpr double kFreshHeadStart = 0.3;  // of one founder

// Phases. More work buys more plans, longer anneals and more generations: each by its cube root.
constexpr double kPlansPerRoot = 0.38, kSweepsPerRoot = 6;
constexpr Interval kPhaseSweeps{1, 1e9}, kPopulation{2, 200};
constexpr double kAmpleSweeps = 0.8;  // for each pair of locations; it binds in a small problem
constexpr double kSurvivors = 0.12;   // the share of the population that is left at a phase's end
constexpr double kSpacing = 0.25;     // between members, at a phase's start
// Let in sooner, the best plan of earlier epochs would crowd out better families.
constexpr double kBestAdmitted = 0.4;  // of a phase
constexpr double kEliteSpacing = 0.15, kEliteHeat = 0.8;
constexpr size_t kMostElites = 24;
constexpr Interval kEvenFounders{0.15, 0.35};  // coarse shares at which half are elites
constexpr int kRareFounder = 4;                // elsewhere one in so many is of the rarer kind
// Where flocks or slots found the population.
constexpr double kFlockFoundingShare = 0.45, kSlotFoundingShare = 0.6;  // of a phase
constexpr double kFineFlocks = 0.8;      // for each plan that walkers would found
constexpr Fraction kFoundingJobs{1, 2};  // of the jobs at once: the fewest to share that work
constexpr double kLeastFlockSweeps = 20;
constexpr int kElitesInFlock = 4, kEliteStride = 4;
constexpr double kEliteFlockHeat = 1.4;
// A longer anneal of slots gains less than another one does. More work buys mostly more of them.
constexpr double kSlotFounderWork = 55;  // times stages and locations cubed
constexpr double kSlotFoundersPower = 0.8;

// How a job makes its plan. Each ends by annealing.
enum class Recipe {
  fresh,    // from a sample or a random layout
  reheat,   // from a parent
  cross,    // from both parents, by parts of the floor
  splice,   // from both parents, by periods
  blocks,   // from the first parent with two blocks of the floor exchanged
  flatten,  // from the first parent with the moves in a span of periods undone
  regions,  // a chain of small anneals, each of one part of the floor
  windows,  // the same, each in one span of periods
  groups,   // from the first parent, after an anneal that exchanges whole groups
};

struct RecipeSettings {
  std::string_view name;  // by which it is switched off and tallied
  Recipe recipe;
  double heat;
  double effort, share;  // in usual jobs or founders, and of the work before any record
};

constexpr RecipeSettings kWalkerRecipes[] = {
    {"cross", Recipe::cross, 0.3, 0.4, 1},       {"cross", Recipe::cross, 0.65, 1, 1},
    {"reheat", Recipe::reheat, 0.65, 1, 0.5},    {"blocks", Recipe::blocks, 0.4, 0.4, 0.5},
    {"fresh", Recipe::fresh, 1, 1, 0.3},         {"splice", Recipe::splice, 0.4, 0.4, 0.5},
    {"flatten", Recipe::flatten, 0.6, 0.5, 0.8}, {"regions", Recipe::regions, 1, 1, 1},
    {"windows", Recipe::windows, 1, 1, 2},       {"groups", Recipe::groups, 1, 0.4, 6}};
constexpr RecipeSettings kFlockCross{"flock.cross", Recipe::cross, 0.55, 0.7, 4};  // in one stage

// Speed and promptness, which change no plan.
constexpr int kMostPicked = 160;  // entries of a row; from a longer one, AVX-512 gathers
constexpr size_t kQuickLoadWidth = 128, kRowsBetweenChecks = 16;  // a wider load can be stopped

// Work, in about nanoseconds. Counting it, not the clock, keeps runs reproducible.
constexpr double kWorkBetweenChecks = 2e5;
constexpr double kJobWork = 3000;
constexpr double kScanWork = 30, kStepWork = 50, kUpdateWork = 50;       // before any vector's
constexpr double kScanVectorWork = 25, kScanVectorWorkByDistance = 250;  // in each stage, and in
constexpr double kScanExtraStages = 0.5;
constexpr int kSparseRows = 14;              // that an update touches
constexpr Linear kUpdatesPerStep{0.6, 0.4};  // by stages
constexpr Linear kLoadWork{2000, 0.5};       // by the work of updating for every department
constexpr double kStepsPerScan = 0.4;
constexpr double kCutLocationWork = 100, kCutEntryWork = 150;  // in cutting out a region
// A flock's, for all its plans but where it says.
constexpr double kPlacingWork = 10;  // for each row of each plan
constexpr double kChoosingWork = 3;  // for each pair of members
constexpr double kSweepWork = 500;
constexpr double kProposalStageWork = 9, kProposalWork = 6, kProposalTieWork = 1.8;
constexpr double kCostingTieWork = 3, kRowWork = 6;
// A slot plan's.
constexpr Linear kDotWork{4, 1.2};  // by vectors in a row
constexpr double kSlotSweepWork = 400, kDrawWork = 10, kSpanWork = 40;
constexpr Linear kSlotMoveWork{50, 0.8};  // by rows
constexpr double kStageSwapWork = 150;
constexpr Linear kSeatingWork{3, 0.4};  // for each entry of a row, by stages
// A list walker's.
constexpr Linear kListProposalWork{20, 5}, kListTakingWork{50, 4};  // by stages, and by flows
constexpr double kListTieWork = 1.5;

}  // namespace dflpb
