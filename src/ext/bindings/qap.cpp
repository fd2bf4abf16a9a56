#include "bindings/monitor.hpp"
#include "qap/referee.hpp"
#include "qap/two_opt.hpp"

namespace dflpb::bindings {

namespace {

// `ties` is (a, b, products, sum), and must outlive the referee.
template <class Value>
qap::Referee to_referee(const py::tuple& ties, const qap::Permutation& start) {
  const auto n = py::ssize_t(start.size());
  const auto matrix = [&](int k) {
    if (!py::isinstance<Array<Value>>(ties[k])) throw py::type_error("ties has the wrong type");
    auto array = ties[k].cast<Array<Value>>();
    require_shape(array, {n, n}, "ties");
    return array;
  };
  const py::handle sum = ties[3];
  return qap::TotalsReferee<Value>(matrix(0).data(), matrix(1).data(), matrix(2).mutable_data(),
                                   start, [sum] {
                                     const WithGil gil;
                                     return call_python(sum).cast<Value>();
                                   });
}

py::tuple two_opt(const Array<double>& a, const Array<double>& b, qap::Permutation permutation,
                  std::vector<int32_t> free, const std::optional<py::tuple>& ties, double doubt,
                  double drift) {
  const auto n = py::ssize_t(permutation.size());
  require_shape(a, {n, n}, "a");
  require_shape(b, {n, n}, "b");
  for (const auto* nodes : {&permutation, &free}) {
    for (const int32_t node : *nodes) {
      if (node < 0 || node >= n) throw py::value_error("a node is out of range");
    }
  }
  qap::Referee referee;
  if (ties) {
    const py::object first = (*ties)[0];
    referee = py::isinstance<Array<float>>(first)    ? to_referee<float>(*ties, permutation)
              : py::isinstance<Array<double>>(first) ? to_referee<double>(*ties, permutation)
                                                     : to_referee<uint64_t>(*ties, permutation);
  }
  const qap::TwoOpt search{a.data(), b.data(), std::move(free), referee,
                           doubt,    drift,    check_signals};
  const int64_t tried = without_gil([&] { return search.descend(permutation); });
  return py::make_tuple(permutation, tried);
}

const Binding kQap("qap", [](py::module_& module) { module.def("two_opt", &two_opt); });

}  // namespace

}  // namespace dflpb::bindings
