// NumPy and SciPy take the GIL back in destructors, so Python's exit can make them call
// std::terminate in a daemon thread (see gil.hpp). This parks such a thread too.
#include <exception>

#include "bindings/convert.hpp"

namespace dflpb::bindings {

namespace {

// Never freed: the handler may run while static objects are destroyed.
const std::vector<unsigned long>* threads_to_park = nullptr;
std::terminate_handler former_handler = nullptr;

void park_or_terminate() {
  const auto& threads = *threads_to_park;
  if (std::count(threads.begin(), threads.end(), PyThread_get_thread_ident())) park_thread();
  if (former_handler) former_handler();
  std::abort();
}

const Binding kShutdown(nullptr, [](py::module_& module) {
  module.def("park_instead_of_terminating", [](std::vector<unsigned long> threads) {
    if (threads_to_park) return;
    threads_to_park = new std::vector(std::move(threads));
    former_handler = std::set_terminate(park_or_terminate);
  });
});

}  // namespace

}  // namespace dflpb::bindings
