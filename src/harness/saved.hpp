// Saved counterexamples: small text files that outlast the seeds of any one version.
#pragma once

#include <filesystem>

#include "src/harness/confirm.hpp"

namespace propcheck {

/// Writes the cases into the directory under a name made from its contents, and gives that path.
/// The program of the last, if it has one, goes beside it.
std::filesystem::path save(const std::filesystem::path& directory, const Check& check, const Sequence& cases,
                           const std::string& command);

struct SavedCase {
  std::filesystem::path file;
  const Check* check;
  /// The last one failed, after the others in the same processes.
  Sequence cases;
  /// The command in its comment, if that is still there.
  std::string foundBy;

  /// A warning if it was found with a user's program, and built-in code is about to stand in for that.
  std::vector<Detail> standIns(bool catalogueIsBuiltin) const;
};

/// Throws Error for a damaged file, a later version, or a check that is not among `checks`.
SavedCase load(const std::filesystem::path& file, const std::vector<Check>& checks);

/// The texts of its comments `-- LABEL: TEXT`.
std::vector<std::string> notesIn(std::string_view savedText, std::string_view label);

/// The path itself or, for a directory, the `.case` files anywhere below it, in order.
std::vector<std::filesystem::path> savedFiles(const std::filesystem::path& path);

}  // namespace propcheck
