// The statements of a module: its `-- spec` comments, and those that come from the command line.
#pragma once

#include "src/haskell/equations.hpp"

namespace propcheck::haskell {

/// `given` are each `NAME: ...`. Throws Error if one is malformed, if two have one name, or if there is none.
std::vector<Statement> statementsOf(const Equations& equations, const std::vector<std::string>& given);

/// Reads `NAME: ...`. `start` is the place of the text, and what it names must outlive the statement.
Statement readStatement(const std::string& text, Place start, const Equations& equations);

}  // namespace propcheck::haskell
