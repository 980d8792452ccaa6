// Saved counterexamples: small text files that outlast the seeds of any one version.
#pragma once

#include <filesystem>

#include "harness/check.hpp"

namespace propcheck {

/// Writes the case into the directory under a name made from its contents, and gives that path.
/// Its program, if it has one, goes beside it.
std::filesystem::path save(const std::filesystem::path& directory, const Check& check, const Sample& sample,
                           const std::string& command);

struct SavedCase {
  std::filesystem::path file;
  const Check* check;
  Sample sample;
};

/// Throws Error for a damaged file, a later version, or a check that is not among `checks`.
SavedCase load(const std::filesystem::path& file, const std::vector<Check>& checks);

/// The path itself or, for a directory, the `.case` files anywhere below it, in order.
std::vector<std::filesystem::path> savedFiles(const std::filesystem::path& path);

}  // namespace propcheck
