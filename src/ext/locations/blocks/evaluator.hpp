// Costs many plans of one model. Each total equals evaluate()'s to the last bit.
#pragma once

#include "locations/blocks/evaluate_kernels.hpp"

namespace dflpb {

// Building one costs about as much as ten calls of evaluate(), and fixes the instruction set.
// Immutable, so any number of threads may share one. Borrows the model.
class Evaluator {
 public:
  enum class Route { plain, sparse, narrow, wide };

  explicit Evaluator(const Model& model);

  // Every entry must be a location.
  void costs(const int32_t* plans, size_t count, Cost* totals) const;

  const Model& model() const { return model_; }
  Route route() const { return route_; }

  // How many plans make a piece of work of some milliseconds at most.
  size_t batch_size() const;

 private:
  template <class Value>
  struct SparseTables {
    std::vector<size_t> row_end;  // of each row that has a flow
    std::vector<int32_t> row;
    std::vector<size_t> first_row;  // [t], and one past the last
    std::vector<int32_t> column;
    std::vector<Value> flow;
  };

  template <class Value>
  void prepare(const Costs<Value>& costs);
  template <class Value>
  Value handling(const Costs<Value>& costs, int t, const int32_t* layout,
                 Line<double>* scratch) const;

  const Model& model_;
  Route route_ = Route::plain;
  std::variant<SparseTables<int64_t>, SparseTables<double>> sparse_;
  std::vector<int64_t> whole_shift_;
  NarrowTables narrow_;
  WideTables wide_;
  decltype(&portable::narrow_handling) narrow_handling_ = nullptr;
  decltype(&portable::wide_handling) wide_handling_ = DFLPB_KERNEL(wide_handling);
  decltype(&portable::flat_spend) flat_spend_ = DFLPB_KERNEL(flat_spend);
};

// Gives checked copies of a caller's plans, which no other thread can change. One for each thread.
class PlanReader {
 public:
  PlanReader(const Model& model, const PlanArray& plans)
      : model_(model), plans_(plans), seen_(model.locations) {}

  // False, leaving nonsense in `plan`, unless that plan is an assignment.
  bool read(size_t index, int32_t* plan) {
    return read_plan_(model_, plans_, index, plan, seen_.data());
  }

 private:
  const Model& model_;
  const PlanArray plans_;
  std::vector<uint8_t> seen_;
  decltype(&portable::read_plan) read_plan_ = DFLPB_KERNEL(read_plan);
};

}  // namespace dflpb
