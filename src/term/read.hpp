// Reading terms in the papers' notation.
#pragma once

#include <propcheck/grammar.hpp>

#include "src/term/lexer.hpp"

namespace propcheck {

/// Limits on anything but code, which only the size of the input bounds.
constexpr std::size_t maxNesting = 100'000;
constexpr Nodes maxNodes = 1'000'000;
/// The largest register or de Bruijn index that can be written.
constexpr Int maxName = 1'000'000;

/// Reads one term, which must be the last thing on its line.
Term readTerm(Lexer& lexer, const Grammar& grammar, std::string_view sort);

}  // namespace propcheck
