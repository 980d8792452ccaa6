// Checks of a program in another language.
#pragma once

#include "external/child.hpp"
#include "external/wire.hpp"
#include "properties/catalogue.hpp"

namespace propcheck {

struct Connection {
  Wire wire = Wire::text;
  Child::Timeout timeout{5};
};

/// The pair's statements about its compiler, with the command in the compiler's place.
std::vector<Check> compilerChecks(const Pair& pair, const std::string& command, const Connection& connection);

/// PAIR/run: the command gives what the pair's semantics gives.
Check runCheck(const Pair& pair, const std::string& command, const Connection& connection);

/// grammar/run: two commands agree on the terms of a grammar file.
Check grammarCheck(const std::string& file, const std::string& start, const std::string& evalCommand,
                   const std::string& runCommand, const Connection& connection);

}  // namespace propcheck
