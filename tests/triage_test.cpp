// --failures: each fault once.
#include <set>

#include "language_helpers.hpp"
#include "src/term/edit.hpp"

namespace propcheck {
namespace {

constexpr std::string_view languageOfSums = R"(
start Expr
Lit (n: Int) : Expr
Neg (x: Expr) : Expr
Arith (x: Expr) (op: "+" | "-" | "*") (y: Expr) : Expr
)";

std::size_t uses(Term term, const std::string& text) {
  const std::string all = show(term);
  std::size_t found = 0;
  for (auto at = all.find(text); at != std::string::npos; at = all.find(text, at + 1)) ++found;
  return found;
}

using Reports = std::multiset<std::string>;

Reports reportsOf(const std::function<bool(Term)>& fails, Plan plan = {.cases = 1'500, .failures = 5}) {
  const Result result = runCheck(failingOn(programsIn(languageOfSums), fails), plan);
  Reports reports;
  for (const Counterexample& found : result.counterexamples) reports.insert(show(principalOf(result, found)));
  return reports;
}

TEST(Failures, AFaultThatShrinksIntoAnotherIsNotLost) {
  const auto fails = [](Term x) { return uses(x, "*") >= 3 || show(x) == "Neg (Lit 0)"; };
  EXPECT_EQ(reportsOf(fails),
            (Reports{"Neg (Lit 0)", R"(Arith (Lit 0) "*" (Arith (Lit 0) "*" (Arith (Lit 0) "*" (Lit 0))))"}));
}

TEST(Failures, TwoOperatorsAndALiteralAreThreeFaults) {
  const auto fails = [](Term x) {
    bool large = false;
    forEachSubterm(x, [&](Term part) { large |= part.children() == 0 && part.value() > 1000; });
    return large || uses(x, "+") + uses(x, "*") > 0;
  };
  EXPECT_EQ(reportsOf(fails),
            (Reports{"Lit 1001", R"(Arith (Lit 0) "+" (Lit 0))", R"(Arith (Lit 0) "*" (Lit 0))"}));
}

TEST(Failures, OneFaultInManyFormsIsOne) {
  EXPECT_EQ(reportsOf([](Term x) { return uses(x, "Lit") >= 4; }).size(), 1U);
  EXPECT_EQ(reportsOf([](Term x) { return uses(x, "Neg (Arith") > 0; }).size(), 1U);
  for (const char* mutant : {"exceptions/body-reuses-register", "exceptions/unmark-to-outermost"}) {
    const Result result = runCheck(mutated(mutant, "spec3"), {.failures = 5});
    EXPECT_EQ(result.counterexamples.size(), 1U) << asText(result);
    EXPECT_EQ(result.tally.cases, defaultCases);
  }
}

TEST(Failures, AFaultThatEveryOperatorShowsIsOne) {
  EXPECT_EQ(reportsOf([](Term x) { return uses(x, "Arith") > 0; }).size(), 1U);
}

TEST(Failures, TheFirstStaysAndThreadsChangeNothing) {
  const Check check = failingOn(programsIn(languageOfSums),
                                [](Term x) { return uses(x, "Neg (Neg") + uses(x, "\"-\"") > 0; });
  const Result two = runCheck(check, {.seed = Seed{4}, .failures = 2});
  ASSERT_EQ(two.counterexamples.size(), 2U);
  EXPECT_LT(two.tally.cases, defaultCases);
  EXPECT_TRUE(contains(explanation(two), explanation(runCheck(check, {.seed = Seed{4}}))));
  EXPECT_EQ(two.counterexamples[1].reproduce, "--check test/fails --seed 4 --failures 2");
  EXPECT_EQ(asText(runCheck(check, {.seed = Seed{4}, .jobs = 5, .failures = 2})), asText(two));
}

}  // namespace
}  // namespace propcheck
