// What an implementation makes of one program, and how a report shows that.
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <vector>

#include "src/harness/detail.hpp"

namespace propcheck {

/// What became of a case, for the tally of what a check exercised.
enum class Outcome : std::uint8_t {
  checked,
  number,
  closure,
  threw,
  // The rest make a case vacuous.
  premiseFalse,
  undefined,
  stuck,
  outOfFuel,
  skipped,
  evalFailed,
  evalHung,
  // These two also leave a statement undecided. Its left side is defined only under lazy evaluation; or it
  // has failed by not ending, on a case that is too large to blame it for.
  needsLaziness,
  leftAtLimit,
};
constexpr std::array<std::string_view, 13> outcomeNames{
    "checked",     "number",  "closure",     "uncaught",  "premise false",  "undefined",         "stuck",
    "out of fuel", "skipped", "eval failed", "eval hung", "needs laziness", "left side at limit"};

constexpr bool isVacuous(Outcome outcome) { return outcome >= Outcome::premiseFalse; }
constexpr bool isUndecided(Outcome outcome) { return outcome >= Outcome::needsLaziness; }

struct Answer {
  /// A malformed answer breaks the protocol, as two lines for one request do.
  enum class Kind : std::uint8_t { value, skip, refusal, crash, hang, malformed };

  bool isValue() const { return kind == Kind::value; }
  bool isFailure() const { return kind > Kind::skip; }
  bool isPlainValue() const { return isValue() && errorStatus == 0; }
  bool sameAs(const Answer& other) const { return text == other.text && status == other.status; }

  Kind kind = Kind::value;
  /// Trimmed. With `status` it is what gets compared.
  std::string text{};
  int status = 0;
  /// An exit status, of the command or of a stage, that is neither 0 nor named by --answer-status.
  int errorStatus = 0;
  /// How a value counts in the tally, or why a case is skipped.
  Outcome outcome = Outcome::checked;
  /// Whether the text is a C++ value as GoogleTest prints it. Equal values may be printed differently.
  bool isPrinted = false;
  /// The number of cases in the file that it came from.
  std::size_t casesInFile = 1;
  /// How it failed, as the end of a sentence: "exited with status 1".
  std::string trouble{};
  /// What else a report should show, such as the end of its standard error.
  std::vector<Detail> details{};
};

/// "the --run program" for "--run"; any other name as it is.
std::string titleOf(const std::string& name);

/// "NAME gives ...", cut down to where it differs from the other answer.
std::string describe(const std::string& name, const Answer& answer, const Answer& other);
/// The answer from a little before its first difference from the other.
Excerpt excerptOf(const std::string& name, const Answer& answer, const Answer& other);
/// How it failed, if it did, and its details.
std::vector<Detail> troubleOf(const std::string& name, const Answer& answer);
/// All that there is to show of one answer.
std::vector<Detail> detailsOf(const std::string& name, const Answer& answer);

/// Whether the text reads like a parser's complaint or a usage message.
bool readsAsRefusal(std::string_view text);
/// Whether it reads like that, or like any other error message.
bool readsAsError(std::string_view text);

}  // namespace propcheck
