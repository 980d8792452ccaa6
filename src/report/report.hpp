// Results in each format. Text from a user's program is printable already; each format adds its own
// escapes.
#pragma once

#include "src/harness/engine.hpp"

namespace propcheck {

struct Report {
  /// Absent for a replay.
  std::optional<Seed> seed;
  std::vector<Result> results{};
  /// The checks that an interrupt or an error came before.
  std::vector<std::string> notRun{};
  bool interrupted = false;
  /// Why the run ends with status 2, if it does.
  std::vector<std::string> errors{};
  /// Whether a statement had to be proved, and not only to pass.
  bool proves = false;

  std::size_t count(Status status) const;
};

/// The results of one mutant's checks.
struct Hunt {
  std::string name;
  std::string description;
  std::vector<Result> results;

  std::vector<const Result*> kills() const;
  /// The kill with the smallest expression or, if none has one, the smallest case. Null for a survivor.
  const Result* best() const;
};

/// The principal value of a counterexample; by default, of the first.
Term principalOf(const Result& failed, const Counterexample& found);
inline Term principalOf(const Result& failed) { return principalOf(failed, failed.counterexamples.at(0)); }

// ---- explanation.cpp

/// The case, how far it has shrunk, and what it needs before it.
std::vector<Detail> aboutCase(const Result& failed, const Counterexample& found);
/// The witness, where a proof stopped, and the warnings.
std::vector<Detail> notesOf(const Result& result);
/// Each counterexample, the witness and the warnings.
std::string explanation(const Result& result);
/// A search for several failures reports each as it comes, and then the rest of its result.
std::string latestFailure(const Result& soFar, std::uint64_t wanted);
std::string afterFailures(const Result& result);

// ---- text.cpp

/// The check, and the file if it is a replay.
std::string titleOf(const Result& result);
/// One line on what the check exercised, and for a failure the whole explanation.
std::string asText(const Result& result);
/// "FAILED arith/spec1 after 8 cases"
std::string failureHeading(const Result& result);
/// "10,000 cases, 4% vacuous, ..."
std::string exercised(const Result& result);
/// The same, with the witness and the warnings on further lines.
std::string exercisedInFull(const Result& result);
std::string summary(const Report& report);
std::string asText(const Hunt& hunt);

// ---- json.cpp

std::string asJson(const Report& report);
std::string asJson(Seed seed, const std::vector<Hunt>& hunts);
std::string asJson(const std::vector<Check>& checks);

// ---- junit.cpp

std::string asJunit(const Report& report);
/// Whether the text is what `asJunit` gives.
bool isJunitReport(std::string_view text);

// ---- html/page.cpp

/// One page, which needs no other file.
std::string asHtml(const Report& report);
std::string asHtml(const std::string& headline, const std::vector<Hunt>& hunts);
/// Whether the text is what `asHtml` gives.
bool isHtmlReport(std::string_view text);

// ---- github.cpp

/// A workflow command for each result that is no pass, or has a warning, within what GitHub shows.
std::string asAnnotations(const Report& report);
std::string asMarkdown(const Report& report);

}  // namespace propcheck
