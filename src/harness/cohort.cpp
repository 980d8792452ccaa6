#include "src/harness/cohort.hpp"

#include <stdexcept>
#include <utility>

#include "src/harness/signals.hpp"

namespace propcheck {
namespace {

constinit thread_local Cohort* currentCohort = nullptr;

}  // namespace

Cohort::Scope::Scope(Cohort& cohort) : outer_(std::exchange(currentCohort, &cohort)) {}

Cohort::Scope::~Scope() { currentCohort = outer_; }

Cohort& Cohort::current() {
  if (currentCohort == nullptr) throw std::logic_error("a program was asked outside any cohort");
  return *currentCohort;
}

std::unique_ptr<Cohort::Member>& Cohort::memberFor(const void* program) {
  for (auto& [owner, member] : members_) {
    if (owner == program) return member;
  }
  return members_.emplace_back(program, nullptr).second;
}

const std::string* Cohort::recall(Digest request) const {
  const auto found = answers_.find(request);
  return found == answers_.end() ? nullptr : &found->second;
}

void Cohort::remember(Digest request, const std::string& answer) {
  constexpr std::size_t mostBytes = std::size_t{16} << 20U;
  if (!remembers || answerBytes_ + answer.size() > mostBytes) return;
  answerBytes_ += answer.size();
  answers_.emplace(request, answer);
}

Verdict Cohort::end() {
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
