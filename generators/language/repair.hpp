// Making an edited term valid again, so that a shrinking pass need not know about scopes or types.
#pragma once

#include "src/language/language.hpp"

namespace propcheck::language {

/// A valid program, as like the term as can be: a part that has lost its variable or its type gives way to
/// one of its own children, or to the simplest term that fits. Null if that fails.
Term repaired(const Language& language, Term term);

}  // namespace propcheck::language
