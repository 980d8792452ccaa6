// The laws of memory. Each premise is judged by the model's own relation.
#pragma once

#include "src/harness/verdict.hpp"

namespace propcheck::specs {

/// A law about the current memory model.
using MemoryLaw = Verdict (*)(const Case&);

// Properties 1 to 7 of "Calculating Correct Compilers II".
Verdict emptyMemory(const Case& in);
Verdict setGet(const Case& in);
Verdict setKeepsEarlier(const Case& in);
Verdict setKeepsLaterFree(const Case& in);
Verdict memoryPreorder(const Case& in);
Verdict setMonotonic(const Case& in);
Verdict memoryCoherence(const Case& in);

/// SET/FREE of "Compiling a Fifty Year Journey", whose other three laws are above.
Verdict setFree(const Case& in);

// What saving only a frame needs.
Verdict truncateMonotonic(const Case& in);
Verdict truncateUndoesSet(const Case& in);

}  // namespace propcheck::specs
