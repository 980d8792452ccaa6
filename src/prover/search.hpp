// The search for a proof: by which induction, through which cases, and with which lemmas.
#pragma once

#include "src/prover/conjectures.hpp"
#include "src/prover/relevance.hpp"

namespace propcheck::prover {

/// How many conjectures may rest on one another. Totality and monotonicity do not count.
enum class Nesting : std::uint8_t {};

/// The case at which an attempt gave up.
struct Stop {
  const Lemma* lemma;
  Knowledge knowledge;
  /// How many cases were proved before it.
  std::size_t casesProved;
  bool isAtBound;
  /// Otherwise, as the evaluation left them.
  Term stuck = nullptr;
  Term undefined = nullptr;
  Term result = nullptr;
};

/// What the attempts at one statement have left to report.
struct Attempts {
  std::optional<Stop> stop;
  /// Conjectures that passed their trials, and were not proved.
  std::vector<Claim> unproved;
  bool hasReachedBound = false;
};

/// What is proved, and what has been tried.
struct Library {
  struct Entry {
    const Lemma* lemma = nullptr;
    /// The most with which it has failed.
    std::optional<Nesting> tried{};
    std::optional<bool> survivesTrials{};
  };

  std::vector<const Lemma*> lemmas;
  /// By the key of the claim.
  std::map<std::string, Entry> entries;
};

class Search {
 public:
  /// `statements` may serve one another's inductions. `store` keeps the lemmas.
  Search(Definitions& definitions, const std::vector<Claim>& statements, Library& library,
         std::deque<Lemma>& store)
      : all_(definitions), statements_(statements), library_(library), store_(store) {}

  /// Null if it finds no proof within the work that is left.
  const Lemma* prove(const Claim& claim, Nesting nesting, Attempts& attempts);

 private:
  /// One attempt at one lemma.
  struct Scope {
    /// `evaluation` is null if the search has reached its bound.
    void noteStop(const State& state, const Evaluation* evaluation) const;

    Lemma* lemma;
    /// Whose induction hypotheses and lemmas it may use too.
    Scope* outer;
    Nesting nesting;
    /// Null unless it is the statement's own attempt.
    Attempts* attempts;
    /// Those that rest on the induction hypotheses.
    Library local{};
    std::size_t casesProved = 0;
  };
  /// What the way to a case has used up.
  struct Path {
    std::size_t cases = 0;
    std::size_t guesses = 0;
    std::size_t repairs = 0;
  };
  struct Found {
    const Lemma* lemma;
    /// Whether the case could not use it before.
    bool isNew;
  };

  // ---- search.cpp
  const Lemma* attempt(const Claim& claim, Scope* outer, Nesting nesting, Attempts* attempts);
  bool proveCase(State& state, Scope& scope, Path path, Proof& proof);
  bool proveWithinBound(State& state, Scope& scope, Path path, Proof& proof);
  bool proveCases(State& state, Term variable, Scope& scope, Path path, Proof& proof);
  bool proveBranches(State& state, Step step, Scope& scope, Path path, Proof& proof);
  Evaluation evaluationIn(State& state, Scope& scope);

  // ---- repair.cpp
  /// Whether it has added to what the stuck case knows, or has found a variable for `evaluation` to want.
  bool repair(State& state, Evaluation& evaluation, Scope& scope, Path& path);
  bool addMonotonicity(const State& state, const Evaluation& evaluation, Scope& scope);
  bool addStatement(const State& state, const Evaluation& evaluation, Scope& scope);
  bool addConjecture(const State& state, const Evaluation& evaluation, Scope& scope);
  bool isProvedAnew(const State& state, const Conjecture& conjecture, Scope& scope, Nesting nesting);
  Found lemmaFor(const State& state, const Conjecture& conjecture, Scope& scope, Nesting nesting);
  Found lemmaIn(Library& library, const Claim& claim, Scope* outer, Nesting nesting);

  Definitions& all_;
  const std::vector<Claim>& statements_;
  Library& library_;
  std::deque<Lemma>& store_;
  /// The keys of the claims whose proofs are under way.
  std::vector<std::string> underWay_;
};

// ---- measures.cpp

/// The inductions that are worth trying, the most promising first.
std::vector<Measure> measuresFor(Terms& terms, const Claim& claim);

// ---- items.cpp

/// Follows an item of a list to where it comes from. A step that has cases is returned, and not yet taken.
std::optional<Step> followItem(State& state);

}  // namespace propcheck::prover
