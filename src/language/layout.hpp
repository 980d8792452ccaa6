// What the text of a constructor says about its part in a program. These are guesses, which only steer the
// generator: a wrong one changes how likely a program is, never whether it is valid.
#pragma once

#include "src/language/rule.hpp"

namespace propcheck::language {

/// How many brackets and blocks are open around the child.
std::size_t nestingOf(const Rule& rule, std::size_t child);

/// Whether the child stands where a further statement or item would. The nesting must be known.
bool startsStatement(const Rule& rule, std::size_t child);

/// Whether the rule has one field, a child in the same scope, and writes nothing else.
bool isOnlyItsChild(const Rule& rule);
/// Whether it writes nothing of its own but blanks and separators.
bool addsNoWord(const Rule& rule);

/// Whether a rule with a `rest` makes a sequence of statements, and not of arguments. `items` are the rules
/// for its first child.
bool joinsStatements(const Rule& rule, std::span<const Rule* const> items);

bool seemsToPrint(const Rule& rule);
bool seemsToAssign(const Rule& rule);
bool seemsToJump(const Rule& rule);

}  // namespace propcheck::language
