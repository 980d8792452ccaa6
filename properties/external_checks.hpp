// Checks of a program in another language.
#pragma once

#include "properties/catalogue.hpp"
#include "src/external/wire.hpp"
#include "src/external/worker.hpp"

namespace propcheck {

/// Each case costs a round trip to another process.
constexpr Effort modest{.shrinks = 20'000, .smallerSamples = 2'000, .enumerated = 30'000};

/// A few of the smallest terms, which any working program answers.
std::vector<Term> smallestTerms(const Domain& domain, const std::function<bool(Term)>& suits = {});

/// Requests for the smallest terms, leaving out those that get an empty one.
std::vector<std::string> probes(const Domain& domain, const std::function<std::string(Term)>& request);

std::shared_ptr<Worker> startWorker(const char* option, Side side, const std::string& command,
                                    const Connection& connection, std::vector<std::string> probes);

/// Adds a case's requests to the list.
using Requests = std::function<void(const Case&, std::vector<std::string>&)>;

/// Has the check send its requests ahead: to `eval`, if that is not null, and to `run` all that it accepts.
void sendAhead(Check& check, const Connection& connection, std::shared_ptr<Worker> eval,
               std::shared_ptr<Worker> run, Requests requestsOf);

/// Compares the answer of --run with the expected one.
Verdict agreement(const Reply& run, std::string_view expected, const std::string& expectedFrom,
                  Outcome outcome);

/// The pair's statements about its compiler, with the command in the compiler's place.
std::vector<Check> compilerChecks(const Pair& pair, const std::string& command, const Connection& connection);

/// PAIR/run: the command gives what the pair's semantics gives.
Check runCheck(const Pair& pair, const std::string& command, const Connection& connection);

}  // namespace propcheck
