#include "properties/language_check.hpp"

#include <spdlog/spdlog.h>

#include "generators/language/domain.hpp"
#include "properties/differential.hpp"
#include "src/external/command.hpp"
#include "src/external/line_server.hpp"
#include "src/language/names.hpp"
#include "src/language/source.hpp"
#include "src/support/text.hpp"
#include "src/term/edit.hpp"

namespace propcheck {
namespace {

using language::Language;

constexpr Effort inBatches{.shrinks = 30'000, .smallerSamples = 2'000, .enumerated = 6'000, .runs = 2'500};

/// A side that takes no file is asked about one case at a time, so that it can be compared with one that
/// does.
Implementation caseByCase(Implementation side, const std::shared_ptr<const Language>& language,
                          const std::function<std::string(Term)>& lineOf) {
  side.ask = oneByOne("", [side, language, lineOf](const Request& request, Observer& observer) {
               if (!language->isBoth(request.program)) return side.answerTo(request, observer);
               std::vector<std::string> outputs;
               for (const Term each : language->casesOf(request.program)) {
                 Answer answer = side.answerTo({each, lineOf ? lineOf(each) : ""}, observer);
                 if (!answer.isValue()) return answer;
                 outputs.push_back(std::move(answer.text));
               }
               return Answer{.text = std::string(trim(join(outputs, "\n")))};
             }).ask;
  return side;
}

/// A command such as `cc {} && echo ok` answers once for a file, however many cases it has. Only a reference
/// that saw the same file could say what it should print, so here an output that does not add up passes.
Implementation linedUp(Implementation onFiles, const std::shared_ptr<const Language>& language) {
  onFiles.ask = [ask = onFiles.ask, language](auto requests, Observer& observer, const TakeAnswers& take) {
    ask(requests, observer, [&](std::span<Answer> answers) {
      const Request& request = requests.front();
      requests = requests.subspan(answers.size());
      if (Answer& whole = answers[0];
          language->isBoth(request.program) && whole.isValue() && whole.status == 0) {
        const auto outputs = outputsOfCases(*language, whole.text, language->casesOf(request.program).size());
        if (!outputs.empty()) whole.text = trim(join(outputs, "\n"));
        if (outputs.empty() && request.expected) whole.text = request.expected->text;
      }
      return take(answers);
    });
  };
  return onFiles;
}

/// The likeliest cause is a constructor that no accepted program had. Of several, the outer ones only make a
/// place for the inner.
std::string pastRefusal(const Language& language, const LanguageSetup& setup, Term refused,
                        const RuleSet& accepted) {
  std::vector<const language::Rule*> rules;
  forEachSubterm(refused, [&](Term part) {
    if (!language.isBoth(part) && !language.ruleOf(part).isOfList)
      rules.insert(rules.begin(), &language.ruleOf(part));
  });
  std::ranges::stable_sort(rules, {}, [&](const language::Rule* rule) {
    const auto& ofItsSort = language[rule->sort].rules;
    return std::pair(accepted.contains(*rule->constructor), !ofItsSort.empty() && ofItsSort.front() == rule);
  });
  for (const language::Rule* rule : rules) {
    std::vector<std::string> without = setup.without;
    without.push_back(rule->name);
    try {
      language::loadLanguage(setup.language, without);
      return "--run refuses this program; --without " + printable(rule->name) + " gets past it";
    } catch (const Error&) {
      continue;  // No program is left without that one.
    }
  }
  return "--run refuses this program; no --without gets past it, so narrow a field in the language file";
}

}  // namespace

Check languageCases(const std::shared_ptr<const Language>& language) {
  Check check{.id = "language/run",
              .source = printable(language->declarations().file),
              .domain = programsOf(language)};
  for (const language::Rule& rule : language->declarations().rules) {
    if (rule.isDead) {
      spdlog::warn("{} can never be used: no program has a place for it, or nothing fits one of its fields",
                   printable(located(language->declarations().file, rule.at, rule.name)));
    }
    if ((rule.usable || rule.isDead) && !rule.isOfList) check.rules.push_back(rule.constructor);
  }
  check.keywords = keywordsOf(*language);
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
  std::function<std::string(Term)> lineOf;
  if (!takesFile(run) || !(setup.expect || takesFile(eval))) {
    lineOf = [language, wire = connection.wire](Term x) {
      return wire == Wire::source ? jsonString(sourceFile(*language, x).text) : encode(wire, x);
    };
  }
  const auto implementationOf = [&](const Program& program) {
    return takesFile(program.command) ? commandOnFiles(program, language) : lineServer(program);
  };
  Sides sides{setup.expect ? oneByOne("--expect",
                                      [text = *setup.expect](auto&, auto&) { return Answer{.text = text}; })
                           : implementationOf({"--eval", Side::reference, eval, connection}),
              implementationOf({"--run", Side::subject, run, connection}), lineOf};
  if (onFiles && !(takesFile(eval) && takesFile(run))) {
    for (Implementation* side : {&sides.reference, &sides.subject})
      *side = side->kind == Implementation::Kind::onFiles ? linedUp(*side, language)
                                                          : caseByCase(*side, language, lineOf);
  }

  Check check =
      differential(languageCases(language), std::move(sides),
                   !onFiles              ? connection.batch
                   : language->batches() ? std::min(connection.batch, language->declarations().batch)
                                         : 1);
  if (setup.expect) check.statement = "run x = '" + excerpt(*setup.expect, 60) + "'";
  check.sameAnswer = setup.expect ? SameAnswer::intended : SameAnswer::inconclusive;
  check.pastRefusal = [language, setup, x = check.domain->principal()](const Case& in,
                                                                       const RuleSet& accepted) {
    return pastRefusal(*language, setup, in[x], accepted);
  };
  check.judge = [judge = check.judge, language, x = check.domain->principal()](const Case& in,
                                                                               Observer& observer) {
    Verdict verdict = judge(in, observer);
    if (verdict.failed && language->isBoth(in[x]))
      verdict.details.push_back(
          {"company", fmt::format("it takes these {} cases in one file", language->casesOf(in[x]).size())});
    return verdict;
  };
  if (onFiles) {
    check.batching.inOneFile = [language](std::span<const Term> cases) {
      return renamed(*language, language->together(cases));
    };
    check.effort = check.casesPerFile() >= 16 ? inBatches : fileByFile;
  }
  return check;
}

}  // namespace propcheck
