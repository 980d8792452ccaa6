#include "specs/agreement.hpp"

namespace propcheck::specs {
namespace {

/// Warnings do not make an answer wrong. So what looks like a failure is right if it has the expected status,
/// or if only a stage has complained and the expected output is there.
bool agrees(const Answer& expected, const Answer& got) {
  const bool counts =
      got.isValue() || got.status != 0 || (got.kind == Answer::Kind::refusal && !got.text.empty());
  return counts && got.kind != Answer::Kind::malformed && got.sameAs(expected);
}

}  // namespace

Verdict withoutReference(std::shared_ptr<const Answer> expected) {
  return {.outcome = vacuousBy(*expected), .expected = std::move(expected)};
}

Verdict agreement(const std::string& reference, std::shared_ptr<const Answer> expected,
                  const std::string& subject, Answer got) {
  if (agrees(*expected, got)) {
    const bool complained = expected->errorStatus != 0 && !expected->details.empty();
    return {.outcome = complained ? Outcome::threw : expected->outcome, .expected = std::move(expected)};
  }
  Verdict verdict = Verdict::fails({}, symptomOf(got));
  if (got.isValue() || !got.text.empty())
    verdict.details.push_back(
        {"left", describe(subject, got, *expected), excerptOf(subject, got, *expected)});
  verdict.details.push_back(
      {"right", describe(reference, *expected, got), excerptOf(reference, *expected, got)});
  std::ranges::copy(troubleOf(subject, got), std::back_inserter(verdict.details));
  verdict.expected = std::move(expected);
  verdict.got = std::make_shared<const Answer>(std::move(got));
  return verdict;
}

}  // namespace propcheck::specs
