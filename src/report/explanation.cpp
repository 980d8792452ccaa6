// A counterexample, a witness and the warnings, as labelled lines.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <utility>

#include "src/report/report.hpp"
#include "src/support/text.hpp"
#include "src/term/edit.hpp"
#include "src/term/print.hpp"

namespace propcheck {
namespace {

bool hasLiteralButZero(Term term) {
  bool found = false;
  forEachSubterm(term, [&](Term part) {
    for (std::size_t i = 0; i < part.operands(); ++i)
      found |= operandKind(part, i) == Field::Kind::integer && part.operand(i) != 0;
  });
  return found;
}

std::string whatWasTried(const Domain& domain, const Certificate& certificate) {
  std::string alphabet = fmt::format("literals {}", fmt::join(certificate.alphabet.literals, ", "));
  if (certificate.alphabet.freeVariables > 0) {
    alphabet +=
        " and " + counted(static_cast<std::uint64_t>(certificate.alphabet.freeVariables), "free variable");
  }
  if (certificate.leftOutTexts)
    alphabet += fmt::format(", and {} values of each String, Char or Double", Alphabet::texts);
  if (!domain.hasExpression) alphabet += " and registers 0 to 2";
  return fmt::format("{} {} with fewer nodes passed ({}{})", certificate.global ? "the" : "the first",
                     counted(certificate.tried, "term"), alphabet,
                     domain.variables.size() > 1 ? "; other values as above" : "");
}

std::string certificateText(const Domain& domain, const Counterexample& found,
                            const Certificate& certificate) {
  const Term x = found.sample[domain.principal()];
  std::vector<std::string> lines{fmt::format(
      "{}: {}, shrunk from {}", certificate.global ? "global" : "local", counted(domain.nodesOf(x), "node"),
      domain.nodesOf(found.asFound.sample[domain.principal()]))};
  if (certificate.global && certificate.tried == 0) lines[0] += "; no term has fewer nodes";
  if (certificate.tried > 0) lines.push_back(whatWasTried(domain, certificate));
  if (certificate.global && hasLiteralButZero(x))
    lines.emplace_back("only the number of nodes is certified: smaller literals may fail too");
  if (const auto& other = certificate.other) {
    lines.push_back(fmt::format("{} has fewer nodes, and fails in another way: a {}",
                                domain.shown(other->sample, 120), nameOf(other->symptom)));
  }
  if (certificate.stopped) {
    lines.push_back("shrinking stopped early: " + certificate.stopped->cause);
  } else if (certificate.outOfBudget) {
    lines.emplace_back("the budget ran out before all terms with fewer nodes were tried");
  }
  return join(lines, "\n");
}

std::string earlierText(const Domain& domain, const Sequence& earlier) {
  constexpr std::size_t mostLines = 12;
  std::vector<std::string> lines{
      fmt::format("it fails only after {} in the same process:", counted(earlier.size(), "earlier request"))};
  forEachStretch(earlier, [&](const Sample& sample, std::size_t times) {
    if (lines.size() > mostLines) return;
    lines.push_back(lines.size() == mostLines ? "... (--save and --format json give all of them)"
                    : times == 1              ? domain.shown(sample, 200)
                                              : counted(times, "time") + ": " + domain.shown(sample, 200));
  });
  return join(lines, "\n");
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
  std::vector<Detail> details = aboutCase(failed, found);
  details.insert(details.begin(), {"statement", failed.check.statement});
  addSource(details, failed.check, found.sample);
  for (const Detail& detail : found.details) {
    // A line that began with "::" would be a command to GitHub's runner.
    const bool wraps = (detail.label == "code" || detail.label == "left" || detail.label == "right") &&
                       !mentionsAny(detail.text, {"::", "\n"});
    details.push_back({detail.label, wraps ? wrapped(detail.text) : detail.text});
  }
  details.push_back({"reproduce", found.reproduce});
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

std::vector<Detail> aboutCase(const Result& failed, const Counterexample& found) {
  const Domain& domain = *failed.check.domain;
  const bool hasShrunk = domain.simpler(found.sample.view(), found.asFound.sample.view());
  const bool isSmallest = found.certificate && !found.isFlaky() && found.earlier.empty();
  std::vector<Detail> details;
  if (!found.earlier.empty()) details.push_back({"earlier", earlierText(domain, found.earlier)});
  details.push_back({isSmallest ? "smallest" : "case",
                     fmt::format("{} = {}", domain.principal().name, show(principalOf(failed, found)))});
  if (domain.variables.size() > 1) details.push_back({"with", context(domain, found.sample)});
  if (found.isFlaky())
    details.push_back({"flaky", "it failed on this case, but not every time that it was run"});
  if (found.certificate && (isSmallest || found.certificate->stopped || (found.isFlaky() && hasShrunk)))
    details.push_back({"minimal", certificateText(domain, found, *found.certificate)});
  if (failed.check.outside && hasShrunk)
    details.push_back({"as found", domain.shown(found.asFound.sample, 160)});
  return details;
}

std::vector<Detail> notesOf(const Result& result) {
  std::vector<Detail> details;
  if (const auto& witness = result.witness) {
    details.push_back({"unchecked", result.check.domain->shown(witness->sample, 200)});
    if (result.check.domain->variables.size() > 1 && !result.check.health)
      details.push_back({"with", context(*result.check.domain, witness->sample)});
    addSource(details, result.check, witness->sample);
    std::ranges::copy(witness->details, std::back_inserter(details));
  }
  if (const std::optional<StoppedProof>& stopped = result.proof.stopped) {
    details.push_back({"statement", result.check.statement});
    if (!stopped->conditions.empty()) details.push_back({"case", join(stopped->conditions, "\n")});
    details.push_back({"stopped", stopped->why});
    if (!stopped->lemma.empty()) {
      details.push_back(
          {"lemma", fmt::format("{} this, which passes a quick test but is not proved:\n-- spec lemma: {}",
                                stopped->lacksNothingElse ? "it would follow from" : "it may help to prove",
                                stopped->lemma)});
    }
  }
  std::ranges::copy(result.warnings, std::back_inserter(details));
  return details;
}

std::string explanation(const Result& result) {
  const std::vector<Counterexample>& all = result.counterexamples;
  std::vector<std::string> parts;
  for (const Counterexample& found : all) {
    if (all.size() > 1)
      parts.push_back(fmt::format("  failure {} of {}", &found - all.data() + 1, all.size()));
    parts.push_back(table(detailsOf(result, found)));
  }
  if (const std::vector<Detail> notes = notesOf(result); !notes.empty()) parts.push_back(table(notes));
  return join(parts, "\n");
}

std::string latestFailure(const Result& soFar, std::uint64_t wanted) {
  const std::size_t number = soFar.counterexamples.size();
  return fmt::format("{}  failure {} of {} at most\n{}", number == 1 ? failureHeading(soFar) + "\n" : "",
                     number, wanted, table(detailsOf(soFar, soFar.counterexamples.back())));
}

std::string afterFailures(const Result& result) {
  std::vector<Detail> details = notesOf(result);
  details.insert(details.begin(), {"in all", counted(result.counterexamples.size(), "failure") + " in " +
                                                 counted(result.tally.cases, "case") +
                                                 (result.note.empty() ? "" : "; " + result.note)});
  return table(details);
}

}  // namespace propcheck
