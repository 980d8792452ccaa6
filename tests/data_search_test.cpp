// Finding and shrinking with nothing to go by but data declarations.
#include <map>
#include <propcheck/pairs.hpp>
#include <set>

#include "generators/learning/frequencies.hpp"
#include "generators/learning/learner.hpp"
#include "generators/terms/domain.hpp"
#include "generators/terms/sites.hpp"
#include "helpers.hpp"
#include "src/haskell/grammar.hpp"
#include "src/term/edit.hpp"

namespace propcheck {
namespace {

using Reference = std::function<std::optional<std::string>(Term)>;

struct Declared {
  explicit Declared(const std::string& text) : types({haskell::File{"L.hs", text}}) {}

  /// Gives each learned case to the reference, and each accepted one to `goesOn`.
  template <class GoesOn>
  void learn(const Plan& plan, const Reference& reference, GoesOn goesOn) const {
    Check check = failingOn(domain, {});
    check.learner = [this](Nodes size) { return learning::learnerOf(domain, size); };
    Cases cases(check, plan);
    for (std::uint64_t position = 0; position < cases.count(); ++position) {
      const ArenaScope scope;
      if (position == cases.ready()) cases.learn();
      const Term x = cases.at(position)[domain->principal()];
      const std::optional<std::string> answer = reference(x);
      cases.note(position, answer ? std::optional(digestOf(*answer)) : std::nullopt);
      if (answer && !goesOn(x, *answer)) return;
    }
  }

  /// Shrinks just this one failure.
  std::string shrunk(const std::string& start, const std::function<bool(Term)>& fails) const {
    Case in;
    in[domain->principal()] = read(types.grammar(), start, types.start());
    EXPECT_TRUE(fails(in[domain->principal()])) << start;
    const Minimum minimum = reduce(failingOn(domain, fails), Sample(in), {Verdict::fails().symptom}, {});
    return show(minimum.sample[domain->principal()]);
  }

