// The terms of a language file, held against a type checker that shares no code with the generator.

#include <map>
#include <set>

#include "generators/language/passes.hpp"
#include "generators/language/repair.hpp"
#include "generators/language/types_first.hpp"
#include "generators/terms/enumerate.hpp"
#include "language_helpers.hpp"
#include "src/support/threads.hpp"
#include "src/term/edit.hpp"

namespace propcheck {
namespace {

constexpr std::string_view typed = R"(
start Expr Int
Num (n: Int -3..40) : Expr Int
Truth (b: Bool) : Expr Bool
Use (v: Var (Plain a)) : Expr a
Get (v: Var (Cell a)) : Expr a
Var (i: Index a) : Expr a
Arith (x: Expr Int) (op: "+" | "*") (y: Expr Int) : Expr Int
Same (x: Expr a) (y: Expr a) : Expr Bool
If (c: Expr Bool) (x: Expr a) (y: Expr a) : Expr a
Fun (v: Bind (Plain a)) (body: Expr b with v) : Expr (a -> b)
Fun2 (v: Bind (Plain a)) (w: Bind (Plain b)) (body: Expr c with v, w) : Expr (a -> b -> c)
Abs (body: Expr b under a) : Expr (a -> b)
App (f: Expr (a -> b)) (x: Expr a) : Expr b
Decl (t: Type a) (v: New (Cell a)) (x: Expr a) (rest: Expr b with v) : Expr b
Set (v: Var (Cell a)) (x: Expr a) (rest: Expr b) : Expr b
TInt : Type Int
TBool : Type Bool
TFun (t: Type a) (u: Type b) : Type (a -> b)
)";

/// For `typed`, and for the papers' lambda language.
class Checker {
 public:
  static bool accepts(Term program) {
    Checker checker;
    checker.same(checker.infer(program), integer);
    return checker.fine_;
  }

 private:
  using Type = std::size_t;
  static constexpr Type integer = 0;
  static constexpr Type boolean = 1;
  struct Named {
    Int name;
    Type type;
    bool isCell;
  };

  Type fresh() { return next_++; }
  Type arrow(Type from, Type to) { return arrows_.emplace(fresh(), std::pair(from, to)).first->first; }
  Type find(Type t) const { return solved_.contains(t) ? find(solved_.at(t)) : t; }
  bool isVariable(Type t) const { return t > boolean && !arrows_.contains(t); }
  bool occurs(Type v, Type t) const {
    t = find(t);
    return t == v ||
           (arrows_.contains(t) && (occurs(v, arrows_.at(t).first) || occurs(v, arrows_.at(t).second)));
  }

  Type same(Type a, Type b) {
    a = find(a);
    b = find(b);
    if (!isVariable(a)) std::swap(a, b);
    if (a == b) return a;
    if (isVariable(a) && !occurs(a, b)) {
      solved_[a] = b;
    } else if (arrows_.contains(a) && arrows_.contains(b)) {
      same(arrows_[a].first, arrows_[b].first);
      same(arrows_[a].second, arrows_[b].second);
    } else {
      fine_ = false;
    }
    return a;
  }

  Type lookup(Int name, bool isCell) {
    const auto found = std::ranges::find(scope_.rbegin(), scope_.rend(), name, &Named::name);
    fine_ &= found != scope_.rend() && found->isCell == isCell;
    return fine_ ? found->type : fresh();
  }

  Type inferWith(const std::vector<Named>& names, Term body) {
    for (const Named& each : names) {
      const auto [earlier, isFirst] = bound_.emplace(each.name, each.isCell);
      fine_ &= isFirst || (!each.isCell && !earlier->second);
      scope_.push_back(each);
    }
    const Type type = infer(body);
    scope_.resize(scope_.size() - names.size());
    return type;
  }

  Type infer(Term x) {
    const std::string_view name = x.constructor().name;
    const Type a = fresh();
    const Type b = fresh();
    if (name == "Num") fine_ &= x.value() >= -3 && x.value() <= 40;
    if (name == "Truth" || name == "Arith") fine_ &= x.operand(0) == 0 || x.operand(0) == 1;
    if (name == "Fun2") fine_ &= x.operand(0) != x.operand(1);
    if (name == "Num" || name == "Val" || name == "TInt") return integer;
    if (name == "Truth" || name == "TBool") return boolean;
    if (name == "Use" || name == "Get") return lookup(x.operand(0), name == "Get");
    if (name == "Var") {
      fine_ &= x.operand(0) >= 0 && x.operand(0) < std::ssize(nameless_);
      return fine_ ? nameless_.rbegin()[x.operand(0)] : a;
    }
    if (name == "Fun") return arrow(a, inferWith({{x.operand(0), a, false}}, x[0]));
    if (name == "Fun2")
      return arrow(a, arrow(b, inferWith({{x.operand(0), a, false}, {x.operand(1), b, false}}, x[0])));
    if (name == "Abs") {
      nameless_.push_back(a);
      same(b, infer(x[0]));
      nameless_.pop_back();
      return arrow(a, b);
    }
    same(a, infer(x[0]));
    same(b, infer(x[1]));
    if (name == "Arith" || name == "Add") return same(integer, same(a, b));
    if (name == "TFun") return arrow(a, b);
    if (name == "Decl") return inferWith({{x.operand(0), same(a, b), true}}, x[2]);
    const Type result = fresh();
    if (name == "Same") same(a, b), same(result, boolean);
    if (name == "If") same(a, boolean), same(result, same(b, infer(x[2])));
    if (name == "App") same(a, arrow(b, result));
    if (name == "Set") same(a, lookup(x.operand(0), true)), same(result, b);
    return result;
  }

