#include "support/text.hpp"

#include <fmt/format.h>

#include <utility>

#include "report/report.hpp"
#include "report/terminal.hpp"
#include "term/print.hpp"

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

std::string certificateText(const Check& check, const Counterexample& found, const Certificate& certificate) {
  const Domain& domain = *check.domain;
  const std::string size = fmt::format(
      "{}, shrunk from {}", counted(found.sample[domain.principal()].nodes(), "node"), found.nodesAsFound);
  if (certificate.global && certificate.tried == 0) return "global: " + size + "; there is nothing smaller";
  if (certificate.tried == 0) return "local: " + size;
  std::string alphabet = fmt::format("literals {}", fmt::join(certificate.alphabet.literals, ", "));
  if (certificate.alphabet.freeVariables > 0) {
    alphabet +=
        " and " + counted(static_cast<std::uint64_t>(certificate.alphabet.freeVariables), "free variable");
  }
  if (!domain.hasExpression) alphabet += " and registers 0 to 2";
  return fmt::format(
      "{}: {}\nno failure among {} ({}{})", certificate.global ? "global" : "local", size,
      (certificate.global ? "the " : "the first ") + counted(certificate.tried, "smaller term"), alphabet,
      domain.variables.size() > 1 ? "; other values as above" : "");
}

/// Breaks a long line at spaces; after a comma if it can.
std::string wrapped(std::string line) {
  constexpr std::size_t width = 96;
  for (std::size_t start = 0; line.size() - start > width + 8;) {
    std::size_t at = line.rfind(", ", start + width);
    at = at != std::string::npos && at > start + (width / 2) ? at + 1 : line.rfind(' ', start + width);
    if (at == std::string::npos || at <= start) break;
    line[at] = '\n';
    start = at + 1;
  }
  return line;
}

/// The values after the first, wrapped between one and the next.
std::string context(const Domain& domain, const Sample& sample) {
  constexpr std::size_t width = 84;
  std::vector<std::string> lines(1);
  for (const Variable& variable : std::span(domain.variables).subspan(1)) {
    const std::string value = fmt::format("{} = {}", variable.name, abbreviate(sample[variable], 400));
    if (!lines.back().empty()) lines.back() += ",";
    if (!lines.back().empty() && lines.back().size() + value.size() > width) lines.emplace_back();
    lines.back() += (lines.back().empty() ? "" : " ") + value;
  }
  return join(lines, "\n");
}

std::string title(const Result& result) {
  return result.file.empty() ? result.check.id : result.check.id + " (" + printable(result.file) + ")";
}

void addSource(std::vector<Detail>& details, const Check& check, const Sample& sample) {
  constexpr std::size_t mostLines = 200;
  if (!check.program) return;
  std::string text = check.program(sample.view()).text;
  text.erase(text.find_last_not_of('\n') + 1);
  std::vector<std::string> lines = split(text, '\n');
  if (lines.size() > mostLines) {
    lines.resize(mostLines);
    lines.emplace_back("... (--save and --format json give all of it)");
  }
  for (std::string& line : lines) {
    line = excerpt(replaced(line, "\t", "    "), 2'000);
    // Such a line would be a command to GitHub's runner.
    if (trim(line).starts_with("::")) line.replace(line.find(':'), 1, "\\x3a");
  }
  details.push_back({"source", join(lines, "\n")});
}

std::vector<Detail> detailsOf(const Result& failed, const Counterexample& found) {
  const Domain& domain = *failed.check.domain;
  std::vector<Detail> details{{"statement", failed.check.statement}};
  details.push_back({found.flaky || !found.certificate ? "case" : "smallest",
                     fmt::format("{} = {}", domain.principal().name, show(principalOf(failed, found)))});
  if (domain.variables.size() > 1) details.push_back({"with", context(domain, found.sample)});
  if (found.flaky) {
    details.push_back(
        {"flaky",
         "it failed on this case, but running it or a smaller one again did not repeat the failure"});
  } else if (found.certificate) {
    details.push_back({"minimal", certificateText(failed.check, found, *found.certificate)});
  }
  addSource(details, failed.check, found.sample);
  for (const Detail& detail : found.details) {
    // A line that began with "::" would be a command to GitHub's runner.
    const bool wraps = (detail.label == "code" || detail.label == "left" || detail.label == "right") &&
                       detail.text.find("::") == std::string::npos;
    details.push_back({detail.label, wraps ? wrapped(detail.text) : detail.text});
  }
  details.push_back({"reproduce", found.reproduce});
  return details;
}

std::vector<Detail> detailsOf(const Check& check, const ReferenceLog::Entry& witness) {
  const Variable& x = check.domain->principal();
  std::vector<Detail> details{
      {"unchecked", fmt::format("{} = {}", x.name, abbreviate(witness.sample[x], 200))}};
  addSource(details, check, witness.sample);
  std::ranges::copy(witness.details, std::back_inserter(details));
  return details;
}

std::string table(const std::vector<Detail>& details) {
  std::vector<std::string> lines;
  for (const Detail& detail : details) {
    std::string_view label = detail.label;
    for (const std::string& line : split(detail.text, '\n'))
      lines.push_back(fmt::format("  {:11}{}", std::exchange(label, ""), line));
  }
  return join(lines, "\n");
}

}  // namespace

std::string exercised(const Result& result) {
  if (!result.file.empty()) return result.note.empty() ? "replayed" : result.note;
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
    if (const auto unfired = result.rulesNeverFired(); !unfired.empty()) {
      text += "; never fired: " + join(unfired, ", ");
    }
  }
  return result.note.empty() ? text : text + "; " + result.note;
}

std::string explanation(const Result& result) {
  const std::vector<Counterexample>& all = result.counterexamples;
  std::vector<std::string> parts;
  for (const Counterexample& found : all) {
    if (all.size() > 1)
      parts.push_back(fmt::format("  failure {} of {}", &found - all.data() + 1, all.size()));
    parts.push_back(table(detailsOf(result, found)));
  }
  if (result.witness) parts.push_back(table(detailsOf(result.check, *result.witness)));
  return join(parts, "\n");
}

std::string exercisedInFull(const Result& result) {
  return exercised(result) + (result.witness ? "\n" + explanation(result) : "");
}

std::string asText(const Result& result) {
  switch (result.status) {
    case Status::passed:
      return fmt::format("{} {:31} {}", coloured(Colour::green, "ok  "), title(result),
                         exercisedInFull(result));
    case Status::inconclusive:
      return fmt::format("{} {} {}", coloured(Colour::yellow, "INCONCLUSIVE"), title(result),
                         exercisedInFull(result));
    default:
      return fmt::format("{} {} after {}{}\n{}", coloured(Colour::red, "FAILED"),
                         coloured(Colour::bold, title(result)), counted(result.tally.cases, "case"),
                         result.witness ? " (" + outcomes(result.tally, true) + ")" : "",
                         explanation(result));
  }
}

std::string summary(const Report& report) {
  std::string text = fmt::format("{} passed, {} failed, {} inconclusive", report.count(Status::passed),
                                 report.count(Status::failed), report.count(Status::inconclusive));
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
