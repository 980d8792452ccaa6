// language/run: two implementations agree on the programs of a language file.
#pragma once

#include "src/external/wire.hpp"
#include "src/harness/check.hpp"

namespace propcheck {

constexpr std::size_t defaultBatch = 256;

struct LanguageSetup {
  /// A file, or the name of a shipped language.
  std::string language;
  std::vector<std::string> without{};
  /// The right answer to everything, in place of `eval`.
  std::optional<std::string> expect{};
  /// The most cases in a file.
  std::size_t batch = defaultBatch;
};

/// The check without its judge: its id, its cases and their text. It warns of each rule that can never be
/// used.
Check languageCases(const LanguageSetup& setup);

Check languageCheck(const LanguageSetup& setup, const std::string& eval, const std::string& run,
                    const Connection& connection);

}  // namespace propcheck
