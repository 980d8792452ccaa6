// What the reader is told of the prover's outcome.
#pragma once

#include "src/harness/calculation.hpp"
#include "src/prover/prover.hpp"

namespace propcheck::calculation {

ProofAccount accountOf(const prover::Prover& prover, const prover::Outcome& outcome);

}  // namespace propcheck::calculation
