// Proofs as a file that Coq checks. It stands alone, and has no axiom.
#pragma once

#include "src/prover/proof.hpp"

namespace propcheck::coq {

/// The statements of one file of equations that are proved.
struct Theory {
  std::string name;
  const prover::Definitions* definitions;
  std::vector<const prover::Lemma*> theorems;
};

std::string fileOf(const std::vector<Theory>& theories);

}  // namespace propcheck::coq
