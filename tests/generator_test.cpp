#include <rapidcheck/Shrinkable.h>

#include <propcheck/pairs.hpp>
#include <set>

#include "generators/contexts/pair_domains.hpp"
#include "generators/terms/enumerate.hpp"
#include "helpers.hpp"
#include "src/machine/exec.hpp"
#include "src/machine/variables.hpp"
#include "src/pairs/loops.hpp"
#include "src/term/edit.hpp"

namespace propcheck {
namespace {

/// Of 2,000 closed expressions of the pair.
template <class Predicate>
int percentWhere(const Pair& pair, Predicate holds) {
  int count = 0;
  forEachCase(*PairDomains(pair).closedExpressions(8), 2000, defaultSize,
              [&](const Case& in) { count += holds(Expr(in[var::x])) ? 1 : 0; });
  return count / 20;
}

std::size_t depthAlong(Term term, std::size_t child) {
  return term.children() == 0 ? 0 : 1 + depthAlong(term[child], child);
}

TEST(Enumerator, CountsFollowTheCatalanFormula) {
  // With b binary constructors and l leaves, there are Catalan(k) b^k l^(k+1) terms of 2k + 1 nodes.
  for (const auto& [pair, binary, leaves] :
       {std::tuple{"arith", 1U, 3U}, {"exceptions", 2U, 4U}, {"while", 3U, 4U}}) {
    const Syntax syntax(builtinPair(pair).grammar);
    const Enumerator terms(syntax, syntax.id("Expr"), {}, 21);
    std::uint64_t total = 0;
    std::uint64_t catalan = 1;
    std::uint64_t labellings = leaves;
    for (std::uint64_t k = 0; k <= 10; ++k) {
      total += catalan * labellings;
      EXPECT_EQ(terms.countUpTo((2 * k) + 1), total) << pair;
      catalan = catalan * 2 * ((2 * k) + 1) / (k + 2);
      labellings *= std::uint64_t{binary} * leaves;
    }
  }
}

std::uint64_t lambdaTerms(Nodes n, std::uint64_t scope) {
  if (n == 1) return 3 + scope;
  std::uint64_t count = lambdaTerms(n - 1, scope + 1);
  for (Nodes left = 1; left + 1 < n; ++left)
    count += 2 * lambdaTerms(left, scope) * lambdaTerms(n - 1 - left, scope);
  return count;
}

TEST(Enumerator, GivesEveryClosedLambdaTermOnceAndTheSmallerFirst) {
  const Syntax syntax(builtinPair("lambda").grammar);
  const Enumerator terms(syntax, syntax.id("Expr"), {}, 6);
  std::set<std::string> seen;
  std::uint64_t position = 0;
  for (Nodes n = 1; n <= 6; ++n) {
    for (std::uint64_t i = 0; i < lambdaTerms(n, 0); ++i) {
      const Term term = terms.at(position++);
      ASSERT_EQ(term.nodes(), n);
      ASSERT_EQ(scopeNeeded(term), 0);
      ASSERT_TRUE(seen.insert(show(term)).second);
    }
  }
  EXPECT_EQ(terms.countUpTo(6), position);
}

TEST(Domains, DrawOnlyCasesOfTheirOwnGrammarAndSize) {
  for (const Check& check : catalogue().checks) {
    const Domain& domain = *check.domain;
    for (const Nodes size : {1U, 2U, 9U, 14U, 61U}) {
      forEachCase(domain, 40, size, [&](const Case& in) {
        ASSERT_TRUE(domain.admits(in)) << check.id;
        ASSERT_TRUE(!domain.hasExpression || in[domain.principal()].nodes() <= size)
            << check.id << ": " << in[domain.principal()];
        for (const Variable& variable : domain.variables) {
          ASSERT_TRUE(read(domain.grammar, show(in[variable]), variable.sort) == in[variable]) << check.id;
        }
      });
    }
  }
}

TEST(Shrinker, ProposesOnlySimplerCasesThatCanBeSaved) {
  for (const char* id :
       {"exceptions/spec3", "lambda-exceptions/comp", "while/comp", "typed/comp", "stlc/optimised"}) {
    const Domain& domain = *checkNamed(id).domain;
    std::size_t proposed = 0;
    forEachCase(domain, 3, 15, [&](const Case& in) {
      auto candidates = domain.shrinkable(Sample(in), {}).shrinks();
      for (auto next = candidates.next(); next; next = candidates.next(), ++proposed) {
        const Sample sample = next->value();
        ASSERT_TRUE(domain.simpler(sample.view(), in) && domain.admits(sample.view())) << id;
        const Variable& variable = domain.variables[proposed % domain.variables.size()];
        ASSERT_TRUE(read(domain.grammar, show(sample[variable]), variable.sort) == sample[variable]) << id;
      }
    });
    EXPECT_GT(proposed, 50U) << id;
  }
}

TEST(Terms, ComeInEveryShape) {
  const Pair pair = builtinPair("exceptions");
  const auto has = [](Term x, Opcode op) {
    bool found = false;
    forEachSubterm(x, [&](Term part) { found |= part.is(op); });
    return found;
  };
  EXPECT_GE(percentWhere(pair, [](Expr x) { return depthAlong(x, 0) >= 15; }), 2);
  EXPECT_GE(percentWhere(pair, [](Expr x) { return depthAlong(x, 1) >= 15; }), 2);
  EXPECT_GE(
      percentWhere(pair, [](Expr x) { return x.nodes() > 30 && depthAlong(x, 0) + depthAlong(x, 1) <= 10; }),
      10);
  EXPECT_GE(percentWhere(pair, [&](Expr x) { return x.nodes() > 30 && !has(x, exceptions::Throw); }), 3);
  EXPECT_GE(percentWhere(pair, [&](Expr x) { return x.nodes() > 30 && !has(x, exceptions::Add); }), 3);
  EXPECT_GE(percentWhere(pair, [](Expr x) { return x.nodes() > 10 && x[0] == x[1]; }), 2);
}

TEST(Literals, ReachTheEdgesOfEveryWidthAndWhatLiesBetween) {
  std::set<Int> seen;
  std::set<std::uint64_t> widths;
  forEachCase(*checkNamed("arith/spec1").domain, defaultCases, defaultSize, [&](const Case& in) {
    forEachSubterm(in[var::x], [&](Term part) {
      if (!part.is(arith::Val)) return;
      seen.insert(part.value());
      widths.insert(std::bit_width(static_cast<std::uint64_t>(part.value())));
    });
  });
  for (unsigned width = 1; width < 64; ++width) {
    const auto edge = static_cast<Int>(std::uint64_t{1} << width);
    for (const Int n : {edge, plus(edge, -1), times(edge, -1), plus(times(edge, -1), -1)})
      EXPECT_TRUE(seen.contains(n)) << n;
  }
  for (Int n = -64; n < 192; ++n) EXPECT_TRUE(seen.contains(n)) << n;
  EXPECT_EQ(widths.size(), 65U);
}

TEST(LambdaTerms, ReallyCompute) {
  const Pair pair = builtinPair("lambda");
  Pair blind = pair;
  blind.eval = [](Semantics& eval, Expr x, Env e) {
    const Value v = lambda::eval(eval, x, e);
    return x.is(lambda::Var) && v.is(Num) ? Num(plus(v.value(), 1)) : v;
  };
  const auto value = [](const Pair& p, Expr x) { return Semantics(p, 5000, Term())(x, Nil()); };
  const auto deepestEnvironment = [&](Expr x) {
    Nodes deepest = 0;
    exec(pair, compile(pair, x), {lambda::NumM(0), {}, Nil(), {}, {}, {}, {}}, 5000,
         [&](Code, const Conf& s) { deepest = std::max(deepest, depthAlong(s.e, 1)); });
    return deepest;
  };
  EXPECT_GE(
      percentWhere(pair, [&](Expr x) { return value(pair, x).is(Num) && value(pair, x) != value(blind, x); }),
      50);
  EXPECT_GE(percentWhere(pair, [&](Expr x) { return deepestEnvironment(x) >= 6; }), 10);
  EXPECT_GE(percentWhere(pair, [&](Expr x) { return abrupt(value(pair, x)); }), 2);
}

TEST(Loops, GoRoundSeveralTimesAndEnd) {
  const Pair pair = builtinPair("while");
  const auto goesRound = [&](Expr x) {
    int jumps = 0;
    const propcheck::Run run = exec(pair, compile(pair, x), {Num(0), {}, {}, Num(0), {}, {}, {}}, 20'000,
                                    [&](Code c, const Conf&) { jumps += c.is(loops::JUMP) ? 1 : 0; });
    return run.finished() && jumps >= 3;
  };
  EXPECT_GE(percentWhere(pair, goesRound), 30);
}

TEST(Contexts, AreSeldomTrivial) {
  int handlers = 0;
  int chains = 0;
  int readers = 0;
  int sparse = 0;
  const DomainPointer domain = checkNamed("exceptions/spec3").domain;
  const Variable h = *std::ranges::find(domain->variables, "h", &Variable::name);
  forEachCase(*domain, 1000, defaultSize, [&](const Case& in) {
    handlers += in[h].is(exceptions::Handler) ? 1 : 0;
    bool chain = false;
    forEachSubterm(in[var::m],
                   [&](Term v) { chain |= v.is(exceptions::HAN) && v[0].is(exceptions::Handler); });
    chains += chain ? 1 : 0;
    readers += show(in[var::c]).find("ADD") != std::string::npos ? 1 : 0;
    sparse += in[var::model].is(OnSparse) ? 1 : 0;
  });
  EXPECT_GT(handlers, 300);
  EXPECT_GT(chains, 80);
  EXPECT_GT(readers, 200);
  EXPECT_NEAR(sparse, 500, 100);
}

}  // namespace
}  // namespace propcheck
