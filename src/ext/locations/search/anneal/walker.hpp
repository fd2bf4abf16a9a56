// A plan that takes random steps at a given temperature. The vector kernels implement it.
#pragma once

#include <functional>
#include <memory>

#include "base/isa.hpp"
#include "base/random.hpp"
#include "locations/search/anneal/scaled_model.hpp"

namespace dflpb {

// Temperatures and costs are in scaled units, and plans have a layout for each stage.
class Walker {
 public:
  struct Conditions {
    Span span;                      // the stages that may change
    double temperature = 0;         // 0 takes improving steps only
    double penalty = 1;             // the price of each unit spent beyond the budget
    bool free_moves = false;        // whether steps are judged by handling alone
    bool swaps_departments = true;  // in some sweeps; the others swap locations
  };

  struct Tally {
    int scans = 0;
    int uphill = 0;  // steps that made the plan worse
    int downhill = 0;
    int within_budget = 0;  // scans that began within the budget
  };

  virtual ~Walker() = default;

  // Starts again from a plan that keeps to the allowed locations. It may break the budget.
  // A large load asks whether it is `abandoned`; the walker must not walk after one that was.
  virtual void load(const Plan& plan, const std::function<bool()>& abandoned) = 0;

  // A scan scores all swaps of one location or department, over all spans, and takes at most one.
  virtual Tally walk(const Conditions& conditions, int scans, Random& random) = 0;

  virtual double cost() const = 0;
  virtual double handling() const = 0;  // the cost without the spend
  // How much a typical department's handling differs between its location and a typical other.
  virtual double stiffness(int stage) const = 0;

  virtual bool within_budget() const = 0;

  // The cheapest plan within the budget since load(); empty if there was none.
  virtual Plan best() = 0;
  virtual double best_cost() const = 0;
  virtual void forget_best() = 0;
};

DFLPB_DECLARE_KERNEL(std::unique_ptr<Walker> single_walker(const ScaledModel<float>&));
DFLPB_DECLARE_KERNEL(std::unique_ptr<Walker> double_walker(const ScaledModel<double>&));

// The scaled model must outlive the walker.
inline auto new_walker(const ScaledModel<float>& scaled) {
  return DFLPB_KERNEL(single_walker)(scaled);
}
inline auto new_walker(const ScaledModel<double>& scaled) {
  return DFLPB_KERNEL(double_walker)(scaled);
}

}  // namespace dflpb
