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
  if (!options.coq.empty()) requireWritable(options.coq);
  for (const FileReport& kind : fileReports) {
    const std::string& path = options.*kind.path;
    if (!path.empty()) requireWritable(path);
    if (isReplaced(path)) reportError(kind, path, "the run did not finish");
  }
  if (!summaryFile().empty()) appendToFile(summaryFile(), "");
}

void Output::tell(const std::string& text) const {
  if (options_.format == Format::text) print(text);
}

void Output::deliver(const std::string& text, const Result* result) {
  if (result != nullptr) return saveAndPrint(text, result->check, result->counterexamples);
  saveAndPrint(text, {}, {});
}

void Output::deliver(const Result& result) {
  if (std::exchange(hasBegun_, false)) return deliver(afterFailures(result), nullptr);
  deliver(asText(result), &result);
}

void Output::deliverLatest(const Result& soFar) {
  hasBegun_ = true;
  clearProgress();
  saveAndPrint(latestFailure(soFar, options_.plan.failures), soFar.check,
               std::span(soFar.counterexamples).last(1));
}

// Saving comes first, since the reader of standard output may have gone.
void Output::saveAndPrint(std::string text, const Check& check, std::span<const Counterexample> found) {
  std::vector<std::string> unsaved;
  for (const Counterexample& each : options_.save.empty() ? found.first(0) : found) {
    try {
      text +=
          "\n  saved      " + printable(save(options_.save, check, each.cases(), each.reproduce).string());
    } catch (const Error& error) {
      unsaved.push_back(std::string("could not save the counterexample: ") + error.what());
    }
  }
  // JSON comes only at the end, which a run that is killed never reaches.
  if (!attempt([&] { tell(text); }) || (hasBegun_ && options_.format == Format::json)) printError(text);
  for (const std::string& message : unsaved) complain(message);
}

void Output::complain(const std::string& message) {
  errors_.push_back(message);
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
  report.errors = errors_;
  for (const FileReport& kind : fileReports) {
    if (const std::string& path = options_.*kind.path; !path.empty())
      attempt([&] { writeFile(path, kind.format(report)); });
  }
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

Exit Output::orError(Exit exit) const { return errors_.empty() ? exit : Exit::badUsage; }

void reportError(const FileReport& kind, const std::string& path, const std::string& message) {
  try {
    if (path.empty() || namesInput(path) ||
        (std::filesystem::is_regular_file(path) && !kind.recognises(readFile(path))))
      return;
    writeFile(path, kind.format({.seed = {}, .errors = {message}}));
  } catch (const std::exception&) {
    return;  // The error that it was to report matters more.
  }
}

}  // namespace propcheck::cli
