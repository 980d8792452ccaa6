// NAME/run: two C++ functions agree.
#include <propcheck/compare.hpp>

#include "generators/learning/learner.hpp"
#include "properties/catalogue.hpp"
#include "properties/language_check.hpp"
#include "src/support/text.hpp"
#include "src/term/edit.hpp"
#include "src/term/print.hpp"

namespace propcheck {
namespace {

Check casesOf(const Grammar& grammar, const std::string& sort) {
  const DomainPointer domain = termsOf(grammar, sort);
  return {.id = "",
          .statement = "",
          .source = "",
          .domain = domain,
          .judge = {},
          .rules = grammar.sort(sort).constructors,
          .learner = [domain](Nodes size) { return learning::learnerOf(domain, size); }};
}

Check casesOf(const detail::Comparison& comparison) {
  const detail::Programs& programs = comparison.programs;
  if (const auto* grammar = std::get_if<Grammar>(&programs.language)) return casesOf(*grammar, programs.sort);
  const auto language = language::languageFrom(std::get<std::string>(programs.language));
  if (comparison.needsSource) requireTemplates(*language, "a function of source text needs");
  return languageCases(language);
}

Verdict agrees(const detail::Comparison& comparison, const detail::Input& input, Observer& observer) {
  detail::Expected expected;
  try {
    expected = comparison.reference(input);
  } catch (const detail::Skip&) {
    return Verdict::vacuous(Outcome::skipped);
  } catch (const std::bad_alloc&) {
    throw;
  } catch (const std::exception& thrown) {
    throw Refuted{{{"fault", "the reference threw: " + excerpt(thrown.what(), 400)}},
                  {Symptom::Kind::crash, true}};
  }
  forEachSubterm(input.term, [&](Term part) { observer.fired.insert(part.op()); });
  observer.answers.count(expected.printed);
  observer.accepted = digestOf(expected.printed);

  std::string left;
  try {
    const std::optional<std::string> other = expected.differing(input);
    if (!other) return Verdict::holds();
    left = "gives " + excerpt(*other, 240);
  } catch (const detail::Skip&) {
    left = "skips the case, which only the reference may";
  }
  return Verdict::fails({{"left", "the implementation " + left},
                         {"right", "the reference gives " + excerpt(expected.printed, 240)}});
}

}  // namespace

Check checkOf(const detail::Comparison& comparison) {
  Check check = casesOf(comparison);
  check.id = comparison.name + "/run";
  check.statement = "run x = eval x";
  check.source = "compare";
  check.judge = [comparison, x = check.domain->principal(), program = check.program](const Case& in,
                                                                                     Observer& observer) {
    const std::string source = !comparison.needsSource ? "" : program ? program(in).text : showTree(in[x]);
    return agrees(comparison, {in[x], source}, observer);
  };
  return check;
}

}  // namespace propcheck
