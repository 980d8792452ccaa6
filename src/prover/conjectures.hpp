// Guesses at the lemma that a case lacks. They come from types and from the case, never from names.
#pragma once

#include "src/prover/state.hpp"

namespace propcheck::prover {

struct Conjecture {
  Claim claim;
  /// What its variables stand for in the case, as far as that is known.
  Substitution values{};
};

// ---- conjectures.cpp

Claim claimOf(Definitions& definitions, const Statement& statement);
/// The call is defined, whatever the arguments are that are no functions.
Conjecture totalityOf(const State& state, Term call);
/// Larger memories in the arguments give larger ones in the result.
std::optional<Conjecture> monotonicityOf(const State& state, Term call);
/// The conjecture, only for what is as small as it is in the case. Then its proof may use the hypotheses of
/// those inductions.
Claim boundedAs(const State& state, const Conjecture& conjecture,
                const std::vector<const Lemma*>& inductions);
/// The same text for claims that differ only in the names of their variables.
std::string keyOf(Terms& terms, const Claim& claim);

/// A claim whose premises are calls, for the functions here to build.
struct Draft {
  void suppose(Term premise, Term value) { premises.emplace_back(premise, value); }
  Claim claim(Definitions& definitions, Claim::Origin origin) const;

  Substitution premises{};
  Term call = nullptr;
  Term expected = nullptr;
  Conclusion conclusion = Conclusion::equal;
  /// Further premises: items, each with its list.
  Substitution items{};
};

/// The arguments of a call, with the fields of a tuple or a record in place of it.
std::vector<Term> leavesOf(Term term);
/// A new variable for each part of the value that is no tuple, no record and no closure.
Term generalised(Terms& terms, Term value, Substitution& values);
/// The call, with each argument or field of one that has the type of a part of `result` replaced by that
/// part. The argument `code` becomes `rest`. `taken` gets the parts.
Term continued(Terms& terms, Term call, Term code, Term rest, Term result, std::vector<Term>& taken);

// ---- fusion.cpp

/// If the call waits for `g a b`, where g joins two values of a type: that it is the calls on a and on b, in
/// sequence or combined.
std::vector<Conjecture> fusionsOf(const State& state, Term call);

// ---- specification.cpp

/// If the call runs compiled code: what such code may do in general.
std::vector<Conjecture> specificationsOf(const State& state, Term call, Term expected);

// ---- generalisation.cpp

/// That the call gives a value that the case already has, under as few of the case's facts as will do.
std::vector<Conjecture> generalisationsOf(const State& state, Term call, Term expected);

// ---- trials.cpp

/// Whether it holds on some random values, and fails on none. It must have come from a draft.
bool survivesTrials(Definitions& definitions, const Claim& claim, int mostTrials = 400);

}  // namespace propcheck::prover
