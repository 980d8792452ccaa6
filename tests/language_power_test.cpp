// The generator of language files, against the one that was written for the papers' lambda language.
#include <propcheck/pairs.hpp>

#include "generators/contexts/pair_domains.hpp"
#include "language_helpers.hpp"

namespace propcheck {
namespace {

constexpr std::uint64_t seeds = 15;

/// The median number of cases until a whole program runs to another result than its meaning.
std::uint64_t casesToKill(const Pair& pair, const DomainPointer& domain) {
  const Check check = failingOn(domain, [&](Term term) {
    const Expr x(read(pair.grammar, show(term)));
    const Stages stages = stagesOf(pair);
    const std::string meaning = stages.eval(x, {.fuel = 10'000, .variables = {}});
    const bool hasMeaning = !meaning.starts_with("stuck") && meaning != "out of fuel";
    return hasMeaning && stages.run(x, {.fuel = 200'000, .variables = {}}) != meaning;
  });
  std::vector<std::uint64_t> counts;
  for (std::uint64_t seed = 1; seed <= seeds; ++seed) {
    const SearchResult found = search(check, {.seed = Seed{seed}, .jobs = 2});
    if (!found.failure && counts.empty()) return 0;
    counts.push_back(found.tally.cases);
  }
  std::ranges::sort(counts);
  return counts[seeds / 2];
}

TEST(LanguagePower, KillsTheLambdaMutantsWithinTenTimesTheCases) {
  const DomainPointer fromFile = language::programsOf(language::loadLanguage(exampleLanguage("lambda")));
  const DomainPointer builtin = PairDomains(builtinPair("lambda")).closedExpressions(4);
  std::size_t shown = 0;
  for (const Mutant& mutant : catalogue().mutants) {
    if (mutant.subject() != "lambda") continue;
    const std::uint64_t needed = casesToKill(mutant.pair(), builtin);
    if (needed == 0) continue;
    ++shown;
    const std::uint64_t taken = casesToKill(mutant.pair(), fromFile);
    std::cout << mutant.name << ": " << taken << " cases, against " << needed << "\n";
    EXPECT_GT(taken, 0U) << mutant.name;
    EXPECT_LE(taken, 10 * needed) << mutant.name;
  }
  EXPECT_EQ(shown, 10U);
}

}  // namespace
}  // namespace propcheck
