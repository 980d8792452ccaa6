#include "harness/session.hpp"

#include <stdexcept>
#include <utility>

#include "harness/signals.hpp"

namespace propcheck {
namespace {

constinit thread_local Session* currentSession = nullptr;

}  // namespace

Session::Scope::Scope(Session& session) : outer_(std::exchange(currentSession, &session)) {}

Session::Scope::~Scope() { currentSession = outer_; }

Session& Session::current() {
  if (currentSession == nullptr) throw std::logic_error("a program was asked outside any session");
  return *currentSession;
}

std::unique_ptr<Session::Member>& Session::memberFor(const void* program) {
  for (auto& [owner, member] : members_) {
    if (owner == program) return member;
  }
  return members_.emplace_back(program, nullptr).second;
}

Verdict Session::end() {
  Verdict all;
  for (auto& [owner, member] : std::exchange(members_, {})) {
    if (!member || interrupted()) continue;
    Verdict own;
    try {
      own = member->end();
    } catch (const Interrupted&) {
      break;
    }
    if (all.failed) continue;
    if (!own.failed) own.details.insert(own.details.begin(), all.details.begin(), all.details.end());
    all = std::move(own);
  }
  return all;
}

}  // namespace propcheck
