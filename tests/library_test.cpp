// The library as its users meet it: public headers only, but for the helpers.
#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include <csignal>
#include <map>
#include <propcheck/generators.hpp>
#include <propcheck/gtest.hpp>
#include <propcheck/pairs.hpp>
#include <thread>

#include "helpers.hpp"
#include "src/external/isolate.hpp"

namespace propcheck {
namespace {

/// Its names count down, and it has neither `free` nor `truncate`.
class Descending {
 public:
  static Reg first() { return Reg{-1}; }
  static Reg next(Reg r) { return Reg{static_cast<Int>(r) - 1}; }
  void set(Reg r, Term v) { values_[r] = v; }
  Term get(Reg r) const { return values_.contains(r) ? values_.at(r) : Term(); }
  bool freeFrom(Reg r) const { return values_.lower_bound(r) == values_.end(); }
  bool below(const Descending& other) const {
    return std::ranges::all_of(values_,
                               [&](const auto& entry) { return other.get(entry.first) == entry.second; });
  }
  std::vector<Reg> registers() const {
    std::vector<Reg> names;
    names.reserve(values_.size());
    for (const auto& entry : values_) names.push_back(entry.first);
    return names;
  }

 private:
  std::map<Reg, Term, std::greater<>> values_;
};

Pair onDescending(const char* base) {
  Pair pair = builtinPair(base);
  pair.name += "-descending";
  pair.models = {memoryModel<Descending>("descending")};
  return pair;
}

/// A language and an instruction set that share nothing with the built-in ones.
struct Counter {
  static constexpr auto name = "counter";
  static constexpr Op<Expr()> Zero{"Zero"};
  static constexpr Op<Expr(Expr, bool)> Step{"Step"};
  static constexpr Op<Code(Code)> CLEAR{"CLEAR"};
  static constexpr Op<Code(Int, Code)> BUMP{"BUMP"};

