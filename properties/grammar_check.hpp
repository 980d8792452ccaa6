// grammar/run: two line servers agree on the terms of Haskell data declarations.
#pragma once

#include "src/external/wire.hpp"
#include "src/harness/check.hpp"

namespace propcheck {

struct GrammarSetup {
  std::vector<std::string> files;
  /// By default the first type.
  std::string start{};
  /// Whether later cases are drawn from those that the reference has accepted.
  bool learns = true;
};

Check grammarCheck(const GrammarSetup& setup, const std::string& evalCommand, const std::string& runCommand,
                   const Connection& connection);

}  // namespace propcheck
