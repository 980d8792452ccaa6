// What a statement says of one case.
#pragma once

#include <functional>
#include <optional>

#include "src/harness/answer.hpp"
#include "src/harness/digest.hpp"
#include "src/term/case.hpp"

namespace propcheck {

/// How a failure shows. Shrinking keeps it.
enum class Symptom : std::uint8_t { wrongAnswer, crash, hang, refusal };

inline std::string_view nameOf(Symptom symptom) {
  return std::array{"wrong answer", "crash", "hang", "refusal"}.at(static_cast<std::size_t>(symptom));
}

inline Symptom symptomOf(const Answer& answer) {
  switch (answer.kind) {
    case Answer::Kind::crash: return Symptom::crash;
    case Answer::Kind::hang: return Symptom::hang;
    case Answer::Kind::refusal: return Symptom::refusal;
    default: return Symptom::wrongAnswer;
  }
}

/// Why a case is vacuous if the reference has given no value.
inline Outcome vacuousBy(const Answer& expected) {
  if (expected.isFailure())
    return expected.kind == Answer::Kind::hang ? Outcome::evalHung : Outcome::evalFailed;
  return isVacuous(expected.outcome) ? expected.outcome : Outcome::skipped;
}

inline std::string whyUndecided(Outcome outcome) {
  return outcome == Outcome::needsLaziness
             ? "the left side relies on laziness: it is undefined only in a "
               "part that Haskell would never inspect"
             : "the left side meets a limit, but may only be slow or deep; --fuel allows more steps";
}

struct Verdict {
  Outcome outcome = Outcome::checked;
  bool failed = false;
  std::vector<Detail> details{};
  Symptom symptom{};
  /// If the check compares two implementations: the reference's answer and, for a failure, the subject's.
  std::shared_ptr<const Answer> expected{};
  std::shared_ptr<const Answer> got{};

  static Verdict holds(Outcome outcome = Outcome::checked) { return {outcome}; }
  static Verdict vacuous(Outcome why) { return {why}; }
  static Verdict fails(std::vector<Detail> details = {}, Symptom symptom = {}) {
    return {Outcome::checked, true, std::move(details), symptom};
  }
};

/// Thrown by a part under test that has failed on a case and knows how.
struct Refuted {
  std::vector<Detail> details;
  Symptom symptom{};
};

/// The machine's rules that have fired.
class RuleSet {
 public:
  void insert(Opcode rule) {
    Opcode& recent = recent_[static_cast<std::uint32_t>(rule) % recentCount];
    if (recent == rule) return;
    recent = rule;
    insertIfNew(rule);
  }
  bool contains(Opcode rule) const { return std::ranges::find(all_, rule) != all_.end(); }
  const std::vector<Opcode>& all() const { return all_; }

 private:
  [[gnu::noinline]] void insertIfNew(Opcode rule) {
    if (!contains(rule)) all_.push_back(rule);
  }

  static constexpr std::uint32_t recentCount = 251;
  std::array<Opcode, recentCount> recent_{};  ///< Spares nearly every step the search of `all_`.
  std::vector<Opcode> all_;
};

/// A cost, in starts of a command on a small file.
using Runs = std::uint64_t;

enum class Side : std::uint8_t { reference, subject };

struct Observer {
  /// Whole runs cost much more than other details, and only the case that is reported needs them.
  bool wantsRuns() const { return explaining && !shrinking && !isBrief; }

  /// Details cost time, so a statement need give them only when this is set.
  bool explaining = false;
  /// Whether they need not include whole runs.
  bool isBrief = false;
  /// Whether to pass over failures that only several cases of a file show together.
  bool shrinking = false;
  RuleSet fired{};
  Runs runs = 0;
  /// If it is set, it is told whose code is about to run, so that a crash can be laid at the right side.
  std::function<void(Side)> onAsking{};
};

using Judge = std::function<Verdict(const Case&, Observer&)>;

/// Takes the next case's verdict, and gives whether to go on. `file` has the programs that were in one file
/// with it, itself among them.
using TakeVerdict = std::function<bool(Verdict, std::span<const Term> file)>;
/// Judges cases in their order, more cheaply than one at a time. Its failures are only suspicions.
using JudgeBatch = std::function<void(std::span<const Case>, Observer&, const TakeVerdict&)>;

}  // namespace propcheck
