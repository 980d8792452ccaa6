#include "src/report/report.hpp"

namespace propcheck {

std::size_t Report::count(Status status) const {
  return static_cast<std::size_t>(std::ranges::count(results, status, &Result::status));
}

Term principalOf(const Result& failed, const Counterexample& found) {
  return found.sample[failed.check.domain->principal()];
}

std::vector<const Result*> Hunt::kills() const {
  std::vector<const Result*> failed;
  for (const Result& result : results) {
    if (result.status == Status::failed) failed.push_back(&result);
  }
  return failed;
}

const Result* Hunt::best() const {
  const auto failed = kills();
  const auto smallest = std::ranges::min_element(failed, {}, [](const Result* result) {
    return std::pair(!result->check.domain->hasExpression, principalOf(*result).nodes());
  });
  return smallest == failed.end() ? nullptr : *smallest;
}

}  // namespace propcheck