  static void declare(Grammar& grammar) {
    grammar.define("Expr", {Zero, Step}).define("Code", {HALT, CLEAR, BUMP});
  }
  static Value eval(Semantics& eval, Expr x, Env e) {
    return Num(x.is(Zero) ? 0 : eval(x[0], e).value() + (x.operand(0) != 0 ? 1 : -1));
  }
  static Code comp(const Compiler& comp, Expr x, Reg r, Code c) {
    return x.is(Zero) ? CLEAR(c) : comp(x[0], r, BUMP((2 * x.operand(0)) - 1, c));
  }
  static Next step(Code c, Conf& s) {
    if (c.is(HALT)) return halt;
    s.a = Num(c.is(CLEAR) ? 0 : plus(s.a.value(), c.value()));
    return c[0];
  }
};

PROPCHECK_TESTS(memoryModel<Descending>("descending"), onDescending("cleanup"), onDescending("lambda-frames"),
                definePair<Counter>());

struct Nameless {};
static_assert(PairDefinition<Counter> && !HasName<Nameless> && !HasStep<Nameless> && !Memory<Nameless>);

/// `exceptions`, with something else done on a Catch whose body is a Throw.
Pair sabotaged(void (*action)()) {
  Pair pair = builtinPair("exceptions");
  pair.comp = [action](const Compiler& comp, Expr x, Reg r, Code c) {
    if (x.is(exceptions::Catch) && x[0].is(exceptions::Throw)) action();
    return exceptions::comp(comp, x, r, c);
  };
  return pair;
}

TEST(Suite, CatchesAndShrinksAFaultInACompiler) {
  Pair pair = builtinPair("arith");
  pair.comp = [](const Compiler& comp, Expr x, Reg r, Code c) {
    return x.is(arith::Add) ? comp(x[0], r, arith::STORE(r, comp(x[1], r, arith::ADD(r, c))))
                            : arith::comp(comp, x, r, c);
  };
  const auto [passed, report] = Suite(pair).test("arith/spec1");
  EXPECT_FALSE(passed);
  EXPECT_TRUE(contains(report, "x = Add (Val 0) (Add (Val 1) (Val 0))\n"));
  EXPECT_TRUE(contains(report, "--gtest_filter=arith.spec1"));
  EXPECT_TRUE(Suite(pair).test("arith/property8").passed);
}

TEST(Suite, AnExceptionFromUserCodeShrinks) {
  const auto [passed, report] =
      Suite(sabotaged([] { throw std::runtime_error("not \x1b yet"); })).test("exceptions/spec3");
  EXPECT_FALSE(passed);
  EXPECT_TRUE(contains(report, "x = Catch Throw (Val 0)\n"));
  EXPECT_TRUE(contains(report, "threw      not \\x1b yet"));
}

TEST(Suite, RefusesAnIncompletePair) {
  Pair pair = builtinPair("exceptions");
  pair.fail = nullptr;
  EXPECT_EQ(errorOf([&] { Suite{pair}.ids(); }), "the pair exceptions needs fail, since it has a handler");
  EXPECT_EQ(errorOf([] { Suite(denseModel(), denseModel()).ids(); }), "two subjects are named memory-dense");
}

TEST(Suite, RefusesSubjectsThatGoogleTestCouldNotTellApart) {
  const auto named = [](const char* name) {
    Pair pair = builtinPair("arith");
    pair.name = name;
    return pair;
  };
  EXPECT_TRUE(
      contains(errorOf([&] { Suite(named("my-pair"), named("my_pair")).ids(); }), "would both be my_pair"));
  EXPECT_TRUE(
      contains(errorOf([] { detail::requireNewTest("Suite.RefusesAnIncompletePair"); }), "two tests"));
}

TEST(Suite, AMachineThatIsAlwaysStuckReplaysToNoPass) {
  const Check check = checkNamed("arith/property8");
  Pair broken = builtinPair("arith");
  broken.step = [](Code, Conf&) -> Next { stuck("always"); };
  Sequence saved;
  forEachCase(*check.domain, 1, 9, [&](const Case& in) { saved = alone(Sample(in)); });
  EXPECT_EQ(replay(checkNamed(check.id, checksOf(broken)), {saved, "a.case", ""}, optionsFor).status,
            Status::inconclusive);
}

TEST(Isolate, AFailureThatNeedsEarlierCasesIsASequence) {
  Pair pair = builtinPair("arith");
  pair.comp = [reference = pair.comp](const Compiler& comp, Expr x, Reg r, Code c) {
    static int additions = 0;
    additions += x.is(arith::Add) ? 1 : 0;
    return additions > 200 ? HALT() : reference(comp, x, r, c);
  };
  const Check check = isolated(checkNamed("arith/spec1", checksOf(pair)), Seconds(60));
  const Counterexample found = counterexampleOf(runCheck(check, {.shrinkTime = Seconds(2)}));
  EXPECT_FALSE(found.earlier.empty());
  EXPECT_FALSE(found.isFlaky());
  EXPECT_EQ(replay(check, {found.cases(), "a.case", ""}, optionsFor).status, Status::failed);
}

TEST(Isolate, ACrashOrAHangShrinks) {
  const auto crash = [] { static_cast<void>(std::raise(SIGKILL)); };
  const auto hang = [] { std::this_thread::sleep_for(std::chrono::hours(1)); };
  for (const auto& [action, cause] :
       {std::pair{+crash, "was killed by signal 9"}, {+hang, "gave no answer within 1s"}}) {
    const Result result =
        runCheck(isolated(checkNamed("exceptions/spec4", checksOf(sabotaged(action))), Seconds(1)));
    EXPECT_EQ(show(principalOf(result)), "Catch Throw (Val 0)");
    EXPECT_TRUE(contains(asText(result), cause));
  }
}

TEST(Isolate, ChangesNoVerdict) {
  for (const Check& check :
       {checkNamed("lambda-exceptions/comp"), mutated("exceptions/body-reuses-register", "spec3")}) {
    const Plan plan{.cases = 500};
    Result apart = runCheck(isolated(check, Seconds(60)), plan);
    apart.check = check;
    EXPECT_EQ(asText(apart), asText(runCheck(check, plan)));
  }
}

TEST(CrashDeathTest, PrintsTheCommandThatReproducesIt) {
  GTEST_FLAG_SET(death_test_style, "threadsafe");
  const std::array arguments{"mine", "--spec", "4", "--seed", "9"};
  EXPECT_DEATH(Suite(sabotaged([] { std::abort(); })).main(arguments.size(), arguments.data()),
               "exceptions/spec4 crashed.*mine --check exceptions/spec4 --seed 9");
}

RC_GTEST_PROP(Generators, ServeAUsersOwnProperty, ()) {
  static const Pair pair = builtinPair("state-local");
  static const auto expressions = gen::expression(pair);
  const Kept x = *expressions;
  RC_ASSERT(runToText(pair, compile(pair, x.expr())) == evalToText(pair, x.expr()));
}

TEST(Generators, DrawAndShrinkHugeTermsOnAnOrdinaryStack) {
  for (const char* name : {"lambda", "lambda-exceptions"}) {
    const auto expressions = gen::expression(builtinPair(name));
    Nodes largest = 0;
    for (std::uint64_t seed = 0; seed < 12; ++seed) {
      const auto drawn = expressions(rc::Random(seed), 100'000);
      const Nodes nodes = drawn.value().term().nodes();
      EXPECT_TRUE(nodes == 1 || drawn.shrinks().next());
      largest = std::max(largest, nodes);
    }
    EXPECT_GT(largest, 50'000U);
  }
}

TEST(Generators, ShrinkUnderRapidCheck) {
  const Pair pair = builtinPair("exceptions");
  const auto uncaughtSum = [&](const Kept& x) {
    return x.term().is(arith::Add) && evalToText(pair, x.expr()) == "uncaught";
  };
  const auto found = rc::gen::suchThat(gen::expression(pair), uncaughtSum)(rc::Random(1), 60);
  EXPECT_GT(found.value().term().nodes(), 3U);
  EXPECT_EQ(show(rc::shrinkable::findLocalMin(found, uncaughtSum).first.term()), "Add (Val 0) Throw");
}

}  // namespace
}  // namespace propcheck
