// The commands. Each throws Error for bad usage or input.
#pragma once

#include "cli/options.hpp"

namespace propcheck::cli {

enum class Exit : std::uint8_t {
  holds = 0,
  counterexample = 1,
  badUsage = 2,
  inconclusive = 3,
  outputClosed = 141
};

Exit runChecks(const Catalogue& catalogue, const Options& options);
Exit proveStatements(const Catalogue& catalogue, const Options& options);
Exit replayFiles(const Catalogue& catalogue, const Options& options);
Exit listChecks(const Catalogue& catalogue, const Options& options);
Exit huntMutants(const Catalogue& catalogue, const Options& options);
Exit printSamples(const Options& options);
/// eval, compile, run and trace.
Exit runStage(const Catalogue& catalogue, const Options& options);

}  // namespace propcheck::cli
