// What the budget can pay for, from today's layout up to one period.
#pragma once

#include <limits>
#include <vector>

#include "locations/exact/layouts.hpp"

namespace dflpb::exact {

constexpr double kOutOfReach = std::numeric_limits<double>::infinity();

// Each department's least spend to reach each location, as if the others were not there. A layout
// of a feasible plan has spends that add up to at most `funds`; the converse does not hold.
class Reach {
 public:
  // Before the first period.
  Reach(const Model& model, const Layouts& shape);

  // Goes on to the next period.
  void advance(Effort::Meter& meter);

  int period() const { return period_; }
  double funds() const { return funds_; }
  double least_spend(int department, int location) const {
    return least_spend_[size_t(department) * model_->locations + location];
  }

  // The least that a department spends to stand anywhere but at today's location.
  double price(int department) const { return prices_[department]; }

 private:
  const Model* model_;
  const Layouts* shape_;
  int period_ = -1;
  double funds_ = 0;
  std::vector<double> least_spend_, prices_;
};

// Goes through the sets of departments that can together afford to stand elsewhere than today.
class MoverSets {
 public:
  MoverSets(const Model& model, const Reach& reach);

  // False once there is none left.
  bool next(std::vector<int>& movers);

 private:
  const Reach& reach_;
  std::vector<int> forced_, optional_;  // the latter by rising price
  std::vector<size_t> chosen_;          // places in optional_, rising
  std::vector<double> spent_;           // by the forced movers and the first 0, 1, ... chosen
  bool begun_ = false;
};

}  // namespace dflpb::exact
