#include <fmt/core.h>

#include "report/report.hpp"
#include "support/text.hpp"
#include "term/print.hpp"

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

}  // namespace

std::string asAnnotations(const Report& report) {
  std::string out;
  for (const Result& result : report.results) {
    if (result.status == Status::passed) continue;
    const bool failed = result.status == Status::failed;
    const std::string title = result.check.id + (failed ? " failed" : " is inconclusive");
    const std::string file =
        result.file.empty() ? "" : "file=" + forCommand(printable(result.file), "%\r\n:,") + ",";
    out += fmt::format("::error {}title={}::{}\n", file, forCommand(title, "%\r\n:,"),
                       forCommand(failed ? explanation(result) : exercisedInFull(result), "%\r\n"));
  }
  return out;
}

std::string asMarkdown(const Report& report) {
  std::string rows;
  std::string passedRows;
  for (const Result& result : report.results) {
    const auto row = [&](const std::string& finding, const std::string& command) {
      (result.status == Status::passed ? passedRows : rows) +=
          fmt::format("| {} | {} | {} | {} | {} |\n",
                      forCell(result.check.id + (result.file.empty() ? "" : " " + printable(result.file))),
                      statusNames.at(static_cast<std::size_t>(result.status)), withCommas(result.tally.cases),
                      finding, command);
    };
    for (const Counterexample& found : result.counterexamples)
      row(asCode(abbreviate(principalOf(result, found), 1000)), asCode(found.reproduce));
    if (result.counterexamples.empty()) row(forCell(result.note), "");
  }
  return "\n### propcheck: " + summary(report) +
         "\n\n| check | status | cases | counterexample | reproduce |\n| --- | --- | ---: | --- | --- |\n" +
         rows + passedRows + "\n";
}

}  // namespace propcheck
