#include "src/harness/trials.hpp"

#include <fmt/format.h>

#include "src/harness/confirm.hpp"
#include "src/harness/health.hpp"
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

std::uint64_t Trials::cost() const {
  constexpr std::uint64_t trialsWorthARun = 25;
  return tried_ + (trialsWorthARun * observer_.runs);
}

bool Trials::isWanted(const Case& in, Verdict verdict) {
  ++tried_;
  // A stall may have nothing to do with its case, so the first of another symptom has to show twice.
  const bool isNews = !smallestOther_ || smallestOther_->symptom != verdict.symptom;
  if (verdict.failed && verdict.symptom != wanted_ && isNews) verdict = judge(check_, in, observer_);

  if (!verdict.failed) return false;
  sawHang_ |= verdict.symptom == Symptom::hang;
  if (verdict.symptom != wanted_) {
    noteOther(in, verdict.symptom);
    return false;
  }
  // A full disk or a deleted compiler fails on every case.
  if (check_.health && wanted_ != Symptom::wrongAnswer) check_.health->requireSubject();
  details_ = std::move(verdict.details);
  return true;
}

void Trials::noteOther(const Case& in, Symptom symptom) {
  constexpr std::uint64_t hangCost = 100;
  if (check_.outside || symptom == Symptom::hang) costOfOthers_ += symptom == Symptom::hang ? hangCost : 1;
  if (!smallestOther_ || check_.domain->simpler(in, smallestOther_->sample.view()))
    smallestOther_ = {Sample(in), symptom};
}

std::optional<std::size_t> Trials::firstFailing(std::span<const Case> cases) {
  watch_.requireTime();
  const ArenaScope scope;
  if (check_.outside) return firstFailingOutside(cases);
  for (std::size_t i = 0; i < cases.size(); ++i) {
    if (isWanted(cases[i], judge(check_, cases[i], observer_))) return i;
  }
  return {};
}

/// Other processes are asked about no case twice. In this one, asking costs no more than remembering.
std::optional<std::size_t> Trials::firstFailingOutside(std::span<const Case> cases) {
  std::vector<Case> asked;
  std::vector<std::size_t> positions;
  std::vector<Digest> digests;
  std::optional<std::size_t> failedBefore;
  for (std::size_t i = 0; i < cases.size() && !failedBefore; ++i) {
    const Digest digest = digestOf(*check_.domain, cases[i]);
    if (const auto known = wantedBefore_.find(digest); known != wantedBefore_.end()) {
      failedBefore = i;
      details_ = known->second;
    }
    if (failedBefore || ruledOut_.contains(digest) || std::ranges::count(digests, digest) > 0) continue;
    asked.push_back(cases[i]);
    positions.push_back(i);
    digests.push_back(digest);
  }
  std::optional<std::size_t> failing;
  std::size_t next = 0;
  judgeInFiles(check_, asked, observer_, [&](const Case& in, Verdict verdict) {
    if (isWanted(in, std::move(verdict))) {
      wantedBefore_.emplace(digests[next], details_);
      failing = positions[next];
      return false;
    }
    ruledOut_.insert(digests[next++]);
    watch_.requireTime();
    return observer_.runs < check_.effort.runs;
  });
  if (!failing && observer_.runs >= check_.effort.runs)
    throw Stopped{Stop::trials, fmt::format("its budget of {} runs ran out", withCommas(check_.effort.runs))};
  return failing ? failing : failedBefore;
}

}  // namespace propcheck
