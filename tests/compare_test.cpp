// A user's own functions, and generators for their own properties.
#include <csignal>
#include <propcheck/compare.hpp>
#include <propcheck/generators.hpp>
#include <propcheck/gtest.hpp>
#include <propcheck/pairs.hpp>

#include "helpers.hpp"
#include "src/external/isolate.hpp"
#include "src/term/edit.hpp"

namespace propcheck {
namespace {

using arith::Add, arith::Val, lambda::Abs, lambda::App, lambda::Var;

constexpr auto sums = R"lang(
start Expr
Num (n: Int 0..9)         : Expr "$n"
Sum (x: Expr) (y: Expr)   : Expr "$x+$y"
)lang";

int digitSum(const std::string& source) {
  int sum = 0;
  for (const char letter : source) sum += letter == '+' ? 0 : letter - '0';
  return sum;
}

Int literalSum(Term x) { return x.children() == 0 ? x.value() : plus(literalSum(x[0]), literalSum(x[1])); }

Grammar additions() { return Grammar().add("Expr", {Val, Add}); }

std::string reportOf(const detail::Comparison& comparison) {
  return asText(runCheck(checkOf(comparison), {.cases = 500}));
}

PROPCHECK_TESTS(compare("text-against-term", sums, digitSum, literalSum));

TEST(Compare, ShrinksAFaultToItsSource) {
  const auto lastDigitOnly = [](std::string_view source) { return source.back() - '0'; };
  const std::string report = reportOf(compare("mine", sums, digitSum, lastDigitOnly));
  for (const char* part : {"FAILED mine/run", "global: 3 nodes", "source     1+0\n",
                           "the implementation gives 0\n", "the reference gives 1\n"})
    EXPECT_TRUE(contains(report, part));
}

TEST(Compare, TakesAnyLanguageAndAnyAnswer) {
  const auto size = [](const std::string& source) { return std::vector{source.size()}; };
  const auto shown = [](Expr x) { return std::vector{show(x).size()}; };
  EXPECT_TRUE(reportOf(compare("shipped", "javascript", size, size)).starts_with("ok"));
  EXPECT_TRUE(
      reportOf(compare("file", PROPCHECK_EXAMPLES "/languages/lambda.lang", shown, shown)).starts_with("ok"));
  EXPECT_TRUE(reportOf(compare("code", {arith::pair().grammar, "Code"}, size, shown)).starts_with("ok"));

  const auto root = [](Term x) { return std::sqrt(static_cast<double>(literalSum(x))); };
  EXPECT_TRUE(reportOf(compare("nan", additions(), root, root)).starts_with("ok"));
  const auto name = [](Term x) { return x.is(Val) ? "Val" : "Add"; };
  const auto copy = [held = std::string()](Term x) mutable { return (held = x.constructor().name).c_str(); };
  EXPECT_TRUE(reportOf(compare("texts", additions(), name, copy)).starts_with("ok"));
}

TEST(Compare, NeverPassesOnNothing) {
  const auto skips = [](Term) -> Int { skip(); };
  EXPECT_TRUE(reportOf(compare("mine", additions(), skips, literalSum)).starts_with("INCONCLUSIVE"));
  EXPECT_TRUE(
      contains(reportOf(compare("mine", additions(), literalSum, skips)), "which only the reference may"));
  const auto throws = [](Term) -> Int { throw std::runtime_error("no"); };
  EXPECT_TRUE(
      contains(reportOf(compare("mine", additions(), throws, literalSum)), "the reference threw: no"));
  const auto one = [](Term) { return 1; };
  EXPECT_TRUE(contains(reportOf(compare("mine", additions(), one, one)), "every answer was the same"));
}

TEST(Compare, ShowsTheLinesThatDiffer) {
  const auto listing = [](Term x) { return "a\\n\nb\n" + std::to_string(literalSum(x)) + "\nc"; };
  const auto wrong = [](Term x) { return "a\\n\nb\n" + std::to_string(plus(literalSum(x), 1)) + "\nc"; };
  EXPECT_TRUE(contains(reportOf(compare("mine", additions(), listing, wrong)),
                       "the implementation gives 4 lines, of which these differ:\n             line 3: 1\n"));
}

TEST(Compare, EqualAnswersMayBePrintedDifferently) {
  struct Boxed {
    std::shared_ptr<Int> n;
    std::uint64_t serial;
    bool operator==(const Boxed& other) const { return *n == *other.n; }
  };
  const auto boxed = [serial = std::uint64_t{0}](Term x) mutable {
    return Boxed{std::make_shared<Int>(literalSum(x)), ++serial};
  };
  const auto wrong = [](Term x) { return Boxed{std::make_shared<Int>(x.is(Add) ? 1 : x.value()), 0}; };
  EXPECT_TRUE(reportOf(compare("mine", additions(), boxed, boxed)).starts_with("ok"));
  EXPECT_TRUE(contains(reportOf(compare("mine", additions(), boxed, wrong)), "x = Add (Val 0) (Val 0)\n"));
}

TEST(Compare, RefusesWhatItCannotCheck) {
  const auto refusal = [](const char* name, const char* language) {
    return errorOf([&] { Suite{compare(name, language, digitSum, digitSum)}.ids(); });
  };
  EXPECT_TRUE(contains(refusal("mine", "javascrip"), "did you mean javascript?"));
  EXPECT_TRUE(contains(refusal("mine", "start Expr\nNum (n: Int) : Expr"), "Num has no template"));
  EXPECT_TRUE(contains(refusal("mine", "start Expr\nNum (n: Int : Expr"), "the language:2:"));
  EXPECT_TRUE(contains(refusal("my/own", sums), "is no name for a subject"));
}

TEST(Compare, LearnsAndShrinksInOtherProcesses) {
  const auto ascending = [](Term x) {
    forEachSubterm(x, [](Term part) {
      if (part.is(Add) && literalSum(part[0]) >= literalSum(part[1])) skip();
    });
    return literalSum(x);
  };
  const Check check = checkOf(compare("mine", additions(), ascending, literalSum));
  const Plan plan{.cases = 300};
  EXPECT_EQ(asText(runCheck(isolated(check, Seconds(60)), plan)), asText(runCheck(check, plan)));

  const auto crashes = [](Term x) { return x.is(Add) ? std::raise(SIGKILL) : literalSum(x); };
  const Result result =
      runCheck(isolated(checkOf(compare("mine", additions(), ascending, crashes)), Seconds(60)));
  EXPECT_TRUE(contains(asText(result), "x = Add (Val 0) (Val 1)\n"));
}

TEST(Generators, TermsWithBindersAreClosed) {
  for (const Grammar& grammar : {lambda::pair().grammar, Grammar().add("Expr", {Var, Abs, App})}) {
    const auto terms = gen::term(grammar);
    int withVariables = 0;
    for (std::uint64_t seed = 0; seed < 300; ++seed) {
      const auto drawn = terms(rc::Random(seed), 30);
      const Kept x = drawn.value();
      ASSERT_EQ(scopeNeeded(x.term()), 0) << x;
      ASSERT_LE(x.term().nodes(), 31U);
      withVariables += show(x.term()).find("Var") != std::string::npos ? 1 : 0;
      if (seed < 10)
        rc::seq::forEach(drawn.shrinks(),
                         [](const auto& less) { EXPECT_EQ(scopeNeeded(less.value().term()), 0); });
    }
    EXPECT_GT(withVariables, 120);
  }
}

TEST(Generators, ProgramsComeWithTheirSourceAndShrink) {
  const auto isLarge = [](const gen::Program& program) { return digitSum(program.source) > 12; };
  const auto found = rc::gen::suchThat(gen::program(sums), isLarge)(rc::Random(1), 60);
  EXPECT_GT(found.value().term.term().nodes(), 3U);
  EXPECT_EQ(rc::toString(rc::shrinkable::findLocalMin(found, isLarge).first).substr(0, 3), "4+9");
}

}  // namespace
}  // namespace propcheck
