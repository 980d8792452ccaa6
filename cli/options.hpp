// The command line, parsed and found consistent.
#pragma once

#include <optional>

#include "properties/equation_checks.hpp"
#include "properties/external_checks.hpp"
#include "properties/grammar_check.hpp"
#include "properties/language_check.hpp"
#include "src/harness/search.hpp"

namespace propcheck::cli {

enum class Command : std::uint8_t { check, prove, list, eval, compile, run, trace, mutants, replay, sample };
enum class Format : std::uint8_t { text, json, dot };
enum class About : std::uint8_t { help, version, manPage, bash, zsh };

constexpr std::uint64_t mostCases = std::uint64_t{1} << 62U;

struct Selection {
  std::vector<std::uint64_t> specs;
  std::vector<std::uint64_t> properties;
  std::vector<std::string> pairs;
  std::vector<std::string> globs;
};

struct Options {
  std::string program;  ///< Its name, for the commands that reproduce a failure.
  /// If the program is only to print this, the rest is not checked.
  std::optional<About> about;
  Command command = Command::check;
  /// The words of an expression, or the paths to replay.
  std::vector<std::string> arguments;
  Selection selection;
  Plan plan;
  /// If it is set, `prove` tests only so many cases before a proof, and the rest of the plan if it finds
  /// none.
  std::optional<std::uint64_t> casesBeforeProof;
  std::string mutant;
  bool isolate = false;

  Format format = Format::text;
  std::string junit;
  std::string html;
  std::string save;
  std::string coq;

  std::string compiler;
  std::string run;
  std::string eval;
  EquationSetup equations;
  GrammarSetup grammar;
  LanguageSetup language;
  Connection connection;

  std::string file;
  bool inputIsCode = false;
  std::optional<Fuel> fuel;
  std::vector<Int> variables;

  /// The options that say what is under test, as a shell would take them again.
  std::string subjectOptions() const;
};

/// Whether the path ends as that of a file which propcheck reads. No report may take its place.
bool namesInput(const std::string& path);

/// Throws Error.
Options parseOptions(const std::string& program, int argc, const char* const* argv);

}  // namespace propcheck::cli