  Type next_ = boolean + 1;
  std::map<Type, std::pair<Type, Type>> arrows_;
  std::map<Type, Type> solved_;
  std::vector<Named> scope_;
  std::map<Int, bool> bound_;
  std::vector<Type> nameless_;
  bool fine_ = true;
};

std::size_t count(Term term, std::string_view name) {
  std::size_t found = 0;
  forEachSubterm(term, [&](Term part) { found += part.constructor().name == name ? 1 : 0; });
  return found;
}

TEST(LanguageTerms, BothCheckersRefuseWhatIsWrong) {
  const DomainPointer domain = programsIn(typed);
  for (const char* text : {
           R"(Truth True)",
           R"(Num 41)",
           R"(Use "v1")",
           R"(App (Abs (Var 1)) (Num 0))",
           R"(App (Abs (App (Var 0) (Var 0))) (Abs (Num 0)))",
           R"(App (App (Fun "v1" (Fun "v1" (Use "v1"))) (Num 0)) (Truth True))",
           R"(App (App (Fun2 "v1" "v1" (Num 0)) (Num 0)) (Num 0))",
           R"(Decl TInt "v1" (Get "v1") (Num 0))",
           R"(Decl TBool "v1" (Num 0) (Num 0))",
           R"(Decl TInt "v1" (Num 0) (Decl TInt "v1" (Num 0) (Num 0)))",
       }) {
    Case in;
    in[domain->principal()] = read(domain->grammar, text);
    EXPECT_FALSE(Checker::accepts(in[domain->principal()])) << text;
    EXPECT_FALSE(domain->admits(in)) << text;
  }
}

TEST(LanguageTerms, DrawnOnesAreValidAndWithinTheirSize) {
  const DomainPointer domain = programsIn(typed);
  for (const Nodes size : {1U, 7U, 61U, 200U}) {
    forEachCase(*domain, size < 100 ? 500 : 50, size, [&](const Case& in) {
      const Term x = in[domain->principal()];
      ASSERT_TRUE(Checker::accepts(x) && domain->admits(in) && x.nodes() <= size) << x;
      ASSERT_TRUE(read(domain->grammar, show(x)) == x) << x;
    });
  }
}

TEST(LanguageTerms, ThoseWhoseTypesComeFirstAreValidAndUseEveryRule) {
  // Without its brackets, a declaration would count as a statement.
  const std::string text =
      replaced(std::string(typed), "with v) : Expr b", R"t(with v) : Expr b "($t $v $x $rest)")t");
  const language::Language described(text, "typed");
  const language::Guide guide(described);
  const std::optional<language::Instances> table = language::Instances::of(guide);
  ASSERT_TRUE(table);
  std::set<std::string_view> used;
  for (std::uint64_t index = 0; table && index < 1'000; ++index) {
    const ArenaScope scope;
    Random random(Seed{1}, CaseIndex{index});
    Dice dice(random);
    const Term x = language::drawTypesFirst(guide, *table, dice, 1 + (index % 100));
    ASSERT_TRUE(Checker::accepts(x)) << x;
    forEachSubterm(x, [&](Term part) { used.insert(part.constructor().name); });
  }
  EXPECT_EQ(used.size(), described.declarations().rules.size());
}

TEST(LanguageTerms, NoTableOfTypesStandsInForALanguageThatItWouldNarrow) {
  for (const char* rules : {
           "F (x: E b under a) : E (a -> b)\nA (f: E (a -> b)) (x: Name a) : E b\nV (i: Index a) : Name a",
           "Let (v: Bind a) (x: E a without v) (y: E b with v) : E b\nUse (v: Var a) : E a",
           "B : E Bool\nC : E Char\nD : E Unit\nF (x: E b under a) : E (a -> b)\nA (f: E (a -> b)) (x: E a) "
           ": E b",
       }) {
    const language::Language described(std::string("start E Int\nZ : E Int\n") + rules, "narrowed");
    EXPECT_FALSE(language::Instances::of(language::Guide(described))) << rules;
  }
}

TEST(LanguageTerms, EnumeratedOnesAreValidAndDistinct) {
  const DomainPointer domain = programsIn(typed);
  const auto terms = domain->enumerate({}, 6, Enumeration::tooMany);
  std::set<std::string> seen;
  for (std::uint64_t i = 0; i < terms->countUpTo(6); ++i) {
    ASSERT_TRUE(Checker::accepts(terms->at(i))) << terms->at(i);
    ASSERT_TRUE(seen.insert(show(terms->at(i))).second) << terms->at(i);
  }
  EXPECT_TRUE(seen.contains(R"(App (Fun "v1" (Num 0)) (Fun "v2" (Fun "v2" (Use "v2"))))"));
}

TEST(LanguageTerms, EnumerationMissesNoValidTerm) {
  constexpr Nodes size = 8;
  const DomainPointer domain = language::programsOf(language::loadLanguage(exampleLanguage("lambda")));
  const Enumerator trees(domain->syntax, domain->syntax.id("Expr"), {{0}}, size);
  std::set<std::string> valid;
  for (std::uint64_t i = 0; i < trees.countUpTo(size); ++i) {
    if (Checker::accepts(trees.at(i))) valid.insert(show(trees.at(i)));
  }
  const auto terms = domain->enumerate({{0}}, size, Enumeration::tooMany);
  std::set<std::string> walked;
  for (std::uint64_t i = 0; i < terms->countUpTo(size); ++i) walked.insert(show(terms->at(i)));
  EXPECT_GT(valid.size(), 100U);
  EXPECT_EQ(walked, valid);
}

// The passes' own results once they are repaired, before the shrinker asks whether the domain admits them.
TEST(LanguageTerms, WhateverShrinkingProposesIsValid) {
  const auto language = std::make_shared<const language::Language>(typed, "typed");
  const DomainPointer domain = language::programsOf(language);
  std::size_t proposed = 0;
  forEachCase(*domain, 12, 25, [&](const Case& in) {
    const Variable& x = domain->principal();
    const std::vector<Site> sites = sitesOf(domain->syntax, domain->syntax.id(x.sort), in[x]);
    for (const Pass& pass : language::passesOf(*language)) {
      for (std::size_t at = 0; at < sites.size(); ++at) {
        for (const Case& out : pass({*domain, {}, in, x, sites, at})) {
          const Term valid = language::repaired(*language, out[x]);
          ASSERT_TRUE(!valid || Checker::accepts(valid)) << valid << "\nfrom " << in[x];
          proposed += valid ? 1 : 0;
        }
      }
    }
  });
  EXPECT_GT(proposed, 2'000U);
}

TEST(LanguageTerms, MostProgramsUseWhatTheyBindAndSomeHideOrRepeat) {
  const DomainPointer domain = language::programsOf(language::loadLanguage(exampleLanguage("python")));
  std::map<std::string, std::size_t> tally;
  forEachCase(*domain, 1'000, 61, [&](const Case& in) {
    std::vector<std::pair<Int, bool>> scope;
    std::set<std::string> met;
    const std::function<void(Term)> walk = [&](Term x) {
      const std::string_view name = x.constructor().name;
      const auto outer = [&] {
        return std::ranges::find(scope.rbegin(), scope.rend(), x.operand(0), &std::pair<Int, bool>::first);
      };
      if (name == "Use") outer()->second = true;
      if (name == "Arith" && x[0].nodes() > 2 && x[0] == x[1]) met.insert("twins");
      if (name == "Fun" && outer() != scope.rend()) met.insert("hides");
      if (name == "Fun") scope.emplace_back(x.operand(0), false);
      for (std::size_t i = 0; i < x.children(); ++i) walk(x[i]);
      if (name != "Fun") return;
      met.insert("binds");
      if (!scope.back().second) met.insert("wastes");
      scope.pop_back();
    };
    walk(in[domain->principal()]);
    for (const std::string& quality : met) ++tally[quality];
  });
  EXPECT_GT(tally["binds"], 500U);
  EXPECT_LT(tally["wastes"], tally["binds"] / 2);
  EXPECT_GT(tally["hides"], 100U);
  EXPECT_GT(tally["twins"], 20U);
}

TEST(LanguageTerms, ANarrowRangeIsCoveredWhole) {
  const DomainPointer domain = programsIn("start E\nN (n: Int 100..199) : E");
  std::set<Int> seen;
  forEachCase(*domain, 2'000, 1, [&](const Case& in) { seen.insert(in[domain->principal()].value()); });
  EXPECT_EQ(seen.size(), 100U);
  EXPECT_EQ(std::pair(*seen.begin(), *seen.rbegin()), (std::pair<Int, Int>(100, 199)));
}

TEST(LanguageTerms, TypesThatDoubleTakeNoExponentialTime) {
  const DomainPointer domain = programsIn(
      "start E Int\nZ : E Int\nTwice (x: E a) : E (Pair a a)\nHalf (x: E (Pair a a)) : E a\n"
      "Same (x: E a) (y: E a) : E Int");
  Case in;
  const std::string deep = repeated("(Twice ", 200) + "Z" + repeated(")", 200);
  in[domain->principal()] = read(domain->grammar, "Same " + deep + " " + deep, "E");
  EXPECT_TRUE(domain->admits(in));
  forEachCase(*domain, 20, 300, [&](const Case& drawn) { EXPECT_TRUE(domain->admits(drawn)); });
}

// A user of `gen::program` has no deep stack.
TEST(LanguageTerms, DrawingGoesNoDeeperThanItsSize) {
  const DomainPointer domain = language::programsOf(language::loadLanguage(exampleLanguage("lambda")));
  const auto drawMany = [&] {
    for (std::uint64_t index = 0; index < 3'000; ++index) {
      const ArenaScope scope;
      Random random(Seed{1}, CaseIndex{index});
      EXPECT_LE(domain->draw(random, 610, Term())[domain->principal()].nodes(), 610U);
    }
  };
  DeepThread(drawMany, std::size_t{4} << 20U).join();
}

/// Only the passes, which enumeration would otherwise cover for.
std::string reduced(const char* text, const std::function<bool(Term)>& fails) {
  const Check check = failingOn(programsIn(typed), fails);
  Case in;
  in[check.domain->principal()] = read(check.domain->grammar, text);
  EXPECT_TRUE(check.domain->admits(in) && fails(in[check.domain->principal()])) << text;
  return show(reduce(check, Sample(in), {}, {}).sample[check.domain->principal()]);
}

TEST(LanguageShrinking, InlinesADeclarationAndDropsAnUnusedOne) {
  // It fails on a product of which one side is, or names, 7 + 9.
  const auto fails = [](Term x) {
    const std::string text = show(x);
    const std::string sum = R"((Arith (Num 7) "+" (Num 9)))";
    return text.find(sum + R"( "*")") != std::string::npos ||
           (text.find(R"("v2" )" + sum) != std::string::npos &&
            text.find(R"((Get "v2") "*")") != std::string::npos);
  };
  EXPECT_EQ(
      reduced(
          R"(Decl TBool "v1" (Truth True) (Decl TInt "v2" (Arith (Num 7) "+" (Num 9)) (Arith (Get "v2") "*" (Num 5))))",
          fails),
      R"(Arith (Arith (Num 7) "+" (Num 9)) "*" (Num 0))");
}

TEST(LanguageShrinking, ChangesAnAnnotationAndItsUsesTogether) {
  const auto fails = [](Term x) {
    return count(x, "Set") > 0 && count(x, "Get") > 0 && count(x, "Same") > 0;
  };
  const std::string smallest = reduced(
      R"(Decl (TFun TBool TBool) "v1" (Abs (Var 0)) (Set "v1" (Abs (Truth True)) (If (Same (Get "v1") (Abs (Var 0))) (Num 1) (Num 2))))",
      fails);
  EXPECT_EQ(smallest.find("TFun"), std::string::npos) << smallest;
  EXPECT_EQ(smallest.find("Abs"), std::string::npos) << smallest;
}

TEST(LanguageShrinking, KeepsShadowingOnlyWhereItMatters) {
  const char* const text = R"(App (Fun "v1" (App (Fun "v1" (Use "v1")) (Num 3))) (Num 2))";
  const auto nests = [](Term x) {
    return x.children() > 0 && count(x[0], "Fun") == 2 && count(x, "App") == 2;
  };
  EXPECT_TRUE(contains(reduced(text, nests), R"(Fun "v2")"));
  const auto hides = [&](Term x) { return nests(x) && show(x).find("v2") == std::string::npos; };
  EXPECT_TRUE(contains(reduced(text, hides), R"(Fun "v1" (Num 0))"));
}

TEST(LanguageShrinking, CertifiesAMinimumAmongValidTerms) {
  const Check check =
      failingOn(programsIn(typed), [](Term x) { return count(x, "Get") > 0 && count(x, "TBool") > 0; });
  for (std::uint64_t seed = 0; seed < 3; ++seed) {
    const Result result = runCheck(check, {.seed = Seed{seed}});
    EXPECT_EQ(show(principalOf(result)), R"(Decl TBool "v1" (Truth False) (Set "v1" (Get "v1") (Num 0)))");
    EXPECT_TRUE(counterexampleOf(result).certificate.value_or(Certificate()).global);
  }
}

}  // namespace
}  // namespace propcheck
