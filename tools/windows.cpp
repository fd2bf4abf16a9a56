// Prints the plans that the search finds on each instruction set, with no Python in between.
#include <cstdio>
#include <vector>

#include "base/isa.hpp"
#include "locations/search/evolve/search.hpp"

using namespace dflpb;

template <class Value>
void search_and_print(int departments, int periods, Value unit) {
  uint32_t state = 1;
  const auto drawn = [&](int count, int most) {
    std::vector<Value> values(count);
    for (Value& value : values) {
      state = state * 1664525 + 1013904223;
      value = Value((state >> 16) % most) * unit;
    }
    return values;
  };
  const auto flow = drawn(periods * departments * departments, 50);
  const auto distance = drawn(departments * departments, 9);
  const auto shift = drawn(periods * departments, 100);
  Costs<Value> costs;
  costs.departments = costs.locations = departments;
  costs.flow = flow.data();
  costs.distance = distance.data();
  costs.shift = shift.data();
  Model model;
  model.departments = model.locations = departments;
  model.periods = periods;
  model.costs = costs;
  model.weight.assign(periods, 1);

  Monitor monitor(model, {});
  Plan start(model.plan_size());
  for (size_t k = 0; k < start.size(); ++k) start[k] = int32_t(k % departments);
  monitor.offer(start.data());
  SearchRequest request;
  request.seed = 7;
  request.threads = 2;
  request.iterations = 20000;
  search(monitor, request);
  for (const int32_t location : monitor.best_plan()) std::printf("%d ", location);
  std::printf("\n");
}

int main() {
  for (int isa = 0; isa <= int(best_isa()); ++isa) {
    set_isa(Isa(isa));
    search_and_print<int64_t>(20, 4, 1);
    search_and_print<int64_t>(33, 1, 1001);
    search_and_print<double>(14, 3, 0.37);
  }
}
