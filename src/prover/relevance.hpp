// Which calls of a stuck case a lemma could help with, and which claims are about a call.
#pragma once

#include "src/prover/evaluation.hpp"

namespace propcheck::prover {

/// The left side as evaluation meets it: without the functions that only call others.
const Body* patternOf(Definitions& all, const Claim& claim);
/// Whether the claim's left side has the call's function, on the result of the same function, and so on.
bool isAbout(const State& state, const Claim& claim, const Body& pattern, Term call);
/// Whether the claim says that the function is monotone, in any arguments.
bool saysIsMonotone(const Claim& claim, const Function& function);

/// The known calls of which a lemma may say more. `result` is what the left side gave, or null.
std::vector<Term> knownCallsToExplain(const State& state, Term result);
/// Whether a conjecture about the call could say anything but what is being proved.
bool isWorthConjecture(const State& state, Term call);
/// A variable that a call waits for, and whose cases come to an end. Null if there is none.
Term variableWorthCases(const State& state, std::vector<Term> stuck);

}  // namespace propcheck::prover
