#include <atomic>
#include <propcheck/pairs.hpp>

#include "helpers.hpp"
#include "src/machine/variables.hpp"
#include "src/term/edit.hpp"

namespace propcheck {
namespace {

/// arith's cases, under another statement.
Check judgedBy(std::function<Verdict(Term)> statement) {
  Check check = checkNamed("arith/spec1");
  check.judge = [statement = std::move(statement)](const Case& in, Observer&) {
    return statement(in[var::x]);
  };
  return check;
}

Verdict failsIf(bool condition) { return condition ? Verdict::fails() : Verdict::holds(); }

TEST(Catalogue, EveryRuleFiresAndFewCasesAreVacuous) {
  for (const Check& check : catalogue().checks) {
    const Result result = runCheck(check, {.seed = Seed{7}, .jobs = 2});
    const bool specification = check.name().starts_with("spec") || check.name().starts_with("comp");
    EXPECT_EQ(result.status, Status::passed) << asText(result);
    EXPECT_EQ(result.tally.cases, defaultCases) << check.id;
    EXPECT_LT(result.tally.vacuous(), defaultCases / (specification ? 5 : 2)) << check.id;
    EXPECT_EQ(result.rulesNeverFired(), std::vector<std::string>()) << check.id;
  }
}

TEST(Catalogue, TheThrowingHalfOfSpecification4IsChecked) {
  const Tally tally = runCheck(checkNamed("exceptions/spec4")).tally;
  EXPECT_GT(tally.outcomes[static_cast<std::size_t>(Outcome::threw)], defaultCases / 5);
}

TEST(Coverage, NamesTheRulesThatNeverFired) {
  const Result result = runCheck(checkNamed("exceptions/spec4"), {.size = 1});
  EXPECT_EQ(result.rulesNeverFired(), (std::vector<std::string>{"STORE", "ADD", "MARK", "UNMARK"}));
}

TEST(Search, DoesNotDependOnTheThreads) {
  // The first fault is rare, so that it falls well into the run.
  const Check rare =
      judgedBy([](Term x) { return failsIf(x.nodes() == 7 && x[0].is(arith::Val) && x[0].value() == -1); });
  for (const Check& check :
       {rare, mutated("exceptions/cannot-throw-looks-left", "spec3"), checkNamed("lambda/spec5")}) {
    for (Plan plan : {Plan{.seed = Seed{3}}, Plan{.exhaustive = 7}}) {
      const std::string alone = asText(runCheck(check, plan));
      for (const unsigned jobs : {2U, 7U}) {
        plan.jobs = jobs;
        EXPECT_EQ(asText(runCheck(check, plan)), alone);
      }
    }
  }
}

TEST(Search, ShardsAddUpToTheWhole) {
  const Check check = checkNamed("exceptions/spec3");
  for (Plan plan : {Plan{.cases = 1001}, Plan{.exhaustive = 5}}) {
    const Tally whole = runCheck(check, plan).tally;
    Tally sum;
    for (std::uint64_t part = 1; part <= 3; ++part) {
      plan.shard = {part, 3};
      sum.add(runCheck(check, plan).tally);
    }
    EXPECT_EQ(sum.cases, whole.cases);
    EXPECT_EQ(sum.nodes, whole.nodes);
    EXPECT_EQ(sum.sizes, whole.sizes);
    EXPECT_EQ(sum.outcomes, whole.outcomes);
  }
}

TEST(Search, NeverPassesWithoutHavingChecked) {
  const Check mostlyVacuous =
      judgedBy([](Term x) { return x.nodes() > 3 ? Verdict::vacuous(Outcome::stuck) : Verdict::holds(); });
  EXPECT_EQ(runCheck(mostlyVacuous).status, Status::inconclusive);
  EXPECT_EQ(runCheck(checkNamed("arith/spec1"), {.cases = 1, .shard = {2, 2}}).status, Status::inconclusive);
  EXPECT_EQ(runCheck(checkNamed("arith/spec1"), {.time = Seconds(0.05), .exhaustive = 31}).status,
            Status::inconclusive);

  Pair broken = builtinPair("arith");
  broken.step = [](Code, Conf&) -> Next { stuck("always"); };
  for (const Check& check : checksOf(broken)) {
    if (!check.rules.empty()) {
      EXPECT_NE(runCheck(check, {.cases = 200}).status, Status::passed) << check.id;
    }
  }
}

TEST(Search, AFailureBeyondTheDefaultBudgetIsWithinItsCommand) {
  const auto count = std::make_shared<std::atomic<int>>();
  const Result result =
      runCheck(judgedBy([count](Term) { return failsIf(++*count >= 12'000); }), {.cases = 50'000});
  EXPECT_EQ(counterexampleOf(result).reproduce, "--check arith/spec1 --seed 0 --cases 12000");
}

TEST(Minimise, ShrinksEveryVariableAndKeepsThePremise) {
  for (std::uint64_t seed = 0; seed < 5; ++seed) {
    const Result result = runCheck(mutated("exceptions/unmark-to-outermost", "spec3"), {.seed = Seed{seed}});
    std::string values;
    for (const Variable& variable : result.check.domain->variables)
      values += show(counterexampleOf(result).sample[variable]) + "; ";
    EXPECT_EQ(values, "Catch (Val 0) (Val 0); HALT; 0; Handler HALT 0; Empty; 0; Dense; ");
    EXPECT_FALSE(
        isVacuous(explain(checkNamed("exceptions/spec3"), counterexampleOf(result).sample.view()).outcome));
  }
}

TEST(Minimise, SaysGlobalOnlyWhenAllSmallerTermsWereTried) {
  const auto certificate = [](Nodes threshold) {
    const Result result = runCheck(judgedBy([threshold](Term x) { return failsIf(x.nodes() >= threshold); }));
    EXPECT_EQ(principalOf(result).nodes(), threshold);
    return counterexampleOf(result).certificate.value_or(Certificate());
  };
  EXPECT_TRUE(certificate(7).global);
  EXPECT_EQ(certificate(7).tried, 3U + 9U + 54U);
  EXPECT_FALSE(certificate(17).global);
}

TEST(Minimise, ChangesEqualPartsTogether) {
  const Check twins =
      judgedBy([](Term x) { return failsIf(x.nodes() >= 19 && x[0] == x[1] && x[0][0] != x[0][1]); });
  const Result result = runCheck(twins);
  EXPECT_EQ(principalOf(result).nodes(), 19U);

  const Check opposite = judgedBy(
      [](Term x) { return failsIf(x.nodes() == 3 && x[0].value() > 1000 && x[1].value() == -x[0].value()); });
  EXPECT_EQ(show(principalOf(runCheck(opposite, {.cases = 100'000}))), "Add (Val 1001) (Val (-1001))");
}

TEST(Minimise, RemovesBindersFromClosedPrograms) {
  for (std::uint64_t seed = 0; seed < 3; ++seed) {
    const Result result =
        runCheck(mutated("lambda/closure-keeps-four-variables", "compile"), {.seed = Seed{seed}});
    // Five variables are bound, each by an App, an Abs and an argument, and then captured.
    EXPECT_EQ(principalOf(result).nodes(), 17U) << show(principalOf(result));
  }
}

TEST(Engine, AnExceptionIsACounterexample) {
  const Result result = runCheck(judgedBy([](Term x) { return failsIf(x.nodes() > 3 && x[0][0].is(HALT)); }));
  EXPECT_EQ(show(principalOf(result)), "Add (Val 0) (Add (Val 0) (Val 0))");
  EXPECT_TRUE(contains(asText(result), "threw      Val has no such child"));
}

TEST(Engine, AFailureThatDoesNotRepeatIsFlaky) {
  const auto count = std::make_shared<std::atomic<int>>();
  const Result result = runCheck(judgedBy([count](Term) { return failsIf(++*count == 20); }));
  EXPECT_EQ(result.status, Status::failed);
  EXPECT_TRUE(counterexampleOf(result).isFlaky());
}

}  // namespace
}  // namespace propcheck
