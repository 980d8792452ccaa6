// Where results go: standard output, saved files, JUnit, HTML and GitHub. If one of them fails, the others
// still get theirs, and the exit status says so at the end.
#pragma once

#include "cli/commands.hpp"
#include "src/report/report.hpp"

namespace propcheck::cli {

class Output {
 public:
  /// Throws Error for a report that cannot be written, which should not cost a whole run.
  explicit Output(const Options& options);

  /// A line of the text report, which nothing is lost with. Throws Error.
  void tell(const std::string& text) const;
  /// Saves the result's counterexamples if that was asked for, and gives the text to the text report.
  void deliver(const std::string& text, const Result* result);
  /// The same for what `deliverLatest` has left of a result.
  void deliver(const Result& result);
  /// Saves and prints the last counterexample of a search that goes on.
  void deliverLatest(const Result& soFar);
  /// Tells of an error that must not end the run.
  void complain(const std::string& message);
  /// Gives whether it worked. If it did not, the run goes on.
  bool attempt(const std::function<void()>& write);
  Exit conclude(Report& report);
  /// The status, unless something went wrong.
  Exit orError(Exit exit) const;

 private:
  void saveAndPrint(std::string text, const Check& check, std::span<const Counterexample> found);

  const Options& options_;
  std::vector<std::string> errors_;
  /// Whether `deliverLatest` has begun the present check's result.
  bool hasBegun_ = false;
};

/// A report that an option asks for besides standard output.
struct FileReport {
  std::string_view option;
  std::string Options::* path;
  std::string (*format)(const Report&);
  bool (*recognises)(std::string_view text);
};
constexpr std::array<FileReport, 2> fileReports{
    {{"--junit", &Options::junit, asJunit, isJunitReport}, {"--html", &Options::html, asHtml, isHtmlReport}}};

/// Puts an error in place of an earlier run's report, which must not be taken for this run's. Any other file
/// stays as it is, since the path may be a slip.
void reportError(const FileReport& kind, const std::string& path, const std::string& message);

}  // namespace propcheck::cli
