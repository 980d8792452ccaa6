// Proves the statements of one file. It needs no hint, and gives the same proofs in every run.
#pragma once

#include "src/prover/search.hpp"

namespace propcheck::prover {

/// The bound of the search, for each statement.
constexpr Work workForStatement = 20'000'000;
constexpr Nesting mostNesting{3};

struct Outcome {
  /// Null if it is not proved.
  const Lemma* theorem = nullptr;
  /// What keeps the prover from trying, if anything.
  std::string obstacle{};
  Attempts attempts{};
  /// An unproved conjecture that the case lacks.
  std::optional<Claim> missingLemma{};
  /// Whether the whole statement would follow from it.
  bool lacksNothingElse = false;
};

class Prover {
 public:
  explicit Prover(std::shared_ptr<const core::Program> program, Work forStatement = workForStatement);

  /// It must be one of the program's. The others serve as lemmas, once they are proved too.
  const Outcome& prove(const core::Statement& statement);
  /// Spends no work on a statement that is known to be false.
  void ignore(const core::Statement& statement);
  /// Only if some statement has no obstacle.
  const Definitions& definitions() const { return *definitions_; }

 private:
  struct Goal {
    Outcome outcome{};
    /// Null if it is not tried.
    const Claim* claim = nullptr;
    Work workLeft = 0;
    /// For its next attempt.
    Nesting nesting{};
  };

  bool attemptNext();
  void findMissingLemma(Goal& goal);
  Goal& goalOf(const core::Statement& statement) {
    return goals_.at(static_cast<std::size_t>(&statement - program_->statements.data()));
  }

  std::shared_ptr<const core::Program> program_;
  Work forStatement_;
  std::unique_ptr<Definitions> definitions_;
  std::vector<Claim> claims_;
  std::vector<Goal> goals_;
  Library library_;
  std::deque<Lemma> store_;
};

}  // namespace propcheck::prover
