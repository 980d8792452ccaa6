// The steps of the machine, among all the calls of a run.
#pragma once

#include "src/evaluator/run.hpp"
#include "src/support/step_table.hpp"

namespace propcheck::evaluator {

/// Each part is empty if there is nothing to show.
struct Steps {
  /// What the machine starts on.
  std::string code{};
  /// A line for each step, and few enough for a terminal.
  std::string text{};
  StepTable table{};
};

/// For a run of either side of the statement, which has noted its calls.
Steps stepsOf(const Run& run, const core::Statement& statement);

}  // namespace propcheck::evaluator
