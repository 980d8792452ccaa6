// What the prover knows of numbers, of memories and of equality. Each function that succeeds has taken the
// steps that show its result.
#pragma once

#include "src/prover/state.hpp"

namespace propcheck::prover {

// ---- equality.cpp

/// Whether the two are equal. It adds the facts from which that follows by congruence.
bool areEqual(State& state, Term a, Term b, std::vector<Fact>& because);
/// The fact about that call, or about one that is equal to it.
std::optional<Fact> knownCall(State& state, Term call);
/// The value of a test. If there is none, `undecided` gets the test whose cases would help.
std::optional<Fact> decide(State& state, Term test, Term* undecided = nullptr);
/// Settles the state, and draws what follows from its tests.
void settleWithTests(State& state);

// ---- arithmetic.cpp

/// For `equal` or `less`, on numbers.
std::optional<Fact> decideOnNumbers(State& state, Term test);

// ---- memory.cpp

/// For `get` or `freeFrom`.
std::optional<Fact> decideOnMemory(State& state, Term test, Term* undecided);
/// a ⊑ b, for any type that holds a memory.
std::optional<Fact> showBelow(State& state, Term a, Term b);
/// Values that may be below it: it without the registers that were set last, or with a part that is
/// known to be smaller.
std::vector<Term> weakeningsOf(State& state, Term value);

}  // namespace propcheck::prover
