#include "src/harness/engine.hpp"

#include <fmt/format.h>

#include "src/harness/inquiry.hpp"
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
  const std::uint64_t erring = tally.answers.first ? tally[Outcome::threw] : 0;
  return (erring + tally[Outcome::evalFailed] + tally[Outcome::evalHung]) * 10 > tally.cases * 9;
}

/// Why a search without a failure is no pass; empty if it is one.
std::string doubt(const Check& check, const Plan& plan, const Found& found) {
  const Tally& tally = found.tally;
  if ((found.cutShort || found.failure) && interrupted()) return "interrupted";
  if (tally.cases == 0) return "no case was run";
  if (found.failure) return "a stall used up the time";
  if (check.needsVariety && mostlyErrs(tally))
    return "--eval failed on more than 90% of the cases; the language file is the likely cause";
  if (found.cutShort && plan.exhaustive && check.domain->hasExpression) {
    return "time ran out before every expression was tried";
  }
  // Without a counterexample, a case that failed has only stalled, and that is no evidence either.
  if ((tally.cases - tally.vacuous() - found.failures) * 10 < tally.cases)
    return fmt::format("more than 90% of the cases were vacuous{}", found.failures > 0 ? " or stalled" : "");
  if (check.needsVariety && tally.answers.areAllTheSame())
    return "--eval gave one answer to everything; the language file is the likely cause";
  return "";
}

void assess(Result& result, const Plan& plan, const Found& found) {
  const Check& check = result.check;
  const Answers& answers = result.tally.answers;
  result.witness = answers.firstFailure;
  if (!result.counterexamples.empty()) {
    result.status = Status::failed;
    return;
  }
  result.note = doubt(check, plan, found);
  if (!result.witness && (answers.areAllTheSame() || (check.needsVariety && mostlyErrs(result.tally))))
    result.witness = answers.first;
  if (!result.note.empty()) {
    result.status = Status::inconclusive;
    return;
  }
  if (answers.areAllTheSame()) {
    result.warnings.insert(result.warnings.begin(),
                           {"warning", "every answer was the same, so agreeing may mean nothing: '" +
                                           answers.commonest().excerpt + "'"});
  }
  if (plan.exhaustive) {
    result.note = check.domain->hasExpression
                      ? "every expression of up to " + counted(*plan.exhaustive, "node")
                      : "random cases: it has no expression to enumerate";
    if (plan.shard.parts > 1) result.note += fmt::format(", shard {}/{}", plan.shard.part, plan.shard.parts);
  }
}

Result runHere(const Check& check, const Plan& plan, const CommandFor& command, const Voice& voice) {
  const CrashNote note(crashNote(check, command(check, plan)));
  Inquiry inquiry(check, plan, command, voice);
  const Progress progress = [&](std::uint64_t cases) {
    if (voice.progress) voice.progress(check.id + ": " + counted(cases, "case"));
  };
  const Found found = search(
      check, plan, progress,
      {std::bind_front(&Inquiry::isWorthALook, &inquiry), std::bind_front(&Inquiry::lookInto, &inquiry),
       std::bind_front(&Inquiry::hasFailure, &inquiry)});
  Result result{.check = check, .tally = found.tally, .warnings = found.warnings};
  inquiry.conclude(result);
  assess(result, plan, found);
  for (const std::string& remark : check.remarks) result.note += (result.note.empty() ? "" : "; ") + remark;
  result.warnings.insert(result.warnings.end(), check.caveats.begin(), check.caveats.end());
  return result;
}

/// A fix can make a case vacuous, but so can a program that does nothing at all.
void judgeByFreshCases(Result& result, Outcome why, const CommandFor& command) {
  const Check& check = result.check;
  result.note = fmt::format("the saved case is vacuous ({})", outcomeNames.at(static_cast<std::size_t>(why)));
  result.status = Status::inconclusive;
  if (why == Outcome::evalFailed || why == Outcome::evalHung) {
    result.note += ", so it checks nothing";
    return;
  }
  const Plan plan{.cases = check.outside ? 200U : 1'000U,
                  .size = std::max(defaultSize, check.domain->smallest())};
  Result fresh = runHere(check, plan, command, {});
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

Result replayHere(const Check& check, const Replay& saved, const CommandFor& command) {
  Observer observer{.explaining = true};
  Fresh fresh = [&] {
    const CrashNote note(crashNote(check, saved.command));
    return judgeAfresh(check, saved.cases, observer);
  }();
  const Sample& sample = *saved.cases[fresh.length - 1];
  Result result{.check = check, .file = saved.file, .warnings = std::move(fresh.warnings)};
  result.tally.count(fresh.verdict.outcome,
                     check.domain->hasExpression ? sample[check.domain->principal()].nodes() : 0);
  result.tally.fired = observer.fired;
  result.tally.answers.add(observer.answers);
  result.witness = observer.answers.firstFailure;
  if (fresh.verdict.failed) {
    result.status = Status::failed;
    Counterexample& found = result.counterexamples.emplace_back(asItIs(sample, fresh.verdict));
    found.earlier = saved.cases;
    found.earlier.resize(fresh.length - 1);
    found.reproduce = saved.command;
  } else if (isVacuous(fresh.verdict.outcome)) {
    judgeByFreshCases(result, fresh.verdict.outcome, command);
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

Result run(const Check& check, const Plan& plan, const CommandFor& command, const Voice& voice) {
  requireFeasible(check, plan);
  return timed([&] { return runHere(check, plan, command, voice); });
}

Result replay(const Check& check, const Replay& saved, const CommandFor& command) {
  return timed([&] { return replayHere(check, saved, command); });
}

}  // namespace propcheck
