#include "base/bandit.hpp"

#include <algorithm>

namespace dflpb {

namespace {

constexpr double kRecordMemory = 0.995;  // from one job to the next
constexpr double kDoubt = 2;             // rewards that it takes to move a recipe from the average
constexpr double kAdmittedReward = 0.2;  // for a child that gained nothing
constexpr double kGainReward = 0.4, kRewardPerGain = 0.6;  // by its gain, in typical ones, up to
constexpr double kMostGain = 3;
constexpr double kTypicalGainStep = 0.1;

}  // namespace

int Bandit::choose(const std::function<bool(int)>& is_open, Random& random) const {
  double reward = 1, work = 1, sum = 0;
  for (const Arm& arm : arms_) reward += arm.reward, work += arm.work;
  std::vector<double> sums;
  for (const Arm& arm : arms_) {
    const double record = (arm.reward + kDoubt) / (arm.work * reward / work + kDoubt);
    if (is_open(int(sums.size()))) sum += arm.share * record * record / arm.effort;
    sums.push_back(sum);
  }
  return int(std::upper_bound(sums.begin(), sums.end() - 1, random.uniform() * sum) - sums.begin());
}

void Bandit::record(int number, bool admitted, double gain) {
  for (Arm& arm : arms_) arm.reward *= kRecordMemory, arm.work *= kRecordMemory;
  Arm& arm = arms_[number];
  arm.work += arm.effort;
  if (admitted && gain > 0) {
    typical_gain_ += (gain - typical_gain_) * (typical_gain_ > 0 ? kTypicalGainStep : 1);
    arm.reward += kGainReward + kRewardPerGain * std::min(kMostGain, gain / typical_gain_);
  } else if (admitted) {
    arm.reward += kAdmittedReward;
  }
}

}  // namespace dflpb
