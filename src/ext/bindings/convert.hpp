// What the bindings of every kind of problem share. setup.py compiles all files under bindings/
// as one unit, since pybind11 is slow to compile, so even their local names must differ.
#pragma once

#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include "base/cost.hpp"
#include "bindings/gil.hpp"

namespace dflpb::bindings {

namespace py = pybind11;
using namespace py::literals;

template <class T>
using Array = py::array_t<T, py::array::c_style>;

// A static instance adds to dflpb._core. With a name it makes a submodule, whose stub is
// src/dflpb/_core/<name>.pyi; those without one go first.
struct Binding {
  Binding(const char* submodule, void (*bind)(py::module_&));
};

inline void require_shape(const py::array& array, const std::vector<py::ssize_t>& shape,
                          const char* name) {
  if (!std::equal(shape.begin(), shape.end(), array.shape(), array.shape() + array.ndim())) {
    throw py::value_error(std::string(name) + " has the wrong shape");
  }
}

// A copy. NumPy's own would give up the GIL, in a way that is not safe while Python exits.
template <class T>
Array<T> to_array(const std::vector<py::ssize_t>& shape, const T* values) {
  Array<T> array(shape);
  std::copy_n(values, array.size(), array.mutable_data());
  return array;
}

inline py::object from_cost(std::optional<Cost> cost, bool whole) {
  if (!cost) return py::none();
  return whole ? py::object(py::int_(cost->whole)) : py::float_(cost->real);
}

inline std::optional<Cost> to_cost(py::handle number, bool whole) {
  if (number.is_none()) return std::nullopt;
  if (!whole) return Cost{number.cast<double>(), 0};
  const auto exact = number.cast<int64_t>();
  return Cost{double(exact), exact};
}

}  // namespace dflpb::bindings
