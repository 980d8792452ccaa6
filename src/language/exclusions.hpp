// What `--without`, and a file's own `without`, leave out.
#pragma once

#include "src/language/rule.hpp"

namespace propcheck::language {

/// Takes `Name`, `Name:text`, a text of any constructor, or several of these between commas. A constructor
/// goes with the last text of one of its fields, and when one is named that it `depends` on. Throws Error if
/// the language has no such thing.
void leaveOut(Declarations& language, const std::string& what);

}  // namespace propcheck::language
