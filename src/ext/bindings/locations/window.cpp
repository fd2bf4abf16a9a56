#include "locations/bounds/window.hpp"

#include "bindings/convert.hpp"

namespace dflpb::bindings {

namespace {

// The basis is (G, R, modes), and the charges are (limits, stages, N, R).
template <class Real>
Window<Real> to_window(const Array<Real>& basis, const Array<Real>& charges,
                       const Array<Real>& digest, const Array<Real>& matrices) {
  if (basis.ndim() != 3 || basis.size() == 0 || (basis.shape(0) & (basis.shape(0) - 1)) ||
      charges.ndim() != 4 || charges.shape(3) != basis.shape(1)) {
    throw py::value_error("the basis and the charges have the wrong shape");
  }
  const Window<Real> window{size_t(basis.shape(0)),
                            size_t(charges.shape(1)),
                            size_t(charges.shape(2)),
                            size_t(basis.shape(1)),
                            size_t(basis.shape(2)),
                            size_t(charges.shape(0)),
                            basis.data(),
                            charges.data()};
  const auto side = py::ssize_t(window.side());
  require_shape(digest, {basis.shape(0), py::ssize_t(window.digest_rows()), side}, "digest");
  require_shape(matrices, {basis.shape(0), side, side}, "window");
  return window;
}

Products to_products(const Array<float>& state, const Array<float>& source, float scale) {
  require_shape(source, {state.shape(0), state.shape(1), state.shape(2)}, "source");
  return {source.data(), scale};
}

void digest_of(const Array<float>& basis, const Array<float>& charges, Array<float> digest,
               Array<float> state, const Array<float>& source, float scale, float factor) {
  const Window<float> window = to_window(basis, charges, digest, state);
  const Products products = to_products(state, source, scale);
  float *out = digest.mutable_data(), *own = state.mutable_data();
  const WithoutGil released;
  DFLPB_KERNEL(digest_window)(window, products, factor, own, out);
}

void relax_by(const Array<float>& basis, const Array<float>& charges, const Array<float>& digest,
              Array<float> state, const Array<float>& source, float scale, float step) {
  const Window<float> window = to_window(basis, charges, digest, state);
  const Products products = to_products(state, source, scale);
  float* out = state.mutable_data();
  const WithoutGil released;
  DFLPB_KERNEL(relax_window)(window, digest.data(), products, step, out);
}

void expand_into(const Array<double>& basis, const Array<double>& charges,
                 const Array<double>& digest, Array<double> multipliers) {
  const Window<double> window = to_window(basis, charges, digest, multipliers);
  double* out = multipliers.mutable_data();
  const WithoutGil released;
  DFLPB_KERNEL(expand_digest)(window, digest.data(), out);
}

// What is written to is never converted, since the caller would not see the copy.
const Binding kWindow("window", [](py::module_& module) {
  module.def("digest", &digest_of, "basis"_a, "charges"_a, "digest"_a.noconvert(),
             "state"_a.noconvert(), "source"_a, "scale"_a, "factor"_a);
  module.def("relax", &relax_by, "basis"_a, "charges"_a, "digest"_a, "state"_a.noconvert(),
             "source"_a, "scale"_a, "step"_a);
  module.def("expand", &expand_into, "basis"_a, "charges"_a, "digest"_a,
             "multipliers"_a.noconvert());
});

}  // namespace

}  // namespace dflpb::bindings
