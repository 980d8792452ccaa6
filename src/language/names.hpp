// The names in a term of a language. A `Var` means the nearest binder above it that has its name.
#pragma once

#include "src/language/language.hpp"

namespace propcheck::language {

/// The same well-scoped term with its binders numbered from 1. A `Bind` that hid another still does, and
/// every other binder has a name of its own.
Term renamed(const Language& language, Term term);

/// Whether no other binder has the name of a `New`, and no constructor binds a name twice.
bool wellNamed(const Language& language, Term term);

/// How many binders repeat an earlier one's name. In a `renamed` term, they are those that hide.
std::size_t repeatedNames(const Language& language, Term term);

}  // namespace propcheck::language
