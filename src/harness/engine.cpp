#include "src/harness/engine.hpp"

#include <fmt/format.h>

#include "src/harness/collector.hpp"
#include "src/harness/health.hpp"
#include "src/harness/signals.hpp"
#include "src/support/text.hpp"
#include "src/support/threads.hpp"

namespace propcheck {
namespace {

using Clock = std::chrono::steady_clock;

std::string crashNote(const Check& check, const std::string& command) {
  return fmt::format(
      "\npropcheck: {} crashed. To reproduce it:\n  {}\n"
      "With --isolate (PROPCHECK_ISOLATE=1 in a test) the crash is a counterexample, and shrinks.\n",
      check.id, command);
}

/// An answer that ends in an error is compared, but it is as much a sign of invalid programs as no answer.
bool mostlyErrs(const Tally& tally) {
  return (tally.answers.errors() + tally.referenceFailures()) * 10 > tally.cases * 9;
}

/// Why a search without a counterexample is no pass; empty if it is one.
std::string doubt(const Check& check, const Plan& plan, const SearchResult& found) {
  const Tally& tally = found.tally;
  // A case that failed has only stalled, and that is no evidence either.
  const std::uint64_t checked = tally.cases - tally.vacuous() - found.failures;
  const bool stalled = found.stalled || found.failures + tally[Outcome::evalHung] > 0;
  const std::string cause =
      check.sameAnswer == SameAnswer::inconclusive ? "; the language file is the likely cause" : "";
  if ((found.cutShort || found.failure) && interrupted()) return "interrupted";
  if (!check.doubt.empty()) return check.doubt;
  if (tally[Outcome::needsLaziness] > 0) return whyUndecided(Outcome::needsLaziness);
  if (mostlyErrs(tally)) return check.reference + " failed on more than 90% of the cases" + cause;
  if (found.failure || (found.cutShort && stalled && checked < 100)) return "a stall used up the time";
  if (tally.cases == 0) return "no case was run";
  if (found.cutShort && plan.exhaustive && check.domain->hasExpression)
    return "time ran out before every expression was tried";
  if (checked * 10 < tally.cases)
    return fmt::format("more than 90% of the cases were vacuous{}", stalled ? " or stalled" : "");
  if (found.cutShort && checked < 10) return "time ran out before 10 cases were checked";
  if (check.sameAnswer == SameAnswer::inconclusive && tally.answers.areAllTheSame())
    return check.reference + " gave one answer to everything" + cause;
  if (tally.answers.allReadAsErrors())
    return "every answer of " + check.reference + " is an error message" + cause;
  return "";
}

void addWitness(Result& result, const SearchResult& found) {
  const AnswerTally& answers = result.tally.answers;
  const auto& example = answers.example();
  if (!example || !found.example) return;
  const Answer& answer = *example->answer;
  const bool explains = answer.isValue()
                            ? answers.areAllTheSame() || answers.allReadAsErrors() || mostlyErrs(result.tally)
                            : result.status == Status::inconclusive;
  if (answer.isFailure() || (explains && result.status != Status::failed))
    result.witness = {*found.example, detailsOf(result.check.reference, answer)};
}

void assess(Result& result, const Plan& plan, const SearchResult& found) {
  const Check& check = result.check;
  const AnswerTally& answers = result.tally.answers;
  if (result.status != Status::failed) result.note = doubt(check, plan, found);
  if (!result.note.empty()) result.status = Status::inconclusive;
  addWitness(result, found);
  if (result.status != Status::passed) return;
  if (answers.areAllTheSame()) {
    result.warnings.insert(result.warnings.begin(),
                           {"warning", "every answer was the same, so agreeing may mean nothing: '" +
                                           answers.commonest().excerpt + "'"});
  }
  if (found.stalled) result.warnings.push_back({"warning", "time ran out during a long wait for an answer"});
  if (plan.exhaustive) {
    result.note = check.domain->hasExpression
                      ? "every expression of up to " + counted(*plan.exhaustive, "node")
                      : "random cases: it has no expression to enumerate";
    if (plan.shard.parts > 1) result.note += fmt::format(", shard {}/{}", plan.shard.part, plan.shard.parts);
  }
}

std::string interference(const Check& check) {
  return check.outside
             ? "the commands get in each other's way, as when they write to one file: keep what they "
               "write beside {}, or give --jobs 1"
             : "the threads get in each other's way, as when they share a variable: give --jobs 1, or "
               "PROPCHECK_JOBS=1 in a test";
}

Result runHere(const Check& check, const Plan& plan, const CommandFor& command, const Listener& listener);

/// Failures that came only while several threads ran are no counterexamples, unless one thread has any too.
Result onOneThread(const Check& check, Plan plan, const Collector& collector, const CommandFor& command,
                   const Listener& listener) {
  const std::uint64_t twice = 2 * (static_cast<std::uint64_t>(collector.lastUnconfirmed()) + 1);
  plan.cases = std::min(plan.cases, std::max(twice, retries::onOneThread * plan.shard.parts));
  plan.jobs = 1;
  Result result = runHere(check, plan, command, listener);
  if (result.status != Status::passed) return result;
  const auto doubtful = collector.onlyUnconfirmed();
  result.status = Status::inconclusive;
  result.note = fmt::format("{} came only on several threads, and did not repeat; most likely {}",
                            counted(doubtful.size(), "failure"), interference(check));
  result.witness = doubtful.front().asFound;
  return result;
}

Result searchHere(const Check& check, const Plan& plan, const CommandFor& command, const Listener& listener,
                  SearchResult& found) {
  if (check.health) check.health->requireReference();
  Collector collector(check, plan, command, listener);
  const Progress progress = [&](std::uint64_t cases) {
    if (listener.progress) listener.progress(check.id + ": " + counted(cases, "case"));
  };
  found = search(check, plan, progress, &collector);
  if (found.wasParallel && !collector.onlyUnconfirmed().empty())
    return onOneThread(check, plan, collector, command, listener);
  Result result = collector.conclude();
  result.tally = found.tally;
  result.warnings.insert(result.warnings.begin(), found.warnings.begin(), found.warnings.end());
  assess(result, plan, found);
  if (found.wasParallel && found.example && found.tally[Outcome::evalFailed] > 0 &&
      found.tally[Outcome::evalHung] == 0 && !interrupted()) {
    Observer observer;
    if (!isVacuous(judgeAfresh(check, alone(*found.example), observer).verdict.outcome))
      result.warnings.push_back(
          {"warning", "that case has an answer by itself; perhaps " + interference(check)});
  }
  for (const std::string& remark : check.remarks) result.note += (result.note.empty() ? "" : "; ") + remark;
  result.warnings.insert(result.warnings.end(), check.caveats.begin(), check.caveats.end());
  return result;
}

Result runHere(const Check& check, const Plan& plan, const CommandFor& command, const Listener& listener) {
  const CrashNote note(crashNote(check, command(check, plan)));
  SearchResult found;
  try {
    return searchHere(check, plan, command, listener, found);
  } catch (const NoReference& none) {
    return {.check = check,
            .status = Status::inconclusive,
            .note = none.why,
            .tally = found.tally,
            .witness = none.witness};
  }
}

/// Shows why a statement had too little to check, on the smallest such case.
void addSmallestWitness(Result& result, Plan plan, const CommandFor& command) {
  const auto& counts = result.tally.outcomes;
  const auto commonest = static_cast<Outcome>(std::ranges::max_element(counts) - counts.begin());
  const Outcome why = result.tally[Outcome::needsLaziness] > 0 ? Outcome::needsLaziness : commonest;
  if (!isVacuous(why)) return;
  Check sought = result.check;
  sought.judge = [&](const Case& in, Observer& observer) {
    Verdict verdict = result.check.judge(in, observer);
    return verdict.outcome == why ? Verdict::fails(std::move(verdict.details)) : Verdict::holds();
  };
  sought.effort = {.shrinks = 2'000, .smallerSamples = 20, .enumerated = 500};
  plan.failures = 1;
  const Result found = runHere(sought, plan, command, {});
  if (!found.counterexamples.empty() && !found.counterexamples[0].details.empty())
    result.witness = {found.counterexamples[0].sample, found.counterexamples[0].details};
}

Result onFreshCases(const Check& check, std::uint64_t cases, const CommandFor& command) {
  return runHere(check, {.cases = cases, .size = std::max(defaultSize, check.domain->smallest())}, command,
                 {});
}

/// A fix can make a case vacuous, but so can a program that does nothing at all.
void judgeVacuous(Result& result, Outcome why, const CommandFor& command) {
  result.note = fmt::format("the saved case is vacuous ({})", outcomeNames.at(static_cast<std::size_t>(why)));
  result.status = Status::inconclusive;
  if (result.tally.referenceFailures() > 0) {
    result.note += ", so it checks nothing";
    return;
  }
  Result fresh = onFreshCases(result.check, result.check.outside ? 200 : 1'000, command);
  result.status = fresh.status;
  result.counterexamples = std::move(fresh.counterexamples);
  result.warnings = std::move(fresh.warnings);
  result.witness = fresh.witness;
  switch (fresh.status) {
    case Status::passed:
      result.note += "; the check holds on " + counted(fresh.tally.cases, "fresh case");
      break;
    case Status::failed: result.note += ", but a fresh case fails"; break;
    default: result.note += ", so it checks nothing; nor do fresh cases: " + fresh.note;
  }
}

Result replayCases(const Check& check, const Replay& saved) {
  const CrashNote note(crashNote(check, saved.command));
  if (check.health) check.health->requireReference();
  Observer observer{.explaining = true};
  FreshRun run = judgeAfresh(check, saved.cases, observer);
  const Verdict& verdict = run.verdict;
  const Sample& sample = *saved.cases[run.length - 1];
  Result result{.check = check, .warnings = std::move(run.warnings)};
  result.tally.count(verdict.outcome, check.domain->hasExpression
                                          ? check.domain->nodesOf(sample[check.domain->principal()])
                                          : 0);
  result.tally.fired = observer.fired;
  if (verdict.expected && check.sameAnswer != SameAnswer::intended)
    result.tally.answers.count(0, verdict.expected);
  if (verdict.expected && verdict.expected->isFailure())
    result.witness = {sample, detailsOf(check.reference, *verdict.expected)};
  if (isUndecided(verdict.outcome))
    throw NoReference{whyUndecided(verdict.outcome), {sample, verdict.details}};
  if (!verdict.failed) return result;

  result.status = Status::failed;
  Counterexample& found = result.counterexamples.emplace_back(asItIs(sample, verdict));
  found.earlier = saved.cases;
  found.earlier.resize(run.length - 1);
  found.reproduce = saved.command;
  const Confirmation confirmation = confirm(check, found.cases(), verdict);
  if (confirmation.kind == Confirmation::Kind::unsteadyReference)
    throw NoReference{twoAnswers(check.reference), {sample, confirmation.verdict.details}};
  found.confirmed = confirmation.kind;
  addWayPast(check, found);
  return result;
}

Result replayHere(const Check& check, const Replay& saved, const CommandFor& command) {
  Result result;
  try {
    result = replayCases(check, saved);
  } catch (const NoReference& none) {
    result = {.check = check, .status = Status::inconclusive, .note = none.why, .witness = none.witness};
  }
  result.file = saved.file;
  if (result.status != Status::passed) return result;
  const AnswerTally& answers = result.tally.answers;
  if (!check.doubt.empty()) {
    result.status = Status::inconclusive;
    result.note = check.doubt;
  } else if (result.tally.vacuous() > 0) {
    const auto& outcomes = result.tally.outcomes;
    judgeVacuous(result, static_cast<Outcome>(std::ranges::find(outcomes, 1) - outcomes.begin()), command);
  } else if (answers.errors() > 0 || answers.allReadAsErrors()) {
    // Both sides may give an error for everything.
    const Result fresh = onFreshCases(check, 40, command);
    if (fresh.status != Status::inconclusive) return result;
    result.status = fresh.status;
    result.note = "the saved case ends in an error, and fresh cases check nothing: " + fresh.note;
    result.witness = fresh.witness;
  }
  return result;
}

/// Gives the work a deep stack, and the result its time.
Result timed(const std::function<Result()>& work) {
  const auto start = Clock::now();
  Result result;
  onDeepStack([&] {
    const CrashStack crashStack;
    result = work();
  });
  result.time = Clock::now() - start;
  return result;
}

}  // namespace

std::vector<std::string> Result::rulesNeverFired() const {
  std::vector<std::string> names;
  for (const Constructor* rule : check.rules) {
    if (!tally.fired.contains(*rule)) names.emplace_back(rule->name);
  }
  return names;
}

Result run(const Check& check, const Plan& plan, const CommandFor& command, const Listener& listener) {
  requireFeasible(check, plan);
  return timed([&] {
    Result result = runHere(check, plan, command, listener);
    if (result.status == Status::inconclusive && !result.witness && !check.health && !check.outside &&
        !interrupted())
      addSmallestWitness(result, plan, command);
    return result;
  });
}

Result replay(const Check& check, const Replay& saved, const CommandFor& command) {
  return timed([&] { return replayHere(check, saved, command); });
}

}  // namespace propcheck
