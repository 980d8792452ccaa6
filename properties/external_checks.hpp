// Checks of a line server that stands in for a part of a pair.
#pragma once

#include "properties/catalogue.hpp"
#include "src/external/wire.hpp"

namespace propcheck {

/// The pair's statements about its compiler, with the command in the compiler's place.
std::vector<Check> compilerChecks(const Pair& pair, const std::string& command, const Connection& connection);

/// PAIR/run: the command gives what the pair's semantics gives.
Check runCheck(const Pair& pair, const std::string& command, const Connection& connection);

}  // namespace propcheck
