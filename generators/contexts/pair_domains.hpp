// The cases of the statements about a pair. Premises are built, not filtered for, and a share of
// the cases just miss them.
#pragma once

#include <propcheck/pair.hpp>

#include "generators/terms/domain.hpp"

namespace propcheck {

class PairDomains {
 public:
  explicit PairDomains(const Pair& pair);

  /// x, c, r and a configuration whose memory is free from r.
  DomainPointer comp() const;
  /// The same, but with anything in the registers from r on.
  DomainPointer compWithAnyMemory() const;
  /// x and a configuration with the empty memory.
  DomainPointer compile() const;
  /// The same, with many more terms that have no value.
  DomainPointer compileUntyped() const;
  /// x and c.
  DomainPointer code() const;
  /// x, closed. `wild` is the percentage that comes with no promise of a value.
  DomainPointer closedExpressions(std::size_t wild) const;

  /// c, a configuration, and a larger one.
  DomainPointer execution() const;
  /// A configuration with handlers, and larger memories.
  DomainPointer failure() const;
  /// A configuration, a chain of two larger ones, and other values for each component.
  DomainPointer order() const;

  struct Sources;

 private:
  std::shared_ptr<const Sources> sources_;
};

}  // namespace propcheck
