// Configurations and runs in the notation of the paper's tables.
#pragma once

#include <string>
#include <vector>

#include "src/machine/exec.hpp"
#include "src/machine/layout.hpp"
#include "src/support/step_table.hpp"

namespace propcheck {

/// Lines with the cells in columns.
std::string formatTable(const std::vector<Row>& rows);

/// How much of a run a table shows: its first and last steps, and the first registers that it uses.
struct TraceLimits {
  std::size_t firstSteps;
  std::size_t lastSteps;
  std::size_t registers;
  std::size_t cellWidth;
  std::size_t lineWidth = 0;
};

/// A table like those of sections 3.4, 4.4 and 5.5: the configuration after each instruction.
StepTable stepsOf(const LaidOutPair& pair, Next start, const Conf& s, Fuel fuel, TraceLimits limits);
/// The same as text.
std::string traceTable(const LaidOutPair& pair, Next start, const Conf& s, Fuel fuel, TraceLimits limits);

/// "{0: VAL 2, 1: HAN Outermost}"
std::string describe(const Mem& m);
/// "a = 3, m = {0: 2}"
std::string describe(const LaidOutPair& pair, const Conf& s);
/// "halted with a = 3, m = {0: 2}"
std::string describe(const LaidOutPair& pair, const Run& run);

}  // namespace propcheck
