// NAME/run: two C++ functions agree.
#include <propcheck/compare.hpp>

#include "generators/learning/learner.hpp"
#include "properties/catalogue.hpp"
#include "properties/differential.hpp"
#include "properties/language_check.hpp"
#include "src/support/text.hpp"
#include "src/term/print.hpp"

namespace propcheck {
namespace {

Check casesOf(const detail::Comparison& comparison) {
  const detail::Programs& programs = comparison.programs;
  if (const auto* grammar = std::get_if<Grammar>(&programs.language)) {
    const DomainPointer domain = termsOf(*grammar, programs.sort);
    return {.id = "",
            .domain = domain,
            .rules = grammar->sort(programs.sort).constructors,
            .learner = [domain](Nodes size) { return learning::learnerOf(domain, size); }};
  }
  const auto language = language::languageFrom(std::get<std::string>(programs.language));
  if (comparison.needsSource) requireTemplates(*language, "a function of source text needs");
  return languageCases(language);
}

/// The reference's latest value on this thread. Only its own == can compare the implementation's with it.
struct Latest {
  detail::Input input;
  detail::Expected expected;
};
thread_local std::optional<Latest> latest;

Answer printed(std::string text) { return {.text = std::move(text), .isPrinted = true}; }

Answer askReference(const detail::Comparison& comparison, detail::Input input, bool twice) {
  try {
    detail::Expected expected = comparison.reference(input);
    Answer answer = printed(expected.printed);
    if (const auto other = twice && expected.differingAgain ? expected.differingAgain(input) : std::nullopt) {
      answer.kind = Answer::Kind::malformed;
      answer.trouble = "gives two answers to one program; the other is " + excerpt(*other, 240);
    }
    latest = {std::move(input), std::move(expected)};
    return answer;
  } catch (const detail::Skip&) {
    return {Answer::Kind::skip};
  } catch (...) {
    return {.kind = Answer::Kind::crash, .trouble = "threw: " + failureOfException().details.at(0).text};
  }
}

Answer askImplementation(const Request& request, Observer& /*observer*/) {
  const std::optional<Latest> taken = std::exchange(latest, {});
  if (!taken) throw std::logic_error("the implementation was asked before the reference");
  const Latest& same = *taken;
  try {
    const std::optional<std::string> other = same.expected.differing(same.input);
    if (!other) return *request.expected;
    return printed(*other == request.expected->text ? *other + ", which == tells apart" : *other);
  } catch (const detail::Skip&) {
    return {.kind = Answer::Kind::malformed, .trouble = "skips the case, which only the reference may"};
  } catch (...) {
    const Verdict failure = failureOfException();
    return {.kind = Answer::Kind::crash, .trouble = "threw an exception", .details = failure.details};
  }
}

}  // namespace

Check checkOf(const detail::Comparison& comparison) {
  Check check = casesOf(comparison);
  check.id = comparison.name + "/run";
  check.source = "compare";
  const auto reference = [comparison, domain = check.domain, program = check.program](const Request& request,
                                                                                      Observer& observer) {
    const Term x = request.program;
    std::string source = !comparison.needsSource ? ""
                         : program               ? program(domain->caseOf(x)).text
                                                 : showTree(x);
    return askReference(comparison, {x, std::move(source)}, observer.explaining);
  };
  return differential(
      check, {oneByOne("the reference", reference), oneByOne("the implementation", askImplementation)});
}

}  // namespace propcheck
