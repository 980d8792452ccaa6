// Threads whose stacks are deep enough for the papers' recursive equations.
#pragma once

#include <pthread.h>

#include <exception>
#include <functional>

namespace propcheck {

class DeepThread {
 public:
  explicit DeepThread(std::function<void()> body);
  DeepThread(const DeepThread&) = delete;
  DeepThread& operator=(const DeepThread&) = delete;
  ~DeepThread();

  /// Waits for the end, and throws whatever the body threw.
  void join();

 private:
  std::function<void()> body_;
  std::exception_ptr thrown_;
  pthread_t thread_{};
  bool joined_ = false;
};

inline void onDeepStack(std::function<void()> body) { DeepThread(std::move(body)).join(); }

/// The number of cores that this process may use.
unsigned availableCores();

}  // namespace propcheck
