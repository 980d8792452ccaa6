#include "src/support/threads.hpp"

#include <malloc.h>
#include <sched.h>
#include <sys/resource.h>

#include <algorithm>
#include <propcheck/grammar.hpp>
#include <system_error>

namespace propcheck {
namespace {

constexpr std::size_t mebibyte = std::size_t{1} << 20U;

constinit thread_local bool isDeep = false;

}  // namespace

std::optional<std::size_t> memoryLimit() {
  rlim_t least = RLIM_INFINITY;
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
    rlimit limit{};
    if (getrlimit(resource, &limit) == 0) least = std::min(least, limit.rlim_cur);
  }
  return least == RLIM_INFINITY ? std::nullopt : std::optional<std::size_t>(least);
}

std::string outOfMemory() {
  const std::optional<std::size_t> limit = memoryLimit();
  return "out of memory" + (limit ? " (ulimit allows " + std::to_string(*limit / mebibyte) + " MiB)" : "") +
         "; allow more, or ask for less: a smaller input, --size, --fuel or --jobs";
}

ThreadBudget threadBudgetFor(unsigned wanted) {
  constexpr std::size_t ample = 512 * mebibyte;
  constexpr std::size_t least = 64 * mebibyte;
  const std::optional<std::size_t> limit = memoryLimit();
  if (!limit || wanted == 0) return {wanted, ample};
  // Each of malloc's arenas reserves 64 MiB.
  mallopt(M_ARENA_MAX, static_cast<int>(1 + std::min<std::size_t>(*limit / (16 * least), 64)));
  const std::size_t room = *limit / 4;
  const std::size_t threads = std::clamp<std::size_t>(room / least, 1, wanted);
  return {static_cast<unsigned>(threads), std::min(ample, room / threads / mebibyte * mebibyte)};
}

DeepThread::DeepThread(std::function<void()> body, std::size_t stackBytes) : body_(std::move(body)) {
  const auto start = [](void* argument) -> void* {
    isDeep = true;
    auto& self = *static_cast<DeepThread*>(argument);
    try {
      self.body_();
    } catch (...) {
      self.thrown_ = std::current_exception();
    }
    return nullptr;
  };
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, stackBytes);
  const int failure = pthread_create(&thread_, &attributes, start, this);
  pthread_attr_destroy(&attributes);
  if (failure != 0) {
    throw Error("cannot start a thread with " + std::to_string(stackBytes / mebibyte) +
                " MiB of address space for its stack (" + std::generic_category().message(failure) +
                "); lower --jobs or raise ulimit -v");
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

void onDeepStack(std::function<void()> body) {
  if (isDeep) {
    body();
  } else {
    DeepThread(std::move(body), threadBudgetFor(1).stackBytes).join();
  }
}

unsigned availableCores() {
  cpu_set_t cores;
  if (sched_getaffinity(0, sizeof cores, &cores) != 0) return 1;
  return static_cast<unsigned>(CPU_COUNT(&cores));
}

}  // namespace propcheck
