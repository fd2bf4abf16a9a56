// Every setting of the search for rectangles; docs/researchers/area-search.md explains the terms.
// Lengths are in mean sides, and costs and temperatures in Context::cost_unit(), unless it says
// else.
#pragma once

namespace dflpb::areas::settings {

// The problem.
constexpr double kRounding = 1e-11;  // of the floor's longer side
constexpr double kFull = 0.995;      // of the free floor, above which nothing moves into a hole
constexpr double kUsualUnevenness = 0.43;  // of a department's flows: their norm over their sum

// Epochs. One of work w has (w / (kJobWork · N² · T))^kJobsPower jobs.
constexpr double kEpochGrowth = 5;
constexpr double kJobWork = 1000, kJobsPower = 0.47;
constexpr double kFewestJobs = 4, kFewestJobsEach = 2;  // in all, and for each that runs at once
constexpr double kFirstWork = 3e3;                      // of a job, times (N · √T)^1.5
constexpr double kLeastWork = 1e5;
constexpr double kLastShare = 0.5;  // of the work that is left, the most that goes out at once
constexpr double kFoundingShare = 0.55;

// The population. Two plans are near if their legs' handling differs by less than the nearness.
constexpr double kParents = 0.2;  // for each job of the epoch, as refining begins
constexpr double kMostMembers = 24;
constexpr double kNearness = 0.15, kLeastNearness = 0.001;
constexpr double kSameCost = 1e-6;

// Founders' shares, beside 1 for plain slicing. A lag of x divides a share by 1 + x².
constexpr double kStageIfFull = 3, kStageIfLoose = 0.5, kRepackFromNothing = 0.3;
constexpr double kRepackIfTwins = 10;  // more for repacking, also among refiners, if all are twins
constexpr double kJostleIfToday = 2, kJostleIfLoose = 0.2;
constexpr double kTellingLag = 0.01;  // for each department: a lag of 1
constexpr double kMostLag = 10, kLagStep = 0.6;

// Jostling founds in long jobs, and only where those are long enough for it.
constexpr double kJostleEffort = 4, kJostleFromNothing = 1.4;  // the second is a heat
constexpr double kLeastJostling = 3000;                        // of work, times N² · T
constexpr double kMostJostled = 300;                           // N · √T

// Refiners come warm and long, or mild and short. Heats are times the recipe's first temperature.
constexpr double kWarmEffort = 0.8, kMildEffort = 0.4;
constexpr double kResliceToday = 0.7, kResliceWarm = 0.6, kResliceMild = 0.33;
constexpr double kRepackWarm = 0.65, kRepackMild = 0.15;
constexpr double kHopWarm = 0.8, kHopMild = 0.3;
constexpr double kJostleWarm = 0.6, kJostleMild = 0.3, kRejostleShare = 0.5;
constexpr double kResliceIfLoose = 0.2, kRepackIfStatic = 0.1;  // shares, beside 1
constexpr double kHopIfMoving = 0.3;

// Until there is a feasible plan.
constexpr double kSeekShare = 0.8;  // of the jobs, of which
constexpr double kTileShare = 0.1, kFromNearest = 0.75, kSqueezes = 0.5;
constexpr double kSqueezeHeat = 0.002, kSqueezeHeatRange = 20, kSqueezeCold = 0.0003;
constexpr double kSqueezeSoftness = 0.02, kSqueezePull = 0.001;

// Shares of one job's work.
constexpr double kTreeShare = 0.5, kTreeShareIfFull = 0.8;  // the second only where there are moves
constexpr double kTreeStatic = 0.5;  // of the trees', before the periods part
constexpr double kHopShare = 0.8;    // of what the trees leave, where there are moves
constexpr double kSqueezeShare = 0.8, kMendShare = 0.5, kPolishShare = 0.1, kLeastShare = 0.1;
constexpr double kTreeStaged = 0.5, kHopAfterTrees = 0.5, kPackAfterTrees = 0.2;  // heats
constexpr double kJostleShare = 0.75, kMendAfterJostling = 0.02;
constexpr double kPackShareAfterJostling = 0.6;                      // of what is left
constexpr double kPackAfterJostling = 0.2, kHopAfterJostling = 0.5;  // heats
constexpr double kPolishIfFull = 0.4;  // the chance of it, where it can gain very little

// Leaves: the chances of a box smaller than the floor.
constexpr double kBoxed = 0.6, kBoxedIfPlain = 0.85;
constexpr double kBoxAspect = 1.45;     // the most that chance stretches a box by
constexpr double kLeastObstacle = 0.3;  // a smaller one gets no leaf
constexpr int kMostFillers = 4, kMostStages = 12;

// The price of overspending.
constexpr double kWithinBudget = 0.5;     // the share of the time, which it seeks
constexpr double kExcessSteepness = 0.1;  // for each mean move of overspend

// Annealing trees.
constexpr double kTreeHot = 0.2, kTreeCold = 0.01;
constexpr double kTreeUneven = 0.5;  // the power of the unevenness in the temperatures
constexpr double kTreeFew = 16, kTreeWarmest = 3;  // a founder is warmer by N / few, up to this
constexpr double kTreeLocal = 0.5, kTreeLocalIfPaid = 0.9;  // chances of a small scope, which has
constexpr int kLeastScope = 5, kScopeDoublings = 3;         // so many nodes, doubled at random,
constexpr int kLargeTree = 100;                             // and once more above so many
constexpr double kTreeLeaf = 0.32;  // the chance that a cut which is drawn gives way to a leaf
constexpr double kTreeExchange = 0.45, kTreeCopy = 0.03;
constexpr double kIdleRise = 1e-4,
                 kIdleThreshold = 2;  // a change this small is taken only by such a threshold
constexpr double kGoalPull = 2;
constexpr double kTreeShapePrice = 0.3, kTreePriceStep = 0.03;
constexpr double kTreeUrgentStep = 0.25;  // on a full floor, while no tree has been in shape
constexpr double kTreeShaped = 0.4;       // the share of the time, which the price seeks
constexpr double kTreeLax = 0.005, kTreeLaxUntil = 0.7;  // misshape for each leaf that passes early
constexpr double kLaxerIfWarm = 2.5;                     // the power of a founder's warmth in that
constexpr int kTrialsPerRound = 8, kRoundsPerRecount = 16;
constexpr double kMostLegs = 2e6;  // that are kept for runs of stages

// Hopping.
constexpr double kHopHot = 0.1, kHopCold = 0.01;
constexpr double kHopSoft = 0.03, kHopHard = 0.006, kHopSoftnessRange = 2;
constexpr double kHopHardBy = 0.6;  // the share of a hop after which the springs are hard
constexpr double kHopMerit = 1.2;   // the weight of the strain
constexpr double kHopIdle = 0.2;    // of the temperature: a smaller change is no change
constexpr double kHopSwap = 0.39, kHopBeside = 0.39;  // the rest flips a group
constexpr double kHopAgain = 0.12, kHopStranger = 0.15, kHopLook = 0.25;
constexpr double kLeastBeside = 0.7;  // of the partner's side, and up to 1 more
constexpr double kLeastFlipReach = 0.4, kFlipReachRange = 2;
constexpr int kHopTries = 3;
constexpr double kHopHarder = 4, kHopRetryWork = 0.3;
constexpr double kHopMargin = 0.03, kMarginInSoftness = 10;  // where no polish follows
constexpr int kMostHopped = 40, kMostSprings = 600;
constexpr double kWindowWork = 1e4;  // at most, times the square of the free blocks
constexpr int kFewestPolished = 40, kMostPolished = 300;

// Coming to rest: steps with momentum, while the springs harden by the ramp.
constexpr int kHopSteps = 48;
constexpr double kHopRamp = 5, kHopRate = 0.6, kHopMomentum = 0.82, kHopSmooth = 2, kHopMass = 0.7;

// Jostling. A pair is what a setting is at the beginning and at the end.
constexpr double kJostleHot = 0.24, kJostleCold = 0.042;
constexpr double kJostleSoft = 3, kJostleHard = 35;
constexpr double kFirstMargin = 0.12, kLastMargin = 0.018;
constexpr double kFirstDepth = 0.4, kLastDepth = 0.015;  // deeper ones grow firmer
constexpr double kFirstBreadth = 0.17, kLastBreadth = 0.11;
constexpr double kJostlePrice = 0.3;  // at first, of a mean move too many
constexpr double kSteeringRate = 30;  // of the price and the firmness, for a whole anneal
constexpr double kSoftening = 0.27, kFirmest = 9;
constexpr double kFirmByPull = 0.8;  // how far a department's firmness follows its flows
// While the polish fails, jostling goes on for so many stages and such a share of its work.
constexpr double kClearingStages = 0.15, kClearingWork = 0.03;
constexpr double kClearingHarder = 4;  // in a whole stage
constexpr int kClearings = 3;
constexpr double kReserve = 0.04;  // of the budget, which is kept for that
constexpr double kFirmerIfFaulty = 3;
constexpr int kJostlesPerRound = 8;  // for each rectangle

// The chances of each kind of change in jostling, and then of its choices.
constexpr double kNudge = 0.17, kStepAside = 0.03, kRecut = 0.07, kReturn = 0.28;  // or a new place
constexpr double kJump = 0.05, kJostleNearby = 0.35, kCutAcross = 0.75;
constexpr double kOwnStay = 0.18, kStayPut = 0.7, kStayPutDepth = 0.3, kInTheWay = 0.2;
constexpr double kJostleReach = 0.6, kAsideStride = 0.3;
// A change is passed over if it is so much too dear: by one or both centres, or by its moves alone.
constexpr double kOptimismOfOne = 0.15, kOptimismOfBoth = 0.1, kSpendOptimism = 1.1;

// Fitting one department to those around it.
constexpr double kStride = 4.8;  // of a nudge, times the depth that costs one temperature
constexpr double kNudgeHeat = 0.3;
constexpr double kFitStride = 0.35, kFitOptimism = 0.5;    // in a new place
constexpr double kStepSlides = 0.4, kStepStretches = 0.8;  // chances, in each lane
constexpr double kLeastStep = 0.5, kStretch = 2;           // in strides
constexpr int kFitTables = 64;

// Repacking.
constexpr double kPackHot = 0.45, kPackCooling = 20;
constexpr double kTwinHeat = 0.2;   // of the temperatures, if all are twins
constexpr double kPackScale = 0.3;  // the most power of T that divides the temperatures
// The price seeks this share of the time within the budget: drawn at first, and then rising.
constexpr double kPackWithin = 0.025, kPackWithinRange = 12, kPackWithinLate = 0.4;
constexpr double kPackPrice = 0.7, kPackPriceStep = 0.01;  // at first, of a mean move too many
constexpr int kChangesPerRound = 64;

// Lifting: the chances of each kind of change, in turn, and then of its choices.
constexpr double kTwinShare = 1.5,
                 kMostTwinShare = 0.98;  // times the share of pairs that are twins
constexpr double kFollow = 0.15, kNear = 0.1, kNearIfFull = 0.4, kRelocate = 0.3;
constexpr double kWholeStay = 0.55, kLongChain = 0.2, kChainGoesOn = 0.87;
constexpr double kWindow = 0.07, kWiderWindow = 0.2, kTradeWindow = 0.5;
constexpr double kLiftMore = 0.4, kLiftMoreAfar = 0.2;
constexpr double kMovesAnyway = 5;  // the weight of a neighbour whose move is paid for already
constexpr double kLiftReach = 0.3, kGoalSpread = 2.5, kTouch = 0.05;
constexpr double kOptimism = 0.15, kOptimismPerStay = 0.05, kFirstOptimism = 0.1;
constexpr double kRoomExpected = 3;  // at a site, in mean areas times the floor's empty share
constexpr int kMostLifted = 10, kMostInLongChain = 24, kMostForBalance = 3;
constexpr int kUsesOfHoles = 256;  // after which a period's holes are listed anew
constexpr double kLeastHole = 0.4;

// Putting down.
constexpr double kHoleReach = 1;  // beyond the site, in sides of the largest lifted
constexpr double kSnug = 0.75, kBySize = 0.5, kFill = 0.2, kFillIfFull = 0.9;
constexpr double kAimBack = 0.25, kAimAnywhere = 0.125, kAimAtMean = 0.3;
constexpr double kPackNoise = 1;
constexpr int kFillTries = 8, kFillChoices = 2;

// Mending. A lifted department of the mean side is a burden of 1 in each period, at first.
constexpr double kMendHeat = 0.03, kBurdenStep = 0.01, kSpendBurden = 0.05;
constexpr double kMendSpendPrice = 3;  // of a move, in trips across the floor
constexpr double kMendCare = 0.4;      // the burden of a unit of cost, after jostling
constexpr double kMakeRoom = 0.75, kRoomForPart = 0.125, kRoomFromStart = 0.25, kAtAWall = 0.1;
constexpr int kMostForRoom = 4;

// Jigsaws. A partial layout is ranked by its lines, of which a new one counts 1.
constexpr double kJigsawSpare = 0.1;  // of the free floor, at most
constexpr int kMostPieces = 40, kMostCorners = 4, kLongestRow = 2;
constexpr double kFarLine = 0.3;  // an edge in line with one that it does not touch
constexpr double kLineNoise = 0.3, kWasteLines = 1;  // the second for using all the spare room
constexpr double kJigsawShare = 0.5;                 // of the work, until there is a feasible plan
constexpr double kJigsawGrowth = 0.5;                // a job's work, times that of all before it
constexpr double kPieceShare = 0.9;                  // of a job's work; the rest mends

// Work, in about nanoseconds. Counting it, not the clock, keeps runs reproducible.
constexpr double kCheckWork = 3, kCopyWork = 5;  // for each pair, and for each rectangle
constexpr double kTrialWork = 550, kNodeWork = 27, kLaneLegWork = 2, kSpendWork = 14;
constexpr double kCarryWork = 220, kApplyWork = 70, kApplyNodeWork = 11;
constexpr double kHopWork = 2000, kPairWork = 9, kPullWork = 5, kBodyWork = 20;
constexpr double kPolishWork = 32;  // times the cube of the free blocks
constexpr double kDrawWork = 80, kLiftWork = 110, kCostWork = 28, kLegWork = 10;
constexpr double kQueryWork = 55, kBlockWork = 55, kHoleWork = 4, kTwinLegWork = 3.5;
constexpr double kJostleWork = 70, kStayWork = 60, kGroupWork = 6, kNearestWork = 50;
constexpr double kGlanceWork = 20, kGlanceGroupWork = 2, kStepsWork = 1500;
constexpr double kFitWork = 90, kFitGroupWork = 5, kFitPairWork = 7;
constexpr double kPieceWork = 3000, kCornerWork = 15, kRowWork = 10;

}  // namespace dflpb::areas::settings
