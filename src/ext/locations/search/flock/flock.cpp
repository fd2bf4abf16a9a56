#include "locations/search/flock/flock.hpp"

#include <algorithm>
#include <utility>

namespace dflpb {

Flock::Flock(const FlowGraph& graph)
    : graph_(graph), state_(graph), prices_(graph.weight, graph.limit, graph.model.carry_over) {
  const int count = int(state_.flat.size());
  for (int at = 0; at < count; ++at) draws_.push_back(float(-portable_log((at + 0.5) / count)));
  Random(0, 0).shuffle(draws_.data(), count);
  for (int member = 0; member < graph.members; ++member) {
    std::fill_n(&state_.held[size_t(member) * graph.stages], graph.stages, graph.pinned[member]);
    if (!graph.pinned[member]) state_.loose.push_back(member);
  }
}

void Flock::place(int lane, const Plan& plan) {
  const int n = graph_.model.departments, stages = graph_.stages;
  std::vector<uint8_t> taken(graph_.members);
  std::vector<int> homeless;
  for (int stage = 0; stage < stages; ++stage, homeless.clear()) {
    std::fill(taken.begin(), taken.end(), false);
    for (int i = 0; i < n; ++i) taken[plan[size_t(stage) * n + i]] = true;
    for (int member = 0; member < graph_.members; ++member) {
      const int i = graph_.department[member], row = member * stages + stage;
      Cell& cell = state_.cells[row][lane];
      if (i < n) {
        cell = graph_.lattice.cells[plan[size_t(stage) * n + i]];
      } else if (stage > 0 && !taken[graph_.location(state_.cells[row - 1][lane])]) {
        // A stand-in that stays lets a department take its location for a whole span.
        taken[graph_.location(cell = state_.cells[row - 1][lane])] = true;
      } else {
        homeless.push_back(row);
      }
    }
    int location = 0;
    for (int row : homeless) {
      while (taken[location]) ++location;
      state_.cells[row][lane] = graph_.lattice.cells[location++];
    }
  }
}

Plan Flock::plan(int lane) const {
  const size_t n = graph_.model.departments;
  Plan plan(graph_.stages * n);
  for (size_t row = 0; row < state_.cells.size(); ++row) {
    const size_t i = graph_.department[row / graph_.stages];
    if (i < n) plan[row % graph_.stages * n + i] = graph_.location(state_.cells[row][lane]);
  }
  return plan;
}

int Flock::cool(const Schedule& schedule, Annealer& annealer, Random& random) {
  const auto [from, to, stiff, work] = schedule;
  const double ties = double(graph_.ties.size()), rows = double(state_.cells.size());
  const double stage_work = graph_.stages > 1 ? kProposalStageWork : kProposalWork;
  const double proposal_work =
      graph_.stages * stage_work + kProposalTieWork * ties / graph_.members;
  const double share = double(state_.loose.size()) / graph_.members;
  const double replacements = graph_.stages > 1 ? kFineReplacements : kReplacements;
  const bool replaces = annealer.uses("flock.replace");
  EachPlan<double> scores{};
  double stiffening = 0, next_choice = 0, replaced = 0;
  for (double done = 0, began = annealer.work(); done < work && !annealer.stopped();) {
    const double progress = done / work;
    if (done >= next_choice) {
      const double choosing = choose_proposals(random);
      next_choice = done + std::min(kWorkPerChoice * choosing, work / kLeastChoices);
      annealer.add_work(choosing);
    }
    const double cooled = progress / (1 - kQuench);
    const double temperature =
        cooled < 1 ? from * portable_power(to / from, cooled) : to * (1 - progress) / kQuench;
    const double before = std::exchange(stiffening, std::max(1.0, temperature / stiff));
    if (stiffening != before || !graph_.limit.empty()) annealer.add_work(set_charges(stiffening));
    set_thresholds(temperature / graph_.unit);
    DFLPB_KERNEL(propose)(state_, proposals_, random);
    annealer.add_work(kSweepWork + double(proposals_.size()) * proposal_work);

    if (replaces && progress > kFirstScore) {
      const auto costs = DFLPB_KERNEL(flock_costs)(state_);
      annealer.add_work(share * (kCostingTieWork * ties + kRowWork * rows));
      for (int lane = 0; lane < kFlockSize; ++lane) {
        scores[lane] += (double(costs[lane]) - scores[lane]) / kScoreMemory;
      }
      const double due = replacements * (progress - kFirstReplacement) / (1 - kFirstReplacement);
      for (int count = 0; replaced < due && count < kMostReplaced; ++count, ++replaced) {
        replace_worst(scores);
        annealer.add_work(share * rows);
      }
    }
    done = annealer.work() - began;
  }
  const auto costs = DFLPB_KERNEL(flock_costs)(state_);
  return int(std::min_element(costs.begin(), costs.end()) - costs.begin());
}

// Pairs that follow each other share no member, so that the processor can overlap them.
double Flock::choose_proposals(Random& random) {
  const int members = int(state_.loose.size()), n = graph_.model.departments;
  const int stage = random.below(graph_.stages),
            steps = int(kNearBays * graph_.lattice.steps_per_bay);
  const double far = std::min(kFarPairs / members, kMostFar);
  std::vector<uint8_t> near(members);
  proposals_.clear();
  double due = random.uniform();
  for (int gap = 1; gap < members; ++gap) {
    DFLPB_KERNEL(count_near)(state_, stage, gap, steps, near.data());
    for (int at = 0; at + gap < members; ++at) {
      if ((due += std::min(1.0, (near[at] + far) * (1 / kAlwaysProposed))) < 1) continue;
      due -= 1;
      const int i = state_.loose[at], k = state_.loose[at + gap];
      if (graph_.department[i] < n || graph_.department[k] < n)
        proposals_.emplace_back(graph_, i, k);
    }
  }
  return kChoosingWork * members * members;
}

Spend Flock::mean_spend() const {
  Spend spend(graph_.stages);
  for (int member = 0, row = 0; member < graph_.members; ++member) {
    for (int stage = 0; stage < graph_.stages; ++stage, ++row) {
      if (graph_.shift[row] == 0) continue;
      const auto& here = state_.cells[row];
      int16_t moved = 0;
      if (stage > 0) {
        const auto& before = state_.cells[row - 1];
        for (int lane = 0; lane < kFlockSize; ++lane) moved += here[lane] != before[lane];
      } else {
        for (Cell cell : here) moved += cell != graph_.initial[member];
      }
      spend[stage] += moved * double(graph_.shift[row]) / kFlockSize;
    }
  }
  return spend;
}

double Flock::set_charges(double stiffening) {
  const int stages = graph_.stages;
  const Spend spend = graph_.limit.empty() ? Spend(stages) : mean_spend();
  const auto price = prices_.steer(spend, 1, stiffening);
  for (int member = 0, row = 0; member < graph_.members; ++member) {
    for (int stage = 0; stage < stages; ++stage, ++row) {
      const double charge = graph_.shift[row] * price[stage] + 0.5;
      state_.charge[row] = int16_t(std::min<double>(charge, FlockState::kMostCharge));
    }
  }
  return kRowWork * double(state_.cells.size());
}

// Short spans run colder than long ones, or the stages would drift into unrelated layouts.
void Flock::set_thresholds(double temperature) {
  const double heat = std::min(temperature, 4000.0);  // draws are below 8, so it fits 16 bits
  const float flat = float(graph_.stages > 1 ? kFlatShare * heat : heat);
  const float by_stage = float((heat - flat) / graph_.stages);
  for (size_t at = 0; at < draws_.size(); ++at) {
    state_.flat[at] = int16_t(draws_[at] * flat + 0.5f);
    state_.by_stage[at] = int16_t(draws_[at] * by_stage + 0.5f);
  }
}

void Flock::replace_worst(EachPlan<double>& scores) {
  const auto [best, worst] = std::minmax_element(scores.begin(), scores.end());
  const size_t from = best - scores.begin(), to = worst - scores.begin();
  for (int member : state_.loose) {
    auto* rows = &state_.cells[size_t(member) * graph_.stages];
    for (int stage = 0; stage < graph_.stages; ++stage) rows[stage][to] = rows[stage][from];
  }
  *worst = *best;
}

}  // namespace dflpb
