// A term as the text of a program.
#pragma once

#include <unordered_map>

#include "src/language/language.hpp"

namespace propcheck::language {

/// The first constructor that has no template; null if all have one.
const Rule* ruleWithoutTemplate(const Language& language);

/// For each constructor, the word or operator of its template that the fewest other templates have, and
/// its operators of several characters. A constructor without fields, such as the name of a type, gets all
/// its words.
std::unordered_multimap<Opcode, std::string> keywordsOf(const Language& language);

/// The whole file for one case, or for several `together`. Throws Error if it would pass 64 MiB.
std::string sourceOf(const Language& language, Term file);

}  // namespace propcheck::language
