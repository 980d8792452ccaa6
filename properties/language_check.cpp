#include "properties/language_check.hpp"

#include <spdlog/spdlog.h>

#include "generators/language/domain.hpp"
#include "properties/external_checks.hpp"
#include "specs/agreement.hpp"
#include "src/external/command.hpp"
#include "src/language/source.hpp"
#include "src/support/text.hpp"

namespace propcheck {
namespace {

using language::Language;

constexpr Effort inBatches{.shrinks = 30'000, .smallerSamples = 2'000, .enumerated = 6'000, .runs = 2'500};

}  // namespace

Check languageCases(const std::shared_ptr<const Language>& language) {
  Check check{.id = "language/run",
              .statement = "run x = eval x",
              .source = printable(language->declarations().file),
              .domain = programsOf(language),
              .judge = {}};
  for (const language::Rule& rule : language->declarations().rules) {
    if (rule.isDead) {
      spdlog::warn("{} can never be used: no program has a place for it, or nothing fits one of its fields",
                   printable(located(language->declarations().file, rule.at, rule.name)));
    }
    if (rule.usable || rule.isDead) check.rules.push_back(rule.constructor);
  }
  if (ruleWithoutTemplate(*language) == nullptr)
    check.program = [language, x = check.domain->principal()](const Case& in) {
      return sourceFile(*language, in[x]);
    };
  return check;
}

void requireTemplates(const Language& language, const std::string& need) {
  if (const language::Rule* rule = ruleWithoutTemplate(language)) {
    throw Error(
        located(language.declarations().file, rule->at, rule->name + " has no template, which " + need));
  }
}

Check languageCases(const LanguageSetup& setup) {
  return languageCases(language::loadLanguage(setup.language, setup.without));
}

Check languageCheck(const LanguageSetup& setup, const std::string& eval, const std::string& run,
                    const Connection& connection) {
  const auto language = language::loadLanguage(setup.language, setup.without);
  const bool onFiles = takesFile(eval) || takesFile(run);
  if (onFiles || connection.wire == Wire::source)
    requireTemplates(*language, "a command with {} and --wire source need");
  Check check = languageCases(language);

  const ArenaScope scope;
  const std::vector<Term> probes = smallestTerms(*check.domain);
  const auto agreement = std::make_shared<const specs::Agreement>(
      specs::Agreement{language, check.domain->principal(),
                       setup.expect ? expecting(*setup.expect, language)
                                    : implementationOf(Side::reference, eval, connection, language, probes),
                       implementationOf(Side::tested, run, connection, language, probes), setup.expect});
  if (setup.expect) check.statement = "run x = '" + excerpt(*setup.expect, 60) + "'";
  check.judge = std::bind_front(&specs::Agreement::judge, agreement);
  check.judgeBatch = std::bind_front(&specs::Agreement::judgeBatch, agreement);
  check.outside = true;
  check.needsVariety = !setup.expect;
  check.batch = onFiles && language->batches() ? connection.batch : 1;
  check.effort = !onFiles ? modest : check.batch >= 16 ? inBatches : oneByOne;
  if (!onFiles) {
    sendAhead(check, connection, agreement->eval.server, agreement->run.server,
              [language, wire = connection.wire, x = agreement->x](const Case& in, auto& lines) {
                lines.push_back(requestFor(*language, wire, in[x]));
              });
  }
  return check;
}

}  // namespace propcheck
