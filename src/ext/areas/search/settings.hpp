// Every setting of the search for rectangles.
#pragma once

namespace dflpb::areas::settings {

constexpr double kRounding = 1e-11;  // of the floor's longer side

constexpr double kTreeDrift = 1e-2;
constexpr double kTreeHot = 0.15;
constexpr double kTreeCold = 0.01;
constexpr double kTreeLocal = 0.5;
constexpr double kTreeLeaf = 0.66;
constexpr double kTreeExchange = 0.45;
constexpr double kTreeShaped = 0.3;
constexpr double kTreeStep = 0.05;
constexpr double kTreeShapePrice = 0.3;
constexpr double kTreePriceStep = 1.03;
constexpr double kTreeWithin = 0.5;
constexpr double kTreeCopy = 0.03;

constexpr double kHopSteps = 40;
constexpr double kHopRamp = 5;
constexpr double kHopSoft = 0.03;
constexpr double kHopHard = 0.01;
constexpr double kHopHot = 0.1;
constexpr double kHopCold = 0.01;
constexpr double kHopRate = 0.6;
constexpr double kHopMomentum = 0.85;
constexpr double kHopSmooth = 2;
constexpr double kHopMerit = 1;
constexpr double kHopMass = 0.7;
constexpr double kHopSwap = 0.35;
constexpr double kHopBeside = 0.35;
constexpr double kHopTurn = 0.1;
constexpr double kHopAgain = 0.2;

constexpr double kPackHot = 0.1;
constexpr double kPackCold = 0.005;
constexpr double kPackNoise = 1;
constexpr double kPackMore = 0.5;
constexpr double kPackFar = 0.6;
constexpr double kPackWithin = 0.5;
constexpr double kPackMoved = 3;
constexpr int kMostFillers = 4, kMostStages = 12;
constexpr double kFull = 0.995;
constexpr double kNearlyAll = 0.8;
constexpr double kBoxAspect = 1.3;
constexpr double kRoughIfPlain = 0.3;
constexpr double kRough = 0.7;
constexpr double kBoxedIfPlain = 0.85;
constexpr double kBoxed = 0.6;
constexpr double kLeastObstacle = 0.3;
constexpr double kTreeRoughPrice = 0.2;
constexpr double kCheckWork = 5;
constexpr double kMostPolished = 60;
constexpr double kHopTries = 3;
constexpr double kHopHarder = 4;
constexpr double kHopRetryWork = 0.1;
constexpr double kHopSoftnessRange = 2;
constexpr double kTreeStatic = 0.4;
constexpr double kTreeStaged = 0.5;
constexpr double kTreeShare = 0.35;
constexpr double kHopShare = 0.5;
constexpr double kMostHoppedAtOnce = 250;
constexpr double kHopAfterTrees = 0.5;
constexpr double kPackAfterTrees = 0.3;
constexpr double kMendShare = 0.5;
constexpr double kLeastPackShare = 0.1;
constexpr double kRestayMore = 0.5;
constexpr double kMostHopped = 40;
constexpr double kMostRestayed = 12;
constexpr double kRestayWork = 1e6;
constexpr double kWindowWork = 1e4;
constexpr double kHopHardBy = 0.7;
constexpr double kShareSlice = 1;
constexpr double kHeatToday = 0.7;
constexpr double kSharePackFresh = 0.1;
constexpr double kHeatA = 0.6;
constexpr double kHeatB = 0.3;
constexpr double kEffortA = 0.7;
constexpr double kEffortB = 0.3;
constexpr double kShareA = 1;
constexpr double kShareB = 0.5;
constexpr double kShareResliceLoose = 0.2;
constexpr double kPackHeatA = 1;
constexpr double kPackHeatB = 0.3;
constexpr double kSharePack = 1;
constexpr double kHopHeatA = 1;
constexpr double kHopHeatB = 0.4;
constexpr double kShareHop = 1;
constexpr double kShareRestay = 0.3;
constexpr double kFirstWork = 5e3;
constexpr double kSettledWork = 1e5;
constexpr double kWorkGrowth = 0.4;
constexpr double kRampShare = 0.5;
constexpr double kLeastWork = 1e5;
constexpr double kLastShare = 0.5;
constexpr double kLate = 0.8;
constexpr double kChoosy = 1.5;
constexpr double kSpacing = 0.1;
constexpr double kPopulation = 8;
constexpr double kSameCost = 1e-6;

}  // namespace dflpb::areas::settings
