#include "src/support/text.hpp"

#include <fmt/format.h>

#include "src/report/report.hpp"
#include "src/report/terminal.hpp"
#include "src/term/print.hpp"

namespace propcheck {
namespace {

std::string share(std::uint64_t part, std::uint64_t whole) {
  const double percent = 100.0 * static_cast<double>(part) / static_cast<double>(whole);
  if (part != 0 && percent < 1) return "<1%";
  return part != whole && percent > 99 ? ">99%" : fmt::format("{:.0f}%", percent);
}

/// "70% number, 30% uncaught"
std::string outcomes(const Tally& tally, bool vacuous) {
  std::vector<std::string> parts;
  for (std::size_t i = 1; i < outcomeNames.size(); ++i) {
    if (tally.outcomes[i] == 0 || isVacuous(static_cast<Outcome>(i)) != vacuous) continue;
    parts.push_back(fmt::format("{} {}", share(tally.outcomes[i], tally.cases), outcomeNames[i]));
  }
  return join(parts, ", ");
}

/// "12 different answers, the commonest in 40%"
std::string variety(const AnswerTally& answers) {
  if (answers.distinct() == 1) return answers.cases() == 1 ? "1 answer" : "ONE ANSWER TO EVERYTHING";
  return fmt::format("{}{} different answers, the commonest in {}", withCommas(answers.distinct()),
                     answers.distinct() >= AnswerTally::mostDistinct ? " or more" : "",
                     share(answers.commonest().cases, answers.cases()));
}

std::string replayed(const Result& result) {
  const AnswerTally& answers = result.tally.answers;
  if (!result.note.empty()) return result.note;
  if (answers.distinct() != 1 || result.status != Status::passed) return "replayed";
  return "replayed; the answer is '" + answers.commonest().excerpt + "'";
}

std::string asText(const Calculation::Case& each) {
  std::string text = each.conditions.empty()
                         ? "\n"
                         : "\n\n  " + coloured(Colour::bold, "Case " + join(each.conditions, ", "));
  text += "\n      " + each.start;
  for (const Calculation::Step& step : each.steps) {
    std::vector<std::string> reasons;
    reasons.reserve(step.reasons.size());
    for (const Reason& reason : step.reasons) reasons.push_back(reason.text);
    text += fmt::format("\n    {}   {{ {} }}\n      {}", step.isBelow ? "⊑" : "=", join(reasons, ", "),
                        step.expression);
  }
  return text;
}

std::string asText(const std::vector<Calculation>& calculations) {
  std::string text;
  for (const Calculation& calculation : calculations) {
    text +=
        fmt::format("\n  {}: {}\n  Proof {}.", calculation.name, calculation.statement, calculation.method);
    for (const Calculation::Case& each : calculation.cases) text += asText(each);
    text += "\n";
  }
  return text;
}

}  // namespace

std::string titleOf(const Result& result) {
  return result.file.empty() ? result.check.id : result.check.id + " (" + printable(result.file) + ")";
}

std::string exercised(const Result& result) {
  if (!result.file.empty()) return replayed(result);
  const Tally& tally = result.tally;
  std::string text = counted(tally.cases, "case");
  if (tally.cases > 0) {
    if (tally.nodes > 0)
      text += fmt::format(" (mean {} nodes, most {})", (tally.nodes + (tally.cases / 2)) / tally.cases,
                          tally.largest);
    const std::string real = outcomes(tally, false);
    text +=
        fmt::format(": {}{}{} vacuous", real, real.empty() ? "" : ", ", share(tally.vacuous(), tally.cases));
    if ((result.status == Status::inconclusive || result.witness) && tally.vacuous() > 0)
      text += " (" + outcomes(tally, true) + ")";
    if (tally.answers.distinct() > 0) text += "; " + variety(tally.answers);
    if (const auto unfired = result.rulesNeverFired(); !unfired.empty() && tally.vacuous() < tally.cases) {
      text += "; never fired: " + join(unfired, ", ");
    }
  }
  return result.note.empty() ? text : text + "; " + result.note;
}

std::string exercisedInFull(const Result& result) {
  const bool hasMore = result.witness || result.proof.stopped || !result.warnings.empty();
  return exercised(result) + (hasMore ? "\n" + explanation(result) : "");
}

std::string asText(const Result& result) {
  switch (result.status) {
    case Status::passed:
      return fmt::format("{} {:31} {}",
                         coloured(result.warnings.empty() ? Colour::green : Colour::yellow, "ok  "),
                         titleOf(result), exercisedInFull(result));
    case Status::proved:
      return fmt::format("{} {:29} {}\n{}",
                         coloured(result.warnings.empty() ? Colour::green : Colour::yellow, "proved"),
                         titleOf(result), exercisedInFull(result), asText(result.proof.calculations));
    case Status::inconclusive:
      return fmt::format("{} {} {}", coloured(Colour::yellow, "INCONCLUSIVE"), titleOf(result),
                         exercisedInFull(result));
    default: return failureHeading(result) + "\n" + explanation(result);
  }
}

std::string failureHeading(const Result& result) {
  return fmt::format(
      "{} {} after {}{}{}", coloured(Colour::red, "FAILED"), coloured(Colour::bold, titleOf(result)),
      counted(result.tally.cases, "case"),
      result.witness && result.tally.vacuous() > 0 ? " (" + outcomes(result.tally, true) + ")" : "",
      result.note.empty() ? "" : "; " + result.note);
}

std::string summary(const Report& report) {
  std::string text = fmt::format(
      "{} {}, {} failed, {} inconclusive", report.count(report.proves ? Status::proved : Status::passed),
      report.proves ? "proved" : "passed", report.count(Status::failed), report.count(Status::inconclusive));
  const auto warned =
      std::ranges::count_if(report.results, [](const Result& each) { return !each.warnings.empty(); });
  if (warned > 0) text += fmt::format("; {} with a warning", warned);
  if (report.interrupted) text += fmt::format("; interrupted with {} not run", report.notRun.size());
  return report.seed ? fmt::format("{} (seed {})", text, static_cast<std::uint64_t>(*report.seed)) : text;
}

std::string asText(const Hunt& hunt) {
  const Result* const best = hunt.best();
  if (best == nullptr)
    return fmt::format("{} {}: {}", coloured(Colour::red, "SURVIVED"), hunt.name, hunt.description);
  std::vector<std::string> killers;
  for (const Result* kill : hunt.kills())
    killers.push_back(fmt::format("{} after {}", kill->check.name(), counted(kill->tally.cases, "case")));
  const bool global = best->counterexamples.at(0).certificate.value_or(Certificate()).global;
  return fmt::format("{} {}: {}\n  by        {}\n  smallest  {} = {}  ({}, {}, in {})",
                     coloured(Colour::green, "killed"), hunt.name, hunt.description, join(killers, ", "),
                     best->check.domain->principal().name, show(principalOf(*best)),
                     counted(principalOf(*best).nodes(), "node"), global ? "global" : "local",
                     best->check.name());
}

}  // namespace propcheck
