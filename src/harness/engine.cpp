#include "harness/engine.hpp"

#include <fmt/core.h>

#include "harness/signals.hpp"
#include "harness/triage.hpp"
#include "support/text.hpp"
#include "support/threads.hpp"

namespace propcheck {
namespace {

using Clock = std::chrono::steady_clock;

std::string crashNote(const Check& check, const std::string& command) {
  return fmt::format(
      "\npropcheck: {} crashed. To reproduce it:\n  {}\n"
      "With --isolate (PROPCHECK_ISOLATE=1 in a test) the crash is a counterexample, and shrinks.\n",
      check.id, command);
}

void guarded(const std::function<void()>& body) {
  onDeepStack([&] {
    const CrashStack crashStack;
    body();
  });
}

/// Miscompiled code may read garbage, which is now and then right, so one pass does not clear a case.
Verdict confirmed(const Check& check, const Sample& sample) {
  constexpr std::size_t tries = 6;
  Verdict verdict;
  for (std::size_t i = 0; i < tries && !verdict.failed; ++i) verdict = explain(check, sample.view());
  return verdict;
}

using Shrink = std::function<std::optional<Minimum>(const Sample&, Symptom)>;

/// Nothing if `shrink` gives nothing.
std::optional<Counterexample> investigate(const Check& check, const Failure& failure, const Shrink& shrink) {
  Counterexample found{failure.sample, failure.verdict.details, Certificate(),
                       failure.sample[check.domain->principal()].nodes()};
  try {
    const Verdict again = confirmed(check, failure.sample);
    found.flaky = !again.failed;
    if (found.flaky) return found;
    found.details = again.details;

    const std::optional<Minimum> minimum = shrink(failure.sample, again.symptom);
    if (!minimum) return {};
    Verdict last = confirmed(check, minimum->sample);
    found.flaky = !last.failed;
    if (found.flaky) return found;
    found.sample = minimum->sample;
    found.details = std::move(last.details);
    found.certificate = minimum->certificate;
    found.symptom = last.symptom;
  } catch (const Interrupted&) {
    found.details.push_back({"note", "interrupted before it could be shrunk"});
  }
  return found;
}

/// The plan without its time limit, and with enough cases to reach so many failures, the last at `index`.
Plan reaching(const Check& check, Plan plan, CaseIndex index, std::uint64_t failures) {
  const std::uint64_t endOfBatch =
      static_cast<std::uint64_t>(index) + 1 + ((check.batch - 1) * plan.shard.parts);
  const std::uint64_t enough = std::max(defaultCases, endOfBatch);
  plan.cases = check.batch > 1 ? std::min(plan.cases, enough) : enough;
  plan.time.reset();
  plan.failures = failures;
  return plan;
}

/// Turns the failures of a search into distinct counterexamples.
class Inquiry {
 public:
  Inquiry(const Check& check, const Plan& plan, const CommandFor& command)
      : check_(check),
        plan_(plan),
        command_(command),
        size_(plan.exhaustive.value_or(plan.size)),
        triage_(check, size_) {}

  Reaction react(const Failure& failure, std::uint64_t casesSoFar) {
    const std::size_t before = found.size();
    if (found.empty()) {
      keep(failure, investigate(check_, failure, [&](const Sample& sample, Symptom) {
             return minimise(check_, sample, size_);
           }));
    }
    // Even the first may have shrunk into another fault than its own.
    if (found.size() < plan_.failures && !interrupted() && triage_.isWorthALook(failure, casesSoFar)) {
      auto next = investigate(check_, failure, std::bind_front(&Triage::minimumIfNew, &triage_));
      if (next && !next->flaky && !interrupted()) keep(failure, std::move(next));
    }
    if (found.size() == plan_.failures) return Reaction::stop;
    return found.size() > before ? Reaction::isNew : Reaction::isKnown;
  }

  std::vector<Counterexample> found;

 private:
  void keep(const Failure& failure, std::optional<Counterexample> counterexample) {
    if (!counterexample) return;
    if (!counterexample->flaky) triage_.remember(counterexample->sample, counterexample->symptom);
    counterexample->reproduce = command_(check_, reaching(check_, plan_, failure.index, found.size() + 1));
    found.push_back(std::move(*counterexample));
  }

