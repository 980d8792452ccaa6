#include "support/threads.hpp"

#include <sched.h>

#include <propcheck/grammar.hpp>
#include <system_error>

namespace propcheck {

DeepThread::DeepThread(std::function<void()> body) : body_(std::move(body)) {
  const auto start = [](void* argument) -> void* {
    auto& self = *static_cast<DeepThread*>(argument);
    try {
      self.body_();
    } catch (...) {
      self.thrown_ = std::current_exception();
    }
    return nullptr;
  };
  // Address space only: a page costs memory once a deep term reaches it.
  constexpr std::size_t stackBytes = std::size_t{512} << 20U;
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, stackBytes);
  const int failure = pthread_create(&thread_, &attributes, start, this);
  pthread_attr_destroy(&attributes);
  if (failure != 0) {
    throw Error("cannot start a thread with 512 MiB of address space for its stack (" +
                std::generic_category().message(failure) + "); lower --jobs or raise ulimit -v");
  }
}

DeepThread::~DeepThread() {
  if (!joined_) pthread_join(thread_, nullptr);
}

void DeepThread::join() {
  pthread_join(thread_, nullptr);
  joined_ = true;
  if (thrown_) std::rethrow_exception(thrown_);
}

unsigned availableCores() {
  cpu_set_t cores;
  if (sched_getaffinity(0, sizeof cores, &cores) != 0) return 1;
  return static_cast<unsigned>(CPU_COUNT(&cores));
}

}  // namespace propcheck
