#include <fmt/format.h>

#include "src/report/report.hpp"
#include "src/report/terminal.hpp"
#include "src/support/text.hpp"
#include "src/term/print.hpp"

namespace propcheck {
namespace {

/// The text with `escape(byte)` in place of each of the `special` characters.
template <class Escape>
std::string escaped(std::string_view text, std::string_view special, Escape escape) {
  std::string out;
  for (const char c : text)
    out += special.find(c) == std::string_view::npos ? std::string(1, c) : escape(static_cast<int>(c));
  return out;
}

std::string forCommand(std::string_view text, std::string_view special) {
  return escaped(text, special, [](int c) { return fmt::format("%{:02X}", c); });
}

/// Entities, since no count of backticks or backslashes is safe both in a cell and in a code span.
std::string forCell(std::string_view text) {
  return escaped(text, "&<>|\\`*_[]~$@#!:\n", [](int c) { return fmt::format("&#{};", c); });
}

std::string asCode(std::string_view text) { return "<code>" + forCell(text) + "</code>"; }

// GitHub cuts an annotation at this length, and shows only so many of each level in a step.
constexpr std::size_t longestAnnotation = 4'096;
constexpr std::size_t mostAnnotations = 10;

std::string forMessage(const std::string& text) { return forCommand(forTerminal(text), "%\r\n"); }

/// A text that is too long loses the ends of its lines and then its last lines, but keeps `essential`.
std::string annotation(std::string_view level, const std::string& file, const std::string& title,
                       const std::string& text, const std::string& essential) {
  std::string line =
      fmt::format("::{} {}title={}::", level,
                  file.empty() ? "" : "file=" + forCommand(forTerminal(printable(file)), "%\r\n:,") + ",",
                  forCommand(title, "%\r\n:,"));
  if (const std::string whole = line + forMessage(text); whole.size() < longestAnnotation)
    return whole + "\n";
  const std::string ending = forMessage("  ... (the log has all of it)\n" + essential);
  for (const std::string& each : split(text, '\n')) {
    const std::string part = forMessage(excerpt(each, 400) + "\n");
    if (line.size() + part.size() + ending.size() >= longestAnnotation) break;
    if (each != essential) line += part;
  }
  return line + ending + "\n";
}

std::string reproduceLine(const Result& result) {
  return result.counterexamples.empty() ? "" : "  reproduce  " + result.counterexamples[0].reproduce;
}

std::string annotationOf(std::string_view level, const Result& result) {
  constexpr std::array verdicts{" has a warning", " failed", " is inconclusive", " has a warning"};
  return annotation(
      level, result.file, result.check.id + verdicts.at(static_cast<std::size_t>(result.status)),
      result.status == Status::failed ? explanation(result) : exercisedInFull(result), reproduceLine(result));
}

/// If there are too many, the last stands for all the rest.
std::string annotationsOf(std::string_view level, std::span<const Result* const> results) {
  const std::size_t alone = results.size() > mostAnnotations ? mostAnnotations - 1 : results.size();
  std::string out;
  for (const Result* result : results.first(alone)) out += annotationOf(level, *result);
  std::vector<std::string> rest;
  for (const Result* result : results.subspan(alone)) {
    rest.push_back(fmt::format("{} {}{}", result->check.id,
                               statusNames.at(static_cast<std::size_t>(result->status)),
                               reproduceLine(*result)));
  }
  return rest.empty()
             ? out
             : out + annotation(level, "", fmt::format("{} more checks", rest.size()), join(rest, "\n"), "");
}

}  // namespace

std::string asAnnotations(const Report& report) {
  std::vector<const Result*> errors;
  std::vector<const Result*> inconclusive;
  std::vector<const Result*> warnings;
  for (const Result& result : report.results) {
    if (result.status == Status::failed) errors.push_back(&result);
    if (result.status == Status::inconclusive) inconclusive.push_back(&result);
    if (result.holds() && !result.warnings.empty()) warnings.push_back(&result);
  }
  errors.insert(errors.end(), inconclusive.begin(), inconclusive.end());
  return annotationsOf("error", errors) + annotationsOf("warning", warnings);
}

std::string asMarkdown(const Report& report) {
  std::string rows;
  std::string passedRows;
  for (const Result& result : report.results) {
    const auto row = [&](const std::string& finding, const std::string& command) {
      (result.holds() ? passedRows : rows) +=
          fmt::format("| {} | {} | {} | {} | {} |\n",
                      forCell(result.check.id + (result.file.empty() ? "" : " " + printable(result.file))),
                      statusNames.at(static_cast<std::size_t>(result.status)), withCommas(result.tally.cases),
                      finding, command);
    };
    for (const Counterexample& found : result.counterexamples)
      row(asCode(abbreviate(principalOf(result, found), 1000)), asCode(found.reproduce));
    const bool onlyWarns = result.holds() && !result.warnings.empty();
    if (result.counterexamples.empty()) row(forCell(onlyWarns ? result.warnings[0].text : result.note), "");
  }
  return "\n### propcheck: " + summary(report) +
         "\n\n| check | status | cases | counterexample | reproduce |\n| --- | --- | ---: | --- | --- |\n" +
         rows + passedRows + "\n";
}

}  // namespace propcheck
