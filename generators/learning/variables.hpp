// Moves that guess how a grammar's variables work. A guess that is accepted becomes a habit.
//
// An integer is taken for a de Bruijn index, which counts the times that one constructor stands above it with
// one of its children. A text is taken for a name that one constructor declares, above it or just before.
#pragma once

#include "generators/learning/mutator.hpp"

namespace propcheck::learning {

/// Variables in place of one subterm, or of several leaves.
Term refer(Mutator& mutator, const Sites& sites);
/// Other variables for all the uses of one constructor.
Term rebind(Mutator& mutator, const Sites& sites);
/// Moves a subterm out into a frame that may bind it, and leaves a variable behind. Null if there is none.
Term extract(Mutator& mutator, const Sites& sites);

}  // namespace propcheck::learning
