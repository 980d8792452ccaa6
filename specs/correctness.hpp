// Statements that a compiler is correct.
#pragma once

#include "specs/sides.hpp"

namespace propcheck::specs {

/// Specifications 2, 3 and 5, and their like for the other pairs.
Verdict compCorrect(const LaidOutPair& pair, const Case& in, Observer& observer);
/// Specifications 1 and 4, and their like.
Verdict compileCorrect(const LaidOutPair& pair, const Case& in, Observer& observer);
/// Section 5.6: if the machine halts, the semantics gives that value.
Verdict soundness(const LaidOutPair& pair, const Case& in, Observer& observer);

/// Section 7: the left side equals the right for some m' that agrees with m below r.
Verdict mcCarthyPainter(const LaidOutPair& pair, const Case& in, Observer& observer);
/// Section 7: the left side equals the right for some m' above m.
Verdict strengthened(const LaidOutPair& pair, const Case& in, Observer& observer);

/// "Compiling a Fifty Year Journey", section 5: without `free` the accumulator is the same.
Verdict freeErasable(const LaidOutPair& pair, const Case& in, Observer& observer);
/// Even as a tree, the code has at most two instructions for each node, besides its continuation.
Verdict linearSize(const LaidOutPair& pair, const Case& in, Observer& observer);

/// The subterm's value in the case's environment and components, as an expression; or null.
Term valueAsExpression(const LaidOutPair& pair, Term subterm, const Case& in);

}  // namespace propcheck::specs
