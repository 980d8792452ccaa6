// language/run: two implementations agree on the programs of a language file.
#pragma once

#include "src/external/wire.hpp"
#include "src/harness/check.hpp"
#include "src/language/language.hpp"

namespace propcheck {

struct LanguageSetup {
  /// A file, or the name of a shipped language.
  std::string language;
  std::vector<std::string> without{};
  /// The right answer to everything, in place of `eval`.
  std::optional<std::string> expect{};
};

/// The check without its judge: its id, its cases and their text. It warns of each rule that can never be
/// used.
Check languageCases(const std::shared_ptr<const language::Language>& language);
Check languageCases(const LanguageSetup& setup);

/// Throws Error, which ends with `need`, if a constructor has none.
void requireTemplates(const language::Language& language, const std::string& need);

Check languageCheck(const LanguageSetup& setup, const std::string& eval, const std::string& run,
                    const Connection& connection);

}  // namespace propcheck
