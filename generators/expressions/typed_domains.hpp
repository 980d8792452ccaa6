// The cases of the statements about `typed` and `stlc`. Only well-typed ones are drawn, and only
// those are admitted when shrinking and enumerating.
#pragma once

#include "generators/terms/domain.hpp"
#include "src/pairs/typed/language.hpp"

namespace propcheck::typed {

/// Cases over the given variables, which are those of `typed::var`.
DomainPointer typedDomain(std::vector<Variable> variables);
DomainPointer stlcDomain(std::vector<Variable> variables);

}  // namespace propcheck::typed
