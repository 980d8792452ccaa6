// The statements of files of Haskell equations, as checks.
#pragma once

#include <filesystem>
#include <propcheck/pair.hpp>

#include "src/harness/check.hpp"

namespace propcheck {

struct EquationSetup {
  std::vector<std::string> files;
  /// For each of the files, beside those that it has.
  std::vector<std::string> statements{};
  std::optional<Fuel> fuel{};
};

/// Whether its name ends in .hs or .lhs.
bool isHaskellFile(std::string_view path);

/// Those of the papers' pairs, which are built in.
std::vector<Check> shippedEquationChecks();

/// Throws Error.
std::vector<Check> equationChecks(const EquationSetup& setup);
/// The same for replaying those saved cases. Each notes its file and its `--statement`, which count unless
/// the setup has its own.
std::vector<Check> equationChecks(const EquationSetup& setup,
                                  const std::vector<std::filesystem::path>& saved);
/// The same for a text, in place of the setup's files.
std::vector<Check> equationChecks(std::string_view bytes, const std::string& file,
                                  const EquationSetup& setup);

}  // namespace propcheck
