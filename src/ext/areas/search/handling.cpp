#include "areas/search/handling.hpp"

namespace dflpb::areas {

Handling::Handling(const Model& model)
    : distance_(model.distance), stride_(model.periods + 1), legs_(model.departments) {
  const auto has_one_end = [&](int i) {
    return model.end_shares[i][kPickUp] == model.end_shares[i][kDropOff];
  };
  for (int i = 0; i < model.departments; ++i) {
    for (int k = 0; k < i; ++k) {
      const bool is_shared = has_one_end(i) && has_one_end(k);
      add_leg(model, i, k, is_shared);
      if (!is_shared) add_leg(model, k, i, false);
    }
  }
}

void Handling::add_leg(const Model& model, int from, int to, bool and_back) {
  const auto flow_in = [&](int t) {
    const double back = and_back ? model.flow[model.at(t, to) * model.departments + from] : 0;
    return model.weight[t] * (model.flow[model.at(t, from) * model.departments + to] + back);
  };
  int first = 0;
  while (first < model.periods && flow_in(first) == 0) ++first;
  if (first == model.periods) return;
  const int number = int(count());
  legs_[from].push_back({to, number, kPickUp, kDropOff});
  legs_[to].push_back({from, number, kDropOff, kPickUp});
  flow_until_.push_back(0);
  for (int t = 0; t < model.periods; ++t) flow_until_.push_back(flow_until_.back() + flow_in(t));
}

}  // namespace dflpb::areas
