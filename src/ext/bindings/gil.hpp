// The only ways in which the bindings give up the GIL, take it back and call Python.
//
// Once Python is exiting, it ends any other thread that asks for the GIL, by unwinding its stack.
// That aborts the process at the first destructor or catch-all, and frees objects without the GIL.
// So such a thread is parked where it stands, as Python itself does from 3.14.
#pragma once

#include <pybind11/pybind11.h>

#include <chrono>
#include <thread>
#include <utility>

namespace dflpb::bindings {

[[noreturn]] inline void park_thread() {
  for (;;) std::this_thread::sleep_for(std::chrono::hours(1));
}

// For a call into Python's C interface, which unwinds for no other reason. Not inlined, since a
// compiler may drop the guard inside a function that must not throw.
template <class F>
[[gnu::noinline]] void park_if_ended(F&& call) {
  struct Guard {
    bool returned = false;
    ~Guard() {
      if (!returned) park_thread();
    }
  } guard;
  call();
  guard.returned = true;
}

// Gives up the GIL for its lifetime. Also serves as py::call_guard<WithoutGil>.
class WithoutGil {
 public:
  WithoutGil() { saved_ = PyEval_SaveThread(); }
  WithoutGil(const WithoutGil&) = delete;
  ~WithoutGil() { take_back(); }

 private:
  friend class WithGil;

  static void take_back() {
    park_if_ended([] { PyEval_RestoreThread(std::exchange(saved_, nullptr)); });
  }

  // Python's own record of the thread is gone by the end of its exit.
  static inline thread_local PyThreadState* saved_ = nullptr;
};

template <class F>
auto without_gil(F&& call) {
  const WithoutGil released;
  return call();
}

// Holds the GIL for its lifetime, whether or not the thread had it.
class WithGil {
 public:
  WithGil() {
    if (was_given_up_) {
      WithoutGil::take_back();
    } else {
      park_if_ended([&] { before_ = PyGILState_Ensure(); });
    }
  }
  WithGil(const WithGil&) = delete;
  ~WithGil() {
    if (was_given_up_) {
      WithoutGil::saved_ = PyEval_SaveThread();
    } else {
      PyGILState_Release(before_);
    }
  }

 private:
  const bool was_given_up_ = WithoutGil::saved_ != nullptr;
  PyGILState_STATE before_{};
};

// Needs the GIL, which Python code gives up and asks for again as it runs.
template <class... Arguments>
pybind11::object call_python(pybind11::handle function, Arguments&&... arguments) {
  const pybind11::tuple given = pybind11::make_tuple(std::forward<Arguments>(arguments)...);
  PyObject* result = nullptr;
  park_if_ended([&] { result = PyObject_CallObject(function.ptr(), given.ptr()); });
  if (!result) throw pybind11::error_already_set();
  return pybind11::reinterpret_steal<pybind11::object>(result);
}

}  // namespace dflpb::bindings