  haskell::DataTypes types;
  DomainPointer domain = termsOf(types.grammar(), types.start());
};

Expr asLambda(Term x) {
  switch (x.op()) {
    case arith::Val: return arith::Val(x.operand(0));
    case arith::Add: return arith::Add(asLambda(x[0]), asLambda(x[1]));
    case lambda::Abs: return lambda::Abs(asLambda(x[0]));
    case lambda::App: return lambda::App(asLambda(x[0]), asLambda(x[1]));
    default: return lambda::Var(Index{x.operand(0) < 0 ? 1'000 : x.operand(0)});
  }
}

TEST(LearningPower, KillsTheLambdaMutantsOnTenSeeds) {
  const Declared declared("data Expr = Val Int | Add Expr Expr | Var Int | Abs Expr | App Expr Expr");
  const Stages right = stagesOf(builtinPair("lambda"));
  const auto reference = [&](Term x) {
    const std::string meaning = right.eval(asLambda(x), {.fuel = 2'000, .variables = {}});
    return meaning.starts_with("stuck") || meaning == "out of fuel" ? std::nullopt : std::optional(meaning);
  };
  for (std::uint64_t seed = 1; seed <= 10; ++seed) {
    std::map<std::string, Stages> alive;
    for (const std::string name :
         {"body-from-first", "app-reuses-register", "index-in-three-bits", "identity-takes-any-variable",
          "dead-argument-keeps-indices", "dynamic-scope", "return-keeps-environment",
          "return-pops-one-variable", "return-keeps-memory", "closure-keeps-four-variables"})
      alive.emplace(name, stagesOf(findMutant(catalogue(), "lambda/" + name).pair()));
    declared.learn({.seed = Seed{seed}}, reference, [&](Term x, const std::string& answer) {
      std::erase_if(alive, [&](const auto& mutant) {
        return mutant.second.run(asLambda(x), {.fuel = 50'000, .variables = {}}) != answer;
      });
      return !alive.empty();
    });
    for (const auto& [name, stages] : alive) ADD_FAILURE() << name << " survived seed " << seed;
  }
}

/// Where the reference gives one answer to every valid term.
void expectLargeIntegersAsOftenAsBlind(const char* grammar, const std::function<bool(Term)>& isValid) {
  const Declared declared(grammar);
  const auto reference = [&](Term x) { return isValid(x) ? std::optional<std::string>("ok") : std::nullopt; };
  const auto hasFourLarge = [](Term x) {
    std::set<Int> large;
    forEachSubterm(x, [&](Term part) {
      if (part.operands() > 0 && part.value() / (Int{1} << 40U) != 0) large.insert(part.value());
    });
    return large.size() >= 4;
  };
  constexpr std::uint64_t cases = 3'000;
  std::size_t blind = 0;
  forEachCase(*declared.domain, cases, defaultSize, [&](const Case& in) {
    const Term x = in[declared.domain->principal()];
    blind += reference(x) && hasFourLarge(x) ? 1 : 0;
  });
  std::size_t learned = 0;
  declared.learn({.cases = cases}, reference, [&](Term x, const std::string&) {
    learned += hasFourLarge(x) ? 1 : 0;
    return true;
  });
  EXPECT_GT(blind, 20U);
  EXPECT_GE(learned, blind);
}

TEST(Learning, BringsLargeIntegersTogetherAsOftenAsBlindCasesDo) {
  expectLargeIntegersAsOftenAsBlind("data E = Val Int | Add E E | Div E E", [](Term x) {
    bool dividesByLiterals = true;
    forEachSubterm(x, [&](Term part) {
      dividesByLiterals &=
          part.constructor().name != "Div" || (part[1].operands() > 0 && part[1].value() != 0);
    });
    return dividesByLiterals;
  });
}

TEST(Learning, LeavesIndicesAloneWhenItBringsLargeIntegersTogether) {
  const std::function<bool(Term, Int)> isClosed = [&](Term x, Int binders) {
    const std::string_view name = x.constructor().name;
    bool closed = name != "Var" || (x.value() >= 0 && x.value() < binders);
    for (std::size_t i = 0; i < x.children(); ++i)
      closed &= isClosed(x[i], binders + (name == "Abs" ? 1 : 0));
    return closed;
  };
  expectLargeIntegersAsOftenAsBlind("data E = Val Int | Add E E | Var Int | Abs E | App E E",
                                    [&](Term x) { return isClosed(x, 0); });
}

TEST(Learning, ReachesLongSortedLists) {
  const auto reference = [](Term x) -> std::optional<std::string> {
    for (Term list = x[0]; list.children() > 0 && list[0].children() > 0; list = list[0]) {
      if (list.operand(0) >= list[0].operand(0)) return {};
    }
    return show(x);
  };
  int longOnes = 0;
  Declared("data S = S [Int]")
      .learn({.seed = Seed{1}, .cases = 1'000}, reference, [&](Term x, const std::string&) {
        longOnes += x.nodes() > 20 ? 1 : 0;
        return true;
      });
  EXPECT_GT(longOnes, 100);
}

TEST(Learning, TellsLeftThenRightFromRightThenLeft) {
  const Declared declared("data T = L | N T T");
  const auto node = [](const std::string& child) { return "N (" + child + ") (" + child + ")"; };
  const std::string full = node(node(node(node("L"))));
  const learning::Traits traits(read(declared.types.grammar(), full, declared.types.start()));
  // 4 ways of two steps and 8 of three lead to an N, and as many to an L. The root cuts 10 more short.
  EXPECT_EQ(traits.features.size(), (2 * (4 + 8)) + 10);
}

TEST(Learning, StaysWithinAnySizeAndAnyGrammar) {
  std::string doubling = "data E = Z | S E | Huge T0\ndata T30 = T30\n";
  for (int i = 0; i < 30; ++i)
    doubling += "data T" + std::to_string(i) + " = T" + std::to_string(i) +
                repeated(" T" + std::to_string(i + 1), 2) + "\n";
  for (const std::string& text : {doubling, std::string("data E = A | B"),
                                  std::string("data E = L Word8 | N [(String, Maybe E)] Int8")}) {
    const Declared declared(text);
    for (const Nodes size : std::array<Nodes, 4>{1, 5, 61, 1'000}) {
      std::uint64_t seen = 0;
      declared.learn(
          {.seed = Seed{size}, .cases = 300, .size = size}, [](Term x) { return show(x); },
          [&](Term x, const std::string&) {
            Case in;
            in[declared.domain->principal()] = x;
            seen += x.nodes() <= size && declared.domain->admits(in) ? 1U : 0U;
            return true;
          });
      EXPECT_EQ(seen, 300U) << text << size;
    }
  }
}

/// How many nests of four constructors the first 1,000 cases hold.
std::size_t earlyNests(const Check& check) {
  const Domain& domain = *check.domain;
  const Cases cases(check, {.seed = Seed{3}});
  std::set<Digest> nests;
  for (std::uint64_t position = 0; position < 1'000; ++position) {
    const ArenaScope scope;
    const auto sites = sitesOf(domain.syntax, domain.syntax.id(domain.principal().sort),
                               cases.at(position)[domain.principal()]);
    for (std::size_t last = 0; last < sites.size(); ++last) {
      Digest nest = Digest{} + sites[last].term.op();
      int depth = 1;
      for (std::size_t at = last; at != 0 && depth < 4; at = sites[at].parent, ++depth)
        nest = nest + sites[sites[at].parent].term.op() + sites[at].position;
      if (depth == 4) nests.insert(nest);
    }
  }
  return nests.size();
}

TEST(Systematic, HoldsEveryNestOfFour) {
  const Declared declared("data E = L Int | X | N E | M E | A E E | B E E | If E E E");
  EXPECT_EQ(earlyNests(failingOn(declared.domain, {})), 9U * 9 * 9 * 7);
  EXPECT_EQ(earlyNests(checkNamed("exceptions/spec3")), 4U * 4 * 4 * 4);
  EXPECT_EQ(earlyNests(checkNamed("state-global/compile")), 6U * 6 * 6 * 6);
  EXPECT_EQ(earlyNests(checkNamed("stack/compile")), 8U * 8 * 8 * 4);
}

TEST(Shrinking, MovesLiteralsTogether) {
  const Declared pair("data P = P Int Int");
  const auto apartByOne = [](Term x) {
    return x.operand(0) >= 10 &&
           (x.operand(0) == plus(x.operand(1), 1) || x.operand(1) == plus(x.operand(0), 1));
  };
  EXPECT_EQ(pair.shrunk("P 126 127", apartByOne), "P 10 9");
  EXPECT_EQ(pair.shrunk("P 5000000 4999999", apartByOne), "P 10 9");
}

TEST(Shrinking, PassesPartOfOneLiteralToAnother) {
  const auto overflows = [](Term x) {
    Int sum = 0;
    for (std::size_t i = 0; i < 2; ++i) {
      for (Term list = x[i]; list.children() > 0; list = list[0]) sum += list.operand(0);
    }
    return sum < -32'768;
  };
  EXPECT_EQ(Declared("data P = P [Int16] [Int16]").shrunk("P [-16384] [-16385]", overflows),
            "P [] [-1,-32768]");
  EXPECT_EQ(Declared("data P = P [Int16] [Int16]")
                .shrunk("P [-16384] [-16385]",
                        [&](Term x) { return overflows(x) && x[0].children() > 0 && x[1].children() > 0; }),
            "P [-1] [-32768]");
}

TEST(Shrinking, FinishesEachLiteral) {
  const Declared one("data L = L Int");
  EXPECT_EQ(one.shrunk("L 3", [](Term x) { return x.operand(0) == 3 || x.operand(0) == -2; }), "L (-2)");
  EXPECT_EQ(one.shrunk("L 700011", [](Term x) { return x.operand(0) % 7 == 4; }), "L 4");
}

TEST(Shrinking, TakesItemsOutOfLists) {
  const auto hasARepeat = [](Term x) {
    std::set<Int> seen;
    for (Term list = x[0]; list.children() > 0; list = list[0]) {
      if (!seen.insert(list.operand(0)).second) return true;
    }
    return false;
  };
  EXPECT_EQ(Declared("data S = S [Int]").shrunk("S [4,900,-7,12,900,5,6]", hasARepeat), "S [0,0]");
}

TEST(Frequencies, KeepsEachUnknownMarkOnceAndRemembersNothing) {
  using learning::Mark, learning::without;
  const std::vector marks{Mark{7}, Mark{0}, Mark{7}, Mark{65'535}, Mark{0}};
  EXPECT_EQ(without(marks, std::array{Mark{0}}), (std::vector{Mark{7}, Mark{65'535}}));
  EXPECT_EQ(without(marks, {}), (std::vector{Mark{7}, Mark{0}, Mark{65'535}}));
}

TEST(Shrinking, DropsTheBindersOfALargeIndex) {
  for (std::uint64_t seed = 1; seed <= 3; ++seed) {
    const Result result = runCheck(mutated("lambda/index-in-three-bits", "soundness"), {.seed = Seed{seed}});
    EXPECT_EQ(show(counterexampleOf(result).sample[result.check.domain->principal()]),
              "App (Abs (Var 8)) (Val 0)");
  }
}

}  // namespace
}  // namespace propcheck
