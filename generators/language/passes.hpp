// The shrinker's passes for a language file.
#pragma once

#include "generators/shrinking/passes.hpp"
#include "src/language/language.hpp"

namespace propcheck::language {

/// Those of any grammar that apply, and those that know of names and types. What they propose has
/// yet to be `repaired`. The language must outlive them.
std::vector<Pass> passesOf(const Language& language);

}  // namespace propcheck::language
