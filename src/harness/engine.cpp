#include "harness/engine.hpp"

#include <fmt/core.h>

#include "harness/signals.hpp"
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

Counterexample investigate(const Check& check, const Plan& plan, const Failure& failure) {
  Counterexample found{failure.sample, failure.verdict.details, Certificate(),
                       failure.sample[check.domain->principal()].nodes()};
  try {
    const Verdict again = explain(check, failure.sample.view());
    found.flaky = !again.failed;
    if (found.flaky) return found;
    found.details = again.details;

    const Minimum minimum = minimise(check, failure.sample, plan.exhaustive.value_or(plan.size));
    Verdict last = explain(check, minimum.sample.view());
    found.flaky = !last.failed;
    if (found.flaky) return found;
    found.sample = minimum.sample;
    found.details = std::move(last.details);
    found.certificate = minimum.certificate;
  } catch (const Interrupted&) {
    found.details.push_back({"note", "interrupted before it could be shrunk"});
  }
  return found;
}

/// The plan without its time limit, and with enough cases to reach the failure.
Plan reaching(Plan plan, CaseIndex index) {
  plan.time.reset();
  plan.cases = std::max(defaultCases, static_cast<std::uint64_t>(index) + 1);
  return plan;
}

/// Why a search without a failure is no pass; empty if it is one.
std::string doubt(const Check& check, const Plan& plan, const Found& found) {
  const Tally& tally = found.tally;
  if (found.cutShort && interrupted()) return "interrupted";
  if (tally.cases == 0) return "no case was run";
  if (found.cutShort && plan.exhaustive && check.domain->hasExpression) {
    return "time ran out before every expression was tried";
  }
  if ((tally.cases - tally.vacuous()) * 10 < tally.cases) return "more than 90% of the cases were vacuous";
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
  const Found found = search(check, plan, progress);

  Result result{.check = check, .tally = found.tally};
  if (found.failure) {
    Counterexample counterexample;
    guarded([&] { counterexample = investigate(check, plan, *found.failure); });
    counterexample.reproduce = command(check, reaching(plan, found.failure->index));
    result.status = Status::failed;
    result.counterexample = std::move(counterexample);
  } else if (result.note = doubt(check, plan, found); !result.note.empty()) {
    result.status = Status::inconclusive;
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
  if (verdict.failed) {
    result.status = Status::failed;
    result.counterexample = {sample, verdict.details, std::nullopt, nodes, false, command};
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
