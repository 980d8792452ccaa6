// The statements of Swierstra's "Towards type-directed compiler calculation".
#pragma once

#include "src/harness/verdict.hpp"
#include "src/pairs/typed/chain.hpp"

namespace propcheck::typed {

using Statement = Verdict (*)(const Chain&, const Case&, Observer&);

/// The statement's verdict within a budget of steps. Beyond it the case is vacuous: the stack
/// evaluators pass arguments unevaluated, and may rightly need exponentially more than the other.
Verdict withinFuel(Statement statement, const Chain& chain, const Case& in, Observer& observer);

// Section 2.
Verdict alphaGammaInverse(const Chain& chain, const Case& in, Observer& observer);
Verdict gammaAlphaInverse(const Chain& chain, const Case& in, Observer& observer);
Verdict stackEvalCorrect(const Chain& chain, const Case& in, Observer& observer);
Verdict cpsCorrect(const Chain& chain, const Case& in, Observer& observer);
Verdict compCorrect(const Chain& chain, const Case& in, Observer& observer);
Verdict compileCorrect(const Chain& chain, const Case& in, Observer& observer);
Verdict toCpsCorrect(const Chain& chain, const Case& in, Observer& observer);
Verdict abstractMachineCorrect(const Chain& chain, const Case& in, Observer& observer);

// Sections 4 and 5.
Verdict termStackEvalCorrect(const Chain& chain, const Case& in, Observer& observer);
Verdict optimisedCorrect(const Chain& chain, const Case& in, Observer& observer);
Verdict firstProjection(const Chain& chain, const Case& in, Observer& observer);
Verdict secondProjection(const Chain& chain, const Case& in, Observer& observer);
Verdict forgetAnnotation(const Chain& chain, const Case& in, Observer& observer);
Verdict holdsOnlyOccurring(const Chain& chain, const Case& in, Observer& observer);

}  // namespace propcheck::typed
