#include "src/harness/confirm.hpp"

#include "src/harness/delta_debugging.hpp"
#include "src/harness/health.hpp"
#include "src/harness/process_pool.hpp"
#include "src/harness/signals.hpp"

namespace propcheck {
namespace {

/// Whether both have a value from the reference, and those differ.
bool referenceDiffers(const Verdict& a, const Verdict& b) {
  const auto isText = [](const Verdict& each) {
    return each.expected && each.expected->isValue() && !each.expected->isPrinted;
  };
  return isText(a) && isText(b) && !a.expected->sameAs(*b.expected);
}

Verdict judgeKept(const Check& check, const Sample& sample, Observer& observer) {
  const ArenaScope scope;
  return judge(check, sample.view(), observer);
}

/// `meanwhile` sees the last verdict while its processes still run.
FreshRun runAfresh(const Check& check, const Sequence& cases, Observer& observer,
                   const std::function<void(const FreshRun&)>& meanwhile) {
  ProcessPool pool;
  const ProcessPool::Scope scope(pool);
  FreshRun run;
  while (run.length < cases.size() && !run.verdict.failed)
    run.verdict = judgeKept(check, *cases[run.length++], observer);
  if (meanwhile) meanwhile(run);

  const bool used = pool.isUsed();
  Verdict parting = pool.end();
  // An interrupt kills the processes, so what they had left to say is unknown.
  if (used && interrupted()) throw Interrupted();
  if (parting.failed) {
    run.verdict = std::move(parting);
  } else {
    run.warnings = std::move(parting.details);
  }
  return run;
}

/// The failure of the fewest of these cases in one file, if all of them fail together.
std::optional<std::pair<Case, Verdict>> failureTogether(const Check& check, std::vector<Term> programs,
                                                        Observer& observer) {
  std::optional<std::pair<Case, Verdict>> failure;
  const Runs limit = observer.runs + retries::reducingAFile;
  const auto adoptIfFailing = [&](const std::vector<Term>& fewer) {
    if (observer.runs >= limit) return false;
    const Case file = check.domain->caseOf(check.batching.inOneFile(fewer));
    Verdict verdict = judge(check, file, observer);
    if (!verdict.failed) return false;
    failure.emplace(file, std::move(verdict));
    programs = fewer;
    return true;
  };
  if (adoptIfFailing(std::vector(programs))) leaveOutParts(programs, programs.size(), adoptIfFailing);
  return failure;
}

}  // namespace

BlockFailure causeOf(std::size_t failures, const BlockReruns& rerun) {
  if (rerun.oneAtATime()) return BlockFailure::ofACase;
  // Answers that are out of order fail more than one case.
  bool failsAhead = failures > 1;
  for (std::size_t i = 0; i < retries::sentAhead && !failsAhead; ++i) failsAhead = rerun.sentAhead();
  if (rerun.afterEarlierCases()) return BlockFailure::ofACase;
  return failsAhead ? BlockFailure::ofSendingAhead : BlockFailure::ofChance;
}

void judgeInFiles(const Check& check, std::span<const Case> cases, Observer& observer,
                  const TakeConfirmed& take) {
  if (cases.size() == 1) take(cases[0], judge(check, cases[0], observer));
  if (cases.size() <= 1) return;
  auto next = cases.begin();
  bool hasCulprit = false;
  check.batching.judge(cases, observer, [&](Verdict suspected, std::span<const Term> file) {
    const Case& in = *next++;
    if (!suspected.failed) return take(in, std::move(suspected));
    Verdict alone = file.size() > 1 ? judge(check, in, observer) : suspected;
    hasCulprit |= alone.failed;
    // An answer may hold the case's number in its file, so the reference's need not be the same alone.
    const bool referenceChanged =
        referenceDiffers(suspected, alone) && suspected.got->sameAs(*alone.expected);
    if (file.size() == 1 && alone.symptom != Symptom::wrongAnswer) alone.expected = nullptr;
    if (hasCulprit || observer.shrinking) return take(in, std::move(alone));
    if (referenceChanged) return take(in, std::move(suspected));
    if (auto together = failureTogether(check, {file.begin(), file.end()}, observer))
      return take(together->first, std::move(together->second));
    // A file may just be too large for its timeout, or have one answer for all its cases.
    if (suspected.symptom == Symptom::hang || suspected.got->kind == Answer::Kind::malformed)
      return take(in, std::move(alone));
    suspected.expected = nullptr;
    return take(in, std::move(suspected));
  });
}

void forEachStretch(const Sequence& cases, const std::function<void(const Sample&, std::size_t)>& visit) {
  for (auto from = cases.begin(); from != cases.end();) {
    const auto to = std::find_if(from, cases.end(), [&](const auto& each) { return each != *from; });
    visit(**from, static_cast<std::size_t>(to - from));
    from = to;
  }
}

FreshRun judgeAfresh(const Check& check, const Sequence& cases, Observer& observer) {
  return runAfresh(check, cases, observer, {});
}

std::optional<FreshRun> confirmSequence(const Check& check, const Sequence& cases) {
  Observer observer{.explaining = true};
  FreshRun first = judgeAfresh(check, cases, observer);
  if (!first.verdict.failed) return {};
  // Among so many cases, a flaky fault is likely to show somewhere.
  for (std::size_t i = 1; i < retries::afterEarlierCases; ++i) {
    const FreshRun again = judgeAfresh(check, cases, observer);
    if (!again.verdict.failed || again.length != first.length ||
        referenceDiffers(first.verdict, again.verdict))
      return {};
  }
  if (check.health) check.health->requireSubject();
  return first;
}

Confirmation confirm(const Check& check, const Sequence& cases, const Verdict& suspected) {
  using enum Confirmation::Kind;
  Observer observer{.explaining = true};
  std::vector<Verdict> seen{suspected};
  bool failsInPlace = false;
  const auto askAgain = [&](const FreshRun& run) {
    if (run.length == cases.size()) seen.push_back(run.verdict);
    failsInPlace = run.verdict.failed;
    // Each hang costs a whole timeout.
    if (cases.size() > 1 || run.verdict.symptom == Symptom::hang) return;
    for (std::size_t i = 0; i < retries::inPlace && failsInPlace; ++i)
      failsInPlace = seen.emplace_back(judgeKept(check, *cases[0], observer)).failed;
  };

  std::optional<Verdict> failure;
  std::optional<Symptom> other;
  bool passed = false;
  for (std::size_t i = 0; i < retries::afresh && !failure; ++i) {
    Verdict verdict = runAfresh(check, cases, observer, askAgain).verdict;
    passed |= !verdict.failed && !(verdict.expected && verdict.expected->isFailure());
    if (!verdict.failed) continue;
    if (verdict.symptom == suspected.symptom || verdict.symptom == other) failure = verdict;
    other = verdict.symptom;
  }

  const auto first =
      std::ranges::find_if(seen, [](auto& each) { return each.expected && each.expected->isValue(); });
  for (const Verdict& each : std::span(seen).subspan(1)) {
    if (first != seen.end() && referenceDiffers(*first, each))
      return {unsteadyReference,
              Verdict::fails(bothAnswers(check.reference, *first->expected, *each.expected))};
    const bool neverAgain = !failure && !passed && each.expected && each.expected->isFailure();
    if (neverAgain || (each.expected && each.expected->kind == Answer::Kind::malformed))
      return {unsteadyReference, Verdict::fails(detailsOf(check.reference, *each.expected))};
  }
  if (!failure) return {unrepeated};
  if (check.health && !(failure->got && failure->got->isPlainValue())) check.health->requireSubject();
  if (passed || failsInPlace) return {passed ? flaky : steady, std::move(*failure)};

  passed = !check.outside;
  for (std::size_t i = 0; i < retries::afresh && !passed; ++i)
    passed = !judgeAfresh(check, cases, observer).verdict.failed;
  return {passed ? flaky : onlyAfresh, std::move(*failure)};
}

Check forShrinking(const Check& check, Confirmation::Kind kind) {
  using enum Confirmation::Kind;
  if (kind == steady || (kind == flaky && check.casesPerFile() > 1)) return check;
  Check trials = check;
  trials.batching = {};
  trials.judge = [&check, kind](const Case& in, Observer& observer) {
    const auto afresh = [&] { return judgeAfresh(check, alone(Sample(in)), observer).verdict; };
    Verdict verdict = kind == onlyAfresh ? afresh() : judge(check, in, observer);
    for (std::size_t i = 1; kind == flaky && i < retries::whileFlaky && !verdict.failed; ++i)
      verdict = judge(check, in, observer);
    if (kind <= flaky || !verdict.failed) return verdict;
    ProcessPool::current().end();
    Verdict again = afresh();
    return referenceDiffers(verdict, again) ? Verdict::vacuous(Outcome::evalFailed) : again;
  };
  if (kind == onlyAfresh) trials.effort = fileByFile;
  if (kind == flaky) {
    // A certificate would prove nothing, so little effort goes into one.
    trials.effort.smallerSamples /= 20;
    trials.effort.enumerated /= 20;
  }
  return trials;
}

}  // namespace propcheck