  const Check& check_;
  const Plan& plan_;
  const CommandFor& command_;
  Nodes size_;
  Triage triage_;
};

bool hasOneAnswer(const Tally& tally) {
  return tally.reference.firstAnswer && !tally.reference.varied && tally.cases > 1;
}

/// An answer that ends in an error is compared, but it is as much a sign of invalid programs as no answer.
bool mostlyErrs(const Tally& tally) {
  const std::uint64_t erring = tally.reference.firstAnswer ? tally[Outcome::threw] : 0;
  return (erring + tally[Outcome::evalFailed] + tally[Outcome::evalHung]) * 10 > tally.cases * 9;
}

/// Why a search without a failure is no pass; empty if it is one.
std::string doubt(const Check& check, const Plan& plan, const Found& found) {
  const Tally& tally = found.tally;
  if (found.cutShort && interrupted()) return "interrupted";
  if (tally.cases == 0) return "no case was run";
  if (mostlyErrs(tally))
    return "--eval failed on more than 90% of the cases; the language file is the likely cause";
  if (found.cutShort && plan.exhaustive && check.domain->hasExpression) {
    return "time ran out before every expression was tried";
  }
  if ((tally.cases - tally.vacuous()) * 10 < tally.cases) return "more than 90% of the cases were vacuous";
  if (hasOneAnswer(tally))
    return "--eval gave one answer to everything; the language file is the likely cause";
  return "";
}

}  // namespace

std::vector<std::string> Result::rulesNeverFired() const {
  std::vector<std::string> names;
  for (const Constructor* rule : check.rules) {
    if (!tally.fired.contains(*rule)) names.emplace_back(rule->name);
  }
  return names;
}

Result run(const Check& check, const Plan& plan, const CommandFor& command, const Progress& progress) {
  requireFeasible(check, plan);
  const auto start = Clock::now();
  const CrashNote note(crashNote(check, command(check, plan)));
  Inquiry inquiry(check, plan, command);
  const Found found = search(check, plan, progress, [&](const Failure& failure, std::uint64_t casesSoFar) {
    Reaction reaction{};
    guarded([&] { reaction = inquiry.react(failure, casesSoFar); });
    return reaction;
  });

  Result result{.check = check, .tally = found.tally, .counterexamples = std::move(inquiry.found)};
  const ReferenceLog& reference = result.tally.reference;
  result.witness = reference.firstFailure;
  if (!result.counterexamples.empty()) {
    result.status = Status::failed;
  } else if (result.note = doubt(check, plan, found); !result.note.empty()) {
    result.status = Status::inconclusive;
    if (!result.witness && (hasOneAnswer(result.tally) || mostlyErrs(result.tally)))
      result.witness = reference.firstAnswer;
  } else if (plan.exhaustive) {
    result.note = check.domain->hasExpression
                      ? "every expression of up to " + counted(*plan.exhaustive, "node")
                      : "random cases: it has no expression to enumerate";
    if (plan.shard.parts > 1) result.note += fmt::format(", shard {}/{}", plan.shard.part, plan.shard.parts);
  }
  result.time = Clock::now() - start;
  return result;
}

Result replay(const Check& check, const Sample& sample, const std::string& file, const std::string& command) {
  const auto start = Clock::now();
  const CrashNote note(crashNote(check, command));
  Observer observer{.explaining = true};
  Verdict verdict;
  guarded([&] { verdict = judge(check, sample.view(), observer); });

  const Nodes nodes = sample[check.domain->principal()].nodes();
  Result result{.check = check, .file = file};
  result.tally.count(verdict.outcome, check.domain->hasExpression ? nodes : 0);
  result.tally.fired = observer.fired;
  result.witness = observer.reference.firstFailure;
  if (verdict.failed) {
    result.status = Status::failed;
    result.counterexamples.push_back({sample, verdict.details, std::nullopt, nodes, false, command});
  } else if (isVacuous(verdict.outcome) && check.subjectJudgesPremise) {
    result.note = "the subject now refuses the premise";
  } else if (isVacuous(verdict.outcome)) {
    result.status = Status::inconclusive;
    result.note = "the saved case is vacuous, so it checks nothing";
  }
  result.time = Clock::now() - start;
  return result;
}

}  // namespace propcheck
