#include "locations/search/evolve/search_context.hpp"

#include <utility>

#include "locations/model/feasibility.hpp"
#include "locations/search/anneal/variation.hpp"

namespace dflpb {

namespace {

// Overspending by one move must be rare when cold, however cheap moves are next to handling.
template <class Real>
double first_penalty(const ScaledModel<Real>& scaled, const TemperatureRange& range) {
  double sum = 0, count = 0;
  for (double shift : scaled.exact_shift) sum += shift, count += shift > 0;
  return kFirstPenalty.clamp(sum > 0 ? kColdsPerMove * range.cold * count / sum : 0);
}

// What a descent in one stage saves in handling, with moves for free.
double drop(Annealer& annealer, Subject& subject, int stage) {
  const double before = subject.walker->handling();
  annealer.walk(subject, {{stage, stage}, 0, 0, true}, kDropSweeps * subject.work_costs.locations);
  return before - subject.walker->handling();
}

// The loaded plan must be a fair one.
TemperatureRange measure(Annealer& annealer, Subject& subject, double melted) {
  annealer.descend(subject);
  // A few outlying flows or distances can account for all of `melted`, but not for a median.
  const double stiffness = subject.walker->stiffness(subject.work_costs.span.last / 2);
  const double hot = stiffness > 0 ? std::min(melted, kMostHot * stiffness) : melted;

  // Even flows freeze all at once. Uneven ones freeze over a range, but steps that go on far below
  // the top of it are worth nothing.
  const double scans = kFreezingScans.clamp(kFreezingSweeps * subject.work_costs.locations);
  double cold = hot / kHotToCold.least;
  for (; cold > hot / kHotToCold.most; cold *= kFreezingStep) {
    const Walker::Conditions conditions{subject.work_costs.span, cold, annealer.penalty()};
    annealer.walk(subject, conditions, scans);
    if (annealer.walk(subject, conditions, scans).uphill <= kFrozenUphill * scans) break;
  }
  return {melted, hot, cold};
}

// Of a mean department in a stage.
template <class Real>
double mean_ties(const ScaledModel<Real>& scaled) {
  double ties = 0;
  for (Real flow : scaled.flow) ties += flow != 0;
  return ties / (double(scaled.stages) * scaled.departments);
}

// A flock pays for each flow in every swap that it scores, and a walker only in those it takes.
template <class Real>
bool flocks_pay(const ScaledModel<Real>& scaled) {
  return scaled.locations >= kLeastForFlocks && scaled.sparse && mean_ties(scaled) <= kMostTies;
}

// Slots try near locations, and few of those can be taken if most are barred.
bool is_mostly_allowed(const Model& model) {
  double allowed = 0, all = 0;
  for (int i = 0; i < model.departments; ++i) {
    int choices = 0;
    for (int j = 0; j < model.locations; ++j) choices += model.allows(i, j);
    if (choices > 1) allowed += choices, all += model.locations;
  }
  return allowed > kLeastAllowed * all;
}

// The mean square of the flows that are not 0, over the square of their mean size.
template <class Real>
double unevenness(const ScaledModel<Real>& scaled) {
  double count = 0, sum = 0, squares = 0;
  for (double flow : scaled.flow) count += flow != 0, sum += std::abs(flow), squares += flow * flow;
  return sum > 0 ? count * squares / (sum * sum) : 1;
}

}  // namespace

template <class Real>
SearchContext<Real>::SearchContext(Monitor& run, const double* table, uint64_t run_seed,
                                   const std::vector<const Model*>& stand_ins)
    : monitor(run),
      model(stand_ins.empty() ? run.model() : *stand_ins[1]),
      floor(stand_ins.empty() ? run.model() : *stand_ins[0]),
      detours(run.model(), stand_ins),
      seed(run_seed),
      has_table(table),
      geometry(floor),
      sampler(model, table),
      least_spend(least_spend_layout(model)),
      coarse(model, {0}) {
  Random random(seed, ~uint64_t(0));
  Annealer annealer(monitor, random, kFirstPenalty.least);
  const auto random_plan = [&] { return hold(model, scramble(model, least_spend, random)); };

  // By equipartition, a random layout's excess cost for each department is about the temperature
  // that melts a good one.
  const auto melting_point = [&](double saved) {
    return saved > 0 ? kMelting * saved / model.departments : kFlatMelting;
  };

  Subject held(coarse, coarse.all_stages());
  int samples = model.departments > kLarge ? 1 : kMeltingSamples;
  double saved = 0;
  for (int sample = 0; sample < samples; ++sample) {
    annealer.load(held, coarse.to_stages(random_plan()));
    saved += drop(annealer, held, 0) / samples;
  }
  temperatures[kFine] = temperatures[kCoarse] = measure(annealer, held, melting_point(saved));
  penalty[kFine] = penalty[kCoarse] = first_penalty(coarse, temperatures[kCoarse]);
  const Plan layout = held.walker->best();
  const Plan plan = hold(model, layout.empty() ? least_spend : layout);
  monitor.offer(plan.data());
  build_graph(kCoarse);

  auto periods = periods_that_can_change(model);
  if (periods.size() == 1 && !graph(kCoarse) && coarse.has_moves() &&
      coarse.moves_depend_on_location)
    prepare_slots();
  if (periods.size() == 1 || monitor.stopped()) return;
  fine.emplace(model, std::move(periods));
  if (monitor.stopped()) return;
  Subject changing(*fine, fine->all_stages());
  annealer.load(changing, fine->to_stages(random_plan()));
  samples = std::min(fine->stages, kMeltingSamples);
  double saved_in_stage = 0;
  for (int sample = 0; sample < samples; ++sample) {
    saved_in_stage +=
        drop(annealer, changing, (2 * sample + 1) * fine->stages / (2 * samples)) / samples;
  }
  if (monitor.stopped()) return;
  annealer.load(changing, fine->to_stages(plan));
  saved = kFineMelting * std::max(saved_in_stage, saved / fine->stages);
  temperatures[kFine] = measure(annealer, changing, melting_point(saved));
  penalty[kFine] = first_penalty(*fine, temperatures[kFine]);
  if (const Plan best = changing.walker->best(); !best.empty()) {
    monitor.offer(fine->to_periods(best).data());
  }
  const bool flocks_first = mean_ties(coarse) < kFewTies && !fine->is_tethered();
  if (flocks_first) build_graph(kFine);
  if (!graph(kFine)) prepare_slots();
  if (!flocks_first && !rounded) build_graph(kFine);
}

template <class Real>
void SearchContext<Real>::prepare_slots() {
  if constexpr (std::is_same_v<Real, float>) {
    const ScaledModel<float>& level = scaled(kFine);
    // Uneven flows make groups that jam in many ways, and it takes many plans to sort those out.
    // A tether leaves no such choice.
    if (unevenness(coarse) > kUnevenFlows && !level.is_tethered()) return;
    if (!level.sparse && level.locations <= kLarge) return;  // walkers reach a target sooner
    if (!monitor.recipes().uses("slots")) return;
    if (monitor.stopped() || level.locations < kLeastForSlots || !RoundedModel::suits(level) ||
        !is_mostly_allowed(model)) {
      return;
    }
    rounded.emplace(level, geometry, monitor.model());
    if (rounded->error > kMostRoundingError || rounded->closed_share > kMostClosed) rounded.reset();
  }
}

template <class Real>
void SearchContext<Real>::build_graph(Level level) {
  const ScaledModel<Real>& scaled = this->scaled(level);
  if (!monitor.recipes().uses("flock")) return;
  if (monitor.stopped() || !FlowGraph::suits(scaled) || !flocks_pay(scaled)) return;
  if (!std::exchange(surveyed_, true)) lattice = fit_lattice(floor);
  if (!lattice) return;
  const double units = level == kFine ? kFineUnits : kCoarseUnits;
  graphs[level].emplace(scaled, *lattice, coarse_hot(scaled) / units);
}

template struct SearchContext<float>;
template struct SearchContext<double>;

}  // namespace dflpb
