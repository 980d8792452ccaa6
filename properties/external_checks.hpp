// Checks of a program in another language.
#pragma once

#include "external/child.hpp"
#include "external/wire.hpp"
#include "properties/catalogue.hpp"

namespace propcheck {

/// Each case costs a round trip to another process.
constexpr Effort modest{.shrinks = 20'000, .smallerSamples = 2'000, .enumerated = 30'000};

/// A few of the smallest terms, which any working program answers.
std::vector<Term> smallestTerms(const Domain& domain, const std::function<bool(Term)>& suits = {});

/// The pair's statements about its compiler, with the command in the compiler's place.
std::vector<Check> compilerChecks(const Pair& pair, const std::string& command, const Connection& connection);

/// PAIR/run: the command gives what the pair's semantics gives.
Check runCheck(const Pair& pair, const std::string& command, const Connection& connection);

/// grammar/run: two commands agree on the terms of a grammar file.
Check grammarCheck(const std::string& file, const std::string& start, const std::string& evalCommand,
                   const std::string& runCommand, const Connection& connection);

}  // namespace propcheck
