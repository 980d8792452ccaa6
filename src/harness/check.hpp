// A check: one statement about one subject.
#pragma once

#include <chrono>
#include <unordered_map>

#include "src/harness/domain.hpp"
#include "src/harness/learner.hpp"
#include "src/harness/verdict.hpp"

namespace propcheck {

using Seconds = std::chrono::duration<double>;

/// How many cases each stage of minimising may try.
struct Effort {
  std::uint64_t shrinks = 300'000;
  std::uint64_t smallerSamples = 10'000;
  std::uint64_t enumerated = 200'000;
  /// For all the stages together.
  Runs runs = std::numeric_limits<Runs>::max();
};

/// For cases that each cost the start of a process.
constexpr Effort fileByFile{.shrinks = 2'000, .smallerSamples = 60, .enumerated = 500, .runs = 3'000};

struct SourceFile {
  std::string text;
  std::string name;
};

/// How a check saves round trips: by sending requests ahead, or by putting many cases in one file.
struct Batching {
  std::size_t mostCases = 1;
  JudgeBatch judge{};
  /// The program that holds all these cases. It is not set if they are sent ahead.
  std::function<Term(std::span<const Term>)> inOneFile{};
};

/// What it means if the reference gives one answer to everything.
enum class SameAnswer : std::uint8_t { intended, warning, inconclusive };

class HealthCheck;
namespace core {
struct Program;
}

struct Check {
  std::string id;  ///< SUBJECT/NAME
  std::string statement{};
  std::string source{};
  std::shared_ptr<const Domain> domain;
  Judge judge{};
  Evaluate evaluate{};
  /// The instructions that the check may run.
  std::vector<const Constructor*> rules{};
  bool usesCompiler = false;
  /// Whether other processes answer, so that each case is costly and a fresh start is possible.
  bool outside = false;
  Effort effort{};
  Batching batching{};
  /// Null unless a user's implementation takes part.
  std::shared_ptr<HealthCheck> health{};
  /// How reports call the reference.
  std::string reference{};
  SameAnswer sameAnswer = SameAnswer::warning;
  /// A case as the text of a program, if it has one.
  std::function<SourceFile(const Case&)> program{};
  /// For constructors of a language file: the words that stand for each in the source text.
  std::unordered_multimap<Opcode, std::string> keywords{};
  /// How to get past the refusal of a case, given the constructors of those that were accepted.
  std::function<std::string(const Case&, const RuleSet& accepted)> pastRefusal{};
  /// If it is set, a search learns its cases, of up to that size, from the reference's answers.
  std::function<std::unique_ptr<Learner>(Nodes)> learner{};
  /// What each of its results says of its cases: in its note, and as warnings.
  std::vector<std::string> remarks{};
  std::vector<Detail> caveats{};
  /// If it is set: why even a search without a failure is no pass.
  std::string doubt{};
  /// What its saved cases note in comments, so that it can be made again.
  std::vector<Detail> savedNotes{};
  /// If it is a statement of a file of equations that could be proved: that file.
  std::shared_ptr<const core::Program> equations{};

  std::string subject() const { return id.substr(0, id.rfind('/')); }
  std::string name() const { return id.substr(id.rfind('/') + 1); }
  std::size_t casesPerFile() const { return batching.inOneFile ? batching.mostCases : 1; }
  bool sendsAhead() const { return !batching.inOneFile && batching.mostCases > 1; }
};

/// A case with what was seen on it.
struct Exhibit {
  Sample sample;
  std::vector<Detail> details;
};

/// The failure that the exception being handled stands for. It throws on any that no case is to blame for.
Verdict failureOfException();

/// The check's verdict. An exception from the code under test is a failure.
Verdict judge(const Check& check, const Case& in, Observer& observer);
/// The verdict with all its details.
Verdict explain(const Check& check, const Case& in);

/// Thrown when a user's program cannot be used at all, which no case is to blame for.
class Unusable : public Error {
 public:
  using Error::Error;
};

/// Thrown when a program fails even on what it has answered before.
class StoppedWorking : public Unusable {
 public:
  using Unusable::Unusable;
};

}  // namespace propcheck
