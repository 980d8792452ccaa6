// From the text of a language file to its declarations.
#pragma once

#include "src/language/rule.hpp"

namespace propcheck::language {

/// `file` names the text in errors. Throws Error, with the line, the column and the cause.
Declarations parse(std::string_view bytes, const std::string& file);

}  // namespace propcheck::language
