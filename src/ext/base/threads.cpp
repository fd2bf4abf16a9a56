#include "base/threads.hpp"

#include <exception>
#include <mutex>
#include <thread>
#include <vector>

namespace dflpb {

void run_workers(int threads, const std::function<void(int)>& work,
                 const std::function<void()>& cancel) {
  std::mutex mutex;
  std::exception_ptr failure;
  const auto guarded = [&](int worker) {
    try {
      work(worker);
    } catch (...) {
      {
        const std::lock_guard lock(mutex);
        if (!failure) failure = std::current_exception();
      }
      cancel();
    }
  };
  std::vector<std::thread> others;
  try {
    for (int worker = 1; worker < threads; ++worker) others.emplace_back(guarded, worker);
  } catch (const std::exception&) {
    // Out of threads or memory: those that started share the work.
  }
  guarded(0);
  for (std::thread& thread : others) thread.join();
  if (failure) std::rethrow_exception(failure);
}

}  // namespace dflpb
