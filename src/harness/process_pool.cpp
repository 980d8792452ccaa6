#include "src/harness/process_pool.hpp"

#include <stdexcept>
#include <utility>

#include "src/harness/signals.hpp"

namespace propcheck {
namespace {

constinit thread_local ProcessPool* currentPool = nullptr;

}  // namespace

ProcessPool::Scope::Scope(ProcessPool& pool) : outer_(std::exchange(currentPool, &pool)) {}

ProcessPool::Scope::~Scope() { currentPool = outer_; }

ProcessPool& ProcessPool::current() {
  if (currentPool == nullptr) throw std::logic_error("a program was asked outside any pool");
  return *currentPool;
}

bool ProcessPool::isOutOfTime() {
  return currentPool != nullptr && currentPool->outOfTime != nullptr && *currentPool->outOfTime;
}

std::unique_ptr<ProcessPool::Process>& ProcessPool::processOf(const void* program) {
  for (auto& [owner, process] : processes_) {
    if (owner == program) return process;
  }
  return processes_.emplace_back(program, nullptr).second;
}

const std::string* ProcessPool::recall(Digest request) const {
  const auto found = answers_.find(request);
  return found == answers_.end() ? nullptr : &found->second;
}

void ProcessPool::remember(Digest request, const std::string& answer) {
  constexpr std::size_t mostBytes = std::size_t{16} << 20U;
  if (answerBytes_ + answer.size() > mostBytes) return;
  answerBytes_ += answer.size();
  answers_.emplace(request, answer);
}

Verdict ProcessPool::end() {
  Verdict all;
  for (auto& [owner, process] : std::exchange(processes_, {})) {
    if (!process || interrupted()) continue;
    Verdict own;
    try {
      own = process->end();
    } catch (const Interrupted&) {
      break;
    }
    if (all.failed) continue;
    if (!own.got) own.got = all.got;
    if (!own.failed) own.details.insert(own.details.begin(), all.details.begin(), all.details.end());
    all = std::move(own);
  }
  return all;
}

}  // namespace propcheck
