#include "cli/output.hpp"

#include <fmt/format.h>

#include "src/harness/saved.hpp"
#include "src/harness/signals.hpp"
#include "src/report/terminal.hpp"
#include "src/support/files.hpp"
#include "src/support/text.hpp"

namespace propcheck::cli {
namespace {

bool onGitHub() { return environmentVariable("GITHUB_ACTIONS") == "true"; }
std::string summaryFile() { return onGitHub() ? environmentVariable("GITHUB_STEP_SUMMARY") : ""; }

}  // namespace

Output::Output(const Options& options) : options_(options) {
  if (!options.save.empty()) requireWritableDirectory(options.save);
  if (!options.junit.empty()) requireWritable(options.junit);
  if (!summaryFile().empty()) appendToFile(summaryFile(), "");
}

void Output::tell(const std::string& text) const {
  if (options_.format == Format::text) print(text);
}

void Output::deliver(const std::string& text, const Result* result) {
  std::string whole = text;
  if (result != nullptr && !options_.save.empty()) {
    for (const Counterexample& found : result->counterexamples) {
      attempt([&] {
        whole += "\n  saved      " +
                 printable(save(options_.save, result->check, found.cases(), found.reproduce).string());
      });
    }
  }
  if (!attempt([&] { tell(whole); })) printError(whole);
}

void Output::complain(const std::string& message) {
  hadError_ = true;
  printError(options_.program + ": " + message);
}

bool Output::attempt(const std::function<void()>& write) {
  try {
    write();
    return true;
  } catch (const Error& error) {
    complain(error.what());
  } catch (const OutputClosed&) {
    // Ctrl-C ends the reader of a pipe too, just when the best case so far is to be shown.
    if (!interrupted()) throw;
  }
  return false;
}

Exit Output::conclude(Report& report) {
  report.interrupted = interrupted();
  if (!options_.junit.empty()) attempt([&] { writeFile(options_.junit, asJunit(report)); });
  if (!summaryFile().empty()) attempt([&] { appendToFile(summaryFile(), asMarkdown(report)); });
  if (options_.format == Format::text) {
    attempt([&] { print((onGitHub() ? asAnnotations(report) : "") + summary(report)); });
  } else {
    // The runner reads both streams, and standard output has to be JSON alone.
    if (onGitHub()) static_cast<void>(std::fputs(forTerminal(asAnnotations(report)).c_str(), stderr));
    if (!attempt([&] { printVerbatim(asJson(report)); })) {
      for (const Result& result : report.results) {
        if (result.status == Status::failed) printError(asText(result));
      }
    }
  }
  if (report.count(Status::failed) > 0) return orError(Exit::counterexample);
  return orError(report.count(Status::inconclusive) > 0 ? Exit::inconclusive : Exit::holds);
}

Exit Output::orError(Exit exit) const {
  if (interrupted()) return Exit::interrupted;
  return hadError_ ? Exit::badUsage : exit;
}

}  // namespace propcheck::cli
