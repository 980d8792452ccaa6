// Threads whose stacks are deep enough for the papers' recursive equations.
#pragma once

#include <pthread.h>

#include <exception>
#include <functional>
#include <optional>
#include <string>

namespace propcheck {

/// What `ulimit -v` and `ulimit -d` allow, in bytes.
std::optional<std::size_t> memoryLimit();
/// What to tell the user of a std::bad_alloc.
std::string outOfMemory();

struct ThreadBudget {
  unsigned threads;
  /// Address space only: a page costs memory once a deep term reaches it.
  std::size_t stackBytes;
};

/// As many of the wanted threads as the memory limit has room for, but at least one if any is wanted.
ThreadBudget threadBudgetFor(unsigned wanted);

class DeepThread {
 public:
  /// Throws Error if there is no room for it.
  DeepThread(std::function<void()> body, std::size_t stackBytes);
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

/// Starts a thread for it, unless this is such a thread already.
void onDeepStack(std::function<void()> body);

/// The number of cores that this process may use.
unsigned availableCores();

}  // namespace propcheck
