#include "src/harness/search_thread.hpp"

#include <utility>

#include "src/harness/signals.hpp"

namespace propcheck {
namespace {

bool wentWell(const Segments& segments) {
  return segments.failures() == 0 && segments.all.front().tally.referenceFailures() == 0;
}

bool needsOtherContext(const Verdict& verdict) {
  return verdict.outcome == Outcome::premiseFalse || verdict.outcome == Outcome::stuck;
}

}  // namespace

void Segments::add(SearchResult next) {
  open().tally.add(next.tally);
  open().cutShort |= next.cutShort;
  open().stalled |= next.stalled;
  if (next.failure) close(std::move(*next.failure));
}

void Segments::close(Failure failure) {
  open().failure = std::move(failure);
  all.emplace_back();
}

// A block that fails is run again, so blocks stay short where failures are common or answers slow.
std::uint64_t SearchThread::reach() const {
  constexpr std::uint64_t heldForEach = 16;
  constexpr Seconds longest(0.05);
  if (limits_.oneAtATime) return 1;
  const auto inTime = static_cast<std::uint64_t>(longest / std::max(pace_, Seconds(1e-9)));
  return std::clamp<std::uint64_t>(std::min(streak_ / heldForEach, inTime), 1, check_.batching.mostCases);
}

Segments SearchThread::run(Block block) {
  const ProcessPool::Scope scope(pool_);
  hasRun_ = true;
  const Asking asking =
      check_.batching.mostCases > 1 && block.length() > 1 ? Asking::inBatch : Asking::oneAtATime;
  if (!check_.sendsAhead()) return carryOut({block, asking, mostFailures()});

  const auto start = std::chrono::steady_clock::now();
  // It goes on to a second failure, which shows that the answers may be out of order.
  Segments found = carryOut({block, asking, 2});
  pace_ = (std::chrono::steady_clock::now() - start) / block.length();
  streak_ = wentWell(found) ? streak_ + block.length() : 0;
  if (asking == Asking::oneAtATime || wentWell(found) || block.begin > limits_.lastWanted) return found;
  if (found.failures() > 0) return rerun(block, std::move(found));
  // Only the reference has failed. It has been started again, and the subject keeps its state.
  Segments again = carryOut({block, Asking::oneAtATime, mostFailures()});
  if (wentWell(again) && again.open().tally.cases >= found.open().tally.cases) limits_.oneAtATime = true;
  return again;
}

Segments SearchThread::rerun(Block block, Segments suspected) {
  Segments latest;
  const auto afresh = [&](Asking asking, const History& earlier) {
    return [&, asking, earlier] {
      endProcesses();
      replay(earlier);
      latest = carryOut({block, asking, asking == Asking::inBatch ? 1 : mostFailures(), true});
      return latest.failures() > 0 || interrupted();
    };
  };
  const BlockFailure cause =
      causeOf(suspected.failures(), {afresh(Asking::oneAtATime, {}), afresh(Asking::inBatch, {}),
                                     afresh(Asking::oneAtATime, history_.before(block.begin))});
  if (cause == BlockFailure::ofSendingAhead) limits_.oneAtATime = true;
  return cause == BlockFailure::ofChance ? std::move(suspected) : std::move(latest);
}

/// Brings fresh processes into the state that those cases left.
void SearchThread::replay(const History& earlier) {
  try {
    for (const std::uint64_t position : earlier.positions()) {
      const ArenaScope scope;
      Observer ignored;
      if (!judge(check_, cases_.at(position), ignored).failed) history_.add(position);
    }
  } catch (const Interrupted&) {
    return;
  }
}

Verdict SearchThread::endProcesses() {
  history_ = {};
  return pool_.end();
}

Segments SearchThread::carryOut(Attempt attempt) {
  pool_.outOfTime = attempt.isRerun ? nullptr : &limits_.stop;
  try {
    attempt.asking == Asking::inBatch ? askInBatch(attempt) : askOneAtATime(attempt);
  } catch (const Stalled&) {
    attempt.segments.open().cutShort = attempt.segments.open().stalled = true;
  } catch (const Interrupted&) {
    attempt.segments.open().cutShort = true;
  }
  pool_.outOfTime = nullptr;
  attempt.segments.open().tally.fired = attempt.observer.fired;
  return std::move(attempt.segments);
}

bool SearchThread::isWanted(const Attempt& attempt, std::uint64_t position) const {
  if (position >= attempt.block.end || attempt.segments.failures() == attempt.mostFailures) return false;
  if (!attempt.isRerun && position > limits_.lastWanted) return false;
  if ((!attempt.isRerun && limits_.stop) || interrupted()) throw Interrupted();
  return true;
}

void SearchThread::askOneAtATime(Attempt& attempt) {
  for (auto position = attempt.block.begin; isWanted(attempt, position); ++position) {
    const ArenaScope scope;
    const Case in = cases_.at(position);
    if (!isCase(in)) continue;
    Verdict verdict = judge(check_, in, attempt.observer);
    record(attempt, position, in, verdict);
  }
}

void SearchThread::askInBatch(Attempt& attempt) {
  const ArenaScope scope;
  std::deque<Sample> kept;
  std::vector<Case> cases;
  std::vector<std::uint64_t> positions;
  cases.reserve(attempt.block.length());
  for (auto position = attempt.block.begin; isWanted(attempt, position); ++position) {
    // Drawing a program leaves several times its size in the arena, and a file's programs may be large.
    std::optional<ArenaScope> drawing;
    if (!check_.sendsAhead()) drawing.emplace();
    const Case in = cases_.at(position);
    if (!isCase(in)) continue;
    cases.push_back(drawing ? kept.emplace_back(in).view() : in);
    positions.push_back(position);
  }

  std::size_t next = 0;
  Runs runs = 0;
  const auto take = [&](const Case& in, Verdict verdict) {
    record(attempt, positions[next++], in, verdict);
    const Tally& first = attempt.segments.all.front().tally;
    if (attempt.segments.failures() == attempt.mostFailures || next == positions.size()) return false;
    if (check_.sendsAhead() ? first.referenceFailures() > 0 : attempt.block.begin == 0 && first.hopeless())
      return false;
    // Even when the time is over, the verdicts that one run has given are worth having.
    const bool ranAgain = std::exchange(runs, attempt.observer.runs) != attempt.observer.runs && next > 1;
    return !ranAgain || isWanted(attempt, positions[next]);
  };
  if (!check_.sendsAhead()) return judgeInFiles(check_, cases, attempt.observer, take);
  check_.batching.judge(cases, attempt.observer, [&](Verdict verdict, std::span<const Term> /*file*/) {
    return take(cases[next], std::move(verdict));
  });
}

void SearchThread::record(Attempt& attempt, std::uint64_t position, const Case& in, Verdict& verdict) {
  if (cases_.areEnumerated() && needsOtherContext(verdict)) return redraw(attempt, position);
  count(attempt, position, in, verdict);
}

/// An enumerated expression has only one case, so a context that makes it vacuous is drawn again.
void SearchThread::redraw(Attempt& attempt, std::uint64_t position) {
  constexpr std::size_t mostRedraws = 5;
  for (std::size_t redraws = 1;; ++redraws) {
    const Case in = cases_.at(position, redraws);
    Verdict verdict = judge(check_, in, attempt.observer);
    if (redraws == mostRedraws || !needsOtherContext(verdict)) return count(attempt, position, in, verdict);
  }
}

void SearchThread::count(Attempt& attempt, std::uint64_t position, const Case& in, Verdict& verdict) {
  const Domain& domain = *check_.domain;
  Tally& tally = attempt.segments.open().tally;
  tally.count(verdict.outcome, domain.hasExpression ? domain.nodesOf(in[domain.principal()]) : 0);
  if (cases_.areLearned()) {
    const bool accepted = verdict.expected && verdict.expected->isValue();
    cases_.note(position, accepted ? std::optional(digestOf(verdict.expected->text)) : std::nullopt);
  }
  if (verdict.failed) {
    tally.fired = attempt.observer.fired;
    return attempt.segments.close({cases_.indexOf(position), Sample(in), std::move(verdict), history_});
  }
  if (verdict.expected && check_.sameAnswer != SameAnswer::intended)
    tally.answers.count(position, verdict.expected);
  if (pool_.isUsed()) history_.add(position);
}

}  // namespace propcheck
