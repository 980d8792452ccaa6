// From a statement that has passed its tests to one that is proved.
#pragma once

#include "src/harness/engine.hpp"

namespace propcheck {

/// The check, which now also notes the constructors of the programs that are not vacuous.
Check notingConstructors(Check check);

class Proofs {
 public:
  Proofs();
  Proofs(const Proofs&) = delete;
  Proofs& operator=(const Proofs&) = delete;
  ~Proofs();

  /// A pass becomes `proved` or `inconclusive`. It must be the result of a check of equations, that notes its
  /// constructors.
  void prove(Result& result);
  /// All that it has proved, for Coq.
  std::string inCoq() const;

 private:
  struct File;

  std::vector<std::unique_ptr<File>> files_;
};

}  // namespace propcheck
