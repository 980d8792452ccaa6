// The valid programs of a language file, as the cases of a check.
#pragma once

#include "generators/terms/domain.hpp"
#include "src/language/language.hpp"

namespace propcheck::language {

/// The programs, as the variable `x`. Throws Error if none can be found.
DomainPointer programsOf(std::shared_ptr<const Language> language);

}  // namespace propcheck::language
