// A run in words, for a report. Each needs the run's calls.
#pragma once

#include "src/evaluator/run.hpp"

namespace propcheck::evaluator {

/// Why it is undefined: the function, its arguments and the line; or the limit that it met.
std::string whyUndefined(const Run& run);

/// The code that a machine starts on, and a line for each of its steps. Either may be empty.
struct Steps {
  std::string code;
  std::string table;
};

/// For a run of the statement's left side.
Steps stepsOf(const Run& run, const core::Statement& statement);

}  // namespace propcheck::evaluator
