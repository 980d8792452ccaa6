#include "src/harness/trials.hpp"

#include <fmt/format.h>

#include "src/harness/signals.hpp"
#include "src/support/text.hpp"
#include "src/term/edit.hpp"

namespace propcheck {
namespace {

Digest digestOf(const Domain& domain, const Case& in) {
  Digest digest{};
  for (const Variable& variable : domain.variables) digest = digestOf(in[variable], digest);
  return digest;
}

}  // namespace

void Watch::requireTime() const {
  if (interrupted()) throw Interrupted();
  if (limit && std::chrono::steady_clock::now() - start >= *limit)
    throw Stopped{Stop::time, fmt::format("--shrink-time {:g}s ran out", limit->count())};
}

std::optional<Stopped> untilStopped(const std::function<void()>& work) {
  try {
    work();
    return {};
  } catch (const Stopped& stopped) {
    return stopped;
  } catch (const Interrupted&) {
    return Stopped{Stop::interrupt, "interrupted"};
  } catch (const StoppedWorking& error) {
    return Stopped{Stop::program, error.what()};
  }
}

// After an interrupt there is no time to ask another process for the details.
Trials::Trials(const Check& check, Symptom wanted, const Watch& watch)
    : check_(check),
      wanted_(wanted),
      watch_(watch),
      observer_{.explaining = check.outside, .shrinking = true} {}

bool Trials::isWanted(const Case& in, Digest digest, Verdict& verdict) {
  ++tried_;
  // A stall may have nothing to do with its case, so the first of another symptom has to show twice.
  const bool isNews = !smallestOther_ || smallestOther_->symptom != verdict.symptom;
  if (verdict.failed && verdict.symptom != wanted_ && isNews) verdict = judge(check_, in, observer_);
  sawHang_ |= verdict.failed && verdict.symptom.isHang();
  const bool wanted = verdict.failed && verdict.symptom == wanted_;
  if (wanted) details_ = verdict.details;
  if (verdict.failed && !wanted) noteOther(in, verdict.symptom);
  if (check_.outside && wanted) wantedBefore_.emplace(digest, details_);
  if (check_.outside && !wanted) ruledOut_.insert(digest);
  return wanted;
}

bool Trials::wasWanted(Digest digest) {
  const auto found = wantedBefore_.find(digest);
  if (found != wantedBefore_.end()) details_ = found->second;
  return found != wantedBefore_.end();
}

void Trials::noteOther(const Case& in, Symptom symptom) {
  constexpr std::uint64_t hangCost = 100;
  if (check_.outside) costOfOthers_ += symptom.isHang() ? hangCost : 1;
  if (!smallestOther_ || check_.domain->simpler(in, smallestOther_->sample.view()))
    smallestOther_ = {Sample(in), symptom};
}

std::optional<std::size_t> Trials::firstFailing(std::span<const Case> cases) {
  watch_.requireTime();
  const ArenaScope scope;
  if (check_.outside) observer_.answers = {};
  if (check_.judgeBatch) return firstInBatch(cases);
  for (std::size_t i = 0; i < cases.size(); ++i) {
    // In this process, asking again costs no more than remembering.
    const Digest digest = check_.outside ? digestOf(*check_.domain, cases[i]) : Digest{};
    if (ruledOut_.contains(digest)) continue;
    if (wasWanted(digest)) return i;
    Verdict verdict = judge(check_, cases[i], observer_);
    if (isWanted(cases[i], digest, verdict)) return i;
  }
  return {};
}

std::optional<std::size_t> Trials::firstInBatch(std::span<const Case> cases) {
  std::vector<Case> asked;
  std::vector<std::size_t> positions;
  std::vector<Digest> digests;
  std::optional<std::size_t> failedBefore;
  for (std::size_t i = 0; i < cases.size() && !failedBefore; ++i) {
    const Digest digest = digestOf(*check_.domain, cases[i]);
    if (wasWanted(digest)) failedBefore = i;
    if (failedBefore || ruledOut_.contains(digest) || std::ranges::count(digests, digest) > 0) continue;
    asked.push_back(cases[i]);
    positions.push_back(i);
    digests.push_back(digest);
  }
  std::optional<std::size_t> failing;
  std::size_t next = 0;
  check_.judgeBatch(asked, observer_, [&](const Case& in, Verdict verdict) {
    if (isWanted(in, digests[next], verdict)) failing = positions[next];
    ++next;
    if (!failing) watch_.requireTime();
    return !failing && observer_.runs < check_.effort.runs;
  });
  if (!failing && observer_.runs >= check_.effort.runs)
    throw Stopped{Stop::trials, fmt::format("its budget of {} runs ran out", withCommas(check_.effort.runs))};
  return failing ? failing : failedBefore;
}

}  // namespace propcheck
