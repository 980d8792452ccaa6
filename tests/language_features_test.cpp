// What a language file can say beyond plain constructors, and how its programs are sized.
#include <fmt/format.h>

#include <map>
#include <regex>
#include <set>

#include "language_helpers.hpp"
#include "src/external/wire.hpp"
#include "src/language/source.hpp"

namespace propcheck {
namespace {

struct Sampled {
  explicit Sampled(std::string_view text, const std::vector<std::string>& without = {})
      : language(std::make_shared<const language::Language>(text, "f", without)) {}

  /// How often each source text is among the first cases of a run.
  std::map<std::string, std::size_t> texts(std::uint64_t count, std::optional<Nodes> size = {}) const {
    std::map<std::string, std::size_t> all;
    const Cases cases(failingOn(domain, {}), {.cases = count, .size = size});
    for (std::uint64_t position = 0; position < count; ++position) {
      const ArenaScope scope;
      const Term x = cases.at(position)[domain->principal()];
      EXPECT_TRUE(domain->admits(domain->caseOf(x)) &&
                  read(domain->grammar, show(x), language->startSort()) == x)
          << x;
      ++all[sourceOf(*language, x)];
    }
    return all;
  }

  bool admits(const char* term) const {
    return domain->admits(domain->caseOf(read(domain->grammar, term, language->startSort())));
  }

  std::string smallest(const std::function<bool(const std::string&)>& fails) const {
    const Result result = runCheck(failingOn(domain, [&](Term x) { return fails(sourceOf(*language, x)); }));
    return sourceOf(*language, principalOf(result));
  }

  std::shared_ptr<const language::Language> language;
  DomainPointer domain = language::programsOf(language);
};

bool has(const std::string& text, std::string_view part) { return text.find(part) != std::string::npos; }

TEST(LanguageFeatures, AListHasEveryLengthInItsRangeAndShrinksByAnyItem) {
  const Sampled lists(R"f(start C
Call (xs: [E] 2..5 by ", ") (ys: [E]) : C "f($xs)$ys"
N (n: Int 0..9) : E "$n")f");
  std::set<std::ptrdiff_t> commas;
  for (const auto& [text, count] : lists.texts(400, 30)) {
    EXPECT_TRUE(std::regex_match(text, std::regex(R"(f\(\d(, \d){1,4}\)\d*)"))) << text;
    commas.insert(std::ranges::count(text, ','));
  }
  EXPECT_EQ(commas.size(), 4U);
  EXPECT_FALSE(lists.admits("Call [N 1] []"));
  EXPECT_FALSE(lists.admits("Call [N 1,N 1,N 1,N 1,N 1,N 1] []"));
  EXPECT_EQ(encode(Wire::json, read(lists.domain->grammar, "Call [N 1,N 2] []", "C")),
            R"(["Call", [["N", 1], ["N", 2]], []])");
  EXPECT_EQ(lists.smallest([](const std::string& text) { return has(text, "7, ") && has(text, ", 8)"); }),
            "f(7, 8)");
}

TEST(LanguageFeatures, FloatsAndStringsKeepToTheirRangesAndShrink) {
  const Sampled floats("start E\nN (x: Float -2..1e3) : E \"$x\"");
  const auto numbers = floats.texts(2'000, 1);
  EXPECT_GT(numbers.size(), 300U);
  EXPECT_TRUE(numbers.contains("-0.0") && numbers.contains("0.1"));
  for (const auto& [text, count] : numbers) {
    const double x = std::strtod(text.c_str(), nullptr);
    EXPECT_TRUE(has(text, ".") && !has(text, "e") && x >= -2 && x <= 1'000) << text;
  }
  EXPECT_EQ(floats.smallest([](const std::string& text) { return !text.ends_with(".0"); }), "0.5");

  const Sampled strings("start E\nS (s: String \"a\u00E9\" 1..40) : E \"$s\"");
  const auto words = strings.texts(1'000, 1);
  EXPECT_GT(words.size(), 100U);
  for (const auto& [text, count] : words)
    EXPECT_TRUE(std::regex_match(text, std::regex("(a|\u00E9){1,40}"))) << text;
  EXPECT_EQ(strings.smallest([](const std::string& text) { return has(text, "\u00E9"); }), "\u00E9");
}

// Saved cases spell these values.
TEST(LanguageFeatures, FloatsAndStringsStayAsTheyAre) {
  const language::Language language("start E\nN (x: Float) (s: String) : E", "f");
  Digest digest{};
  for (const language::Operand& operand : language.declarations().rules[0].operands) {
    for (const std::string& text : operand.texts)
      digest = digest + static_cast<std::uint64_t>(digestOf(text));
  }
  EXPECT_EQ(static_cast<std::uint64_t>(digest), 5'759'502'890'276'379'608U);
}

TEST(LanguageFeatures, TheNewWordsAreStillNamesWhereTheyWere) {
  const Sampled older(R"f(start E A B
Z : E without by "z"
Both (f: Float) (s: String) (x: E without by) : E without by "$f$s$x"
F : Float "f"
S : String "s")f");
  for (const auto& [text, count] : older.texts(50, 9))
    EXPECT_TRUE(std::regex_match(text, std::regex("(fs)*z"))) << text;
}

TEST(LanguageFeatures, ATermDoesNotSeeWhatItIsWithout) {
  const Sampled scopes(R"f(start E
N : E "0"
Use (v: Var (Cell T)) : E "$v"
Jump (l: Var Label) : E "!$l"
Let (v: Bind (Cell T)) (x: E without v) (body: E with v) : E "($v=$x;$body)"
Set (v: Var (Cell T)) (x: E without v) : E "<$v:$x>"
Block (l: New Label) (body: E with l) : E "[$l:$body]"
Fun (body: E without Label) : E "{$body}")f");
  EXPECT_TRUE(scopes.admits(R"(Let "v1" N (Let "v2" (Use "v1") (Set "v2" (Use "v1"))))"));
  EXPECT_TRUE(scopes.admits(R"(Let "v1" N (Let "v1" (Let "v1" N (Use "v1")) (Use "v1")))"));
  EXPECT_TRUE(
      scopes.admits(R"(Block "v1" (Let "v2" (Jump "v1") (Fun (Block "v3" (Set "v2" (Jump "v3"))))))"));
  EXPECT_FALSE(scopes.admits(R"(Let "v1" N (Let "v1" (Use "v1") N))"));
  EXPECT_FALSE(scopes.admits(R"(Let "v1" N (Set "v1" (Fun (Use "v1"))))"));
  EXPECT_FALSE(scopes.admits(R"(Block "v1" (Fun (Jump "v1")))"));
  std::size_t shadowing = 0;
  for (const auto& [text, count] : scopes.texts(600, 14)) {
    EXPECT_FALSE(std::regex_search(text, std::regex(R"((v\d+)[=:]\{*\1[;>}]|\{!)"))) << text;
    shadowing += std::regex_search(text, std::regex(R"((v\d+)=0;\(\1=)")) ? count : 0;
  }
  EXPECT_GT(shadowing, 5U);
}

TEST(LanguageFeatures, AWeightMakesAConstructorLikelier) {
  const std::string file = "start E\nA : E \"a\"\nB : E \"b\"\n";
  EXPECT_NEAR(static_cast<double>(Sampled(file).texts(1'000, 1).at("a")), 500, 60);
  EXPECT_GT(Sampled(file + "weight 10 A").texts(1'000, 1).at("a"), 650U);
  EXPECT_LT(Sampled(file + "weight 0.1 A").texts(1'000, 1).at("a"), 350U);
}

TEST(LanguageFeatures, ATextThatIsLeftOutIsNeverDrawnListedOrShrunkTo) {
  const std::string file = R"f(start E
N : E "1"
Op (x: E) (op: "/" | "+" | "," | "*") (y: E) : E "$x$op$y"
Half (op: "/") (x: E) : E "half$op$x"
Twice (x: E) : E "twice $x"
depends Twice on Half)f";
  const auto all = [&](const std::vector<std::string>& without) {
    const Sampled some(file, without);
    std::string text =
        some.smallest([](const std::string& each) { return std::ranges::count(each, '1') > 1; });
    for (const auto& [each, count] : some.texts(200, 9)) text += each;
    const auto terms = some.domain->enumerate({}, 4, Enumeration::tooMany);
    for (std::uint64_t i = 0; i < terms->countUpTo(4); ++i) text += sourceOf(*some.language, terms->at(i));
    EXPECT_TRUE(some.admits(R"(Op N "/" N)"));
    return text;
  };
  EXPECT_TRUE(all({"Op:/"}).starts_with("1+1") && !has(all({"Op:/"}), "1/") && has(all({"Op:/"}), "half/"));
  EXPECT_FALSE(has(all({"/"}), "/"));
  EXPECT_FALSE(has(all({"Op:,"}), ",") || has(all({"Op:+,Op:*"}), "*") || has(all({"Half"}), "twice"));
  EXPECT_TRUE(contains(errorOf([&] { all({"Op:%"}); }), R"(Op has no text '%' (it has "/", "+", ",", "*"))"));
}

TEST(LanguageFeatures, AFileAddsToAShippedLanguageAndReplacesItsConstructors) {
  const Sampled more(R"f(extends javascript
extension ".mjs"
Power (x: Expr Value) : Expr Value "($x ** 2)"
Throw (x: Expr Value) : Stmt r k "throw [$x];"
weight 5 Power, Throw
without Switch, "Arith:%")f");
  std::string all;
  for (const auto& [text, count] : more.texts(60, 61)) all += text;
  EXPECT_TRUE(has(all, " ** 2") && has(all, "throw [") && has(all, "function log("));
  EXPECT_FALSE(has(all, "switch") || has(all, " % ") || has(all, "throw v"));
  EXPECT_EQ(more.language->declarations().sourceName, "main.mjs");
}

TEST(LanguageSizes, EveryLevelOfPrecedenceGetsItsOperator) {
  constexpr int levels = 15;
  std::string file = "start L0\nN : L15 \"0\"\nGroup (x: L0) : L15 \"($x)\"\n";
  for (int i = 0; i < levels; ++i) {
    file += fmt::format("Up{0} (x: L{1}) : L{0} \"$x\"\nOp{0} (x: L{0}) (y: L{1}) : L{0} \"$x <{0}> $y\"\n",
                        i, i + 1);
  }
  const Sampled ladder(file);
  std::string all;
  for (const auto& [text, count] : ladder.texts(60)) all += text;
  for (int i = 0; i < levels; ++i) EXPECT_TRUE(has(all, fmt::format("<{}>", i))) << i;
  EXPECT_EQ(ladder.smallest([](const std::string& text) { return has(text, "<7>"); }), "0 <7> 0");
  forEachCase(*ladder.domain, 100, 61,
              [&](const Case& in) { EXPECT_LE(in[ladder.domain->principal()].nodes(), 61U); });
}

TEST(LanguageSizes, NodesThatCostNothingCannotGoRoundForEver) {
  const Sampled cycle("start A\nToB (x: B) : A \"$x\"\nToA (x: A) : B \"$x\"\nZ : B \"z\"");
  EXPECT_EQ(cycle.texts(50).size(), 1U);
}

TEST(LanguageSizes, ProgramsGrowDuringARunAndGetLongButNotDeep) {
  const Sampled sums("start E\nN : E \"1\"\nNeg (x: E) : E \"(-($x))\"\nAdd (x: E) (y: E) : E \"($x+$y)\"");
  const auto largest = [&](std::uint64_t count, std::optional<Nodes> size) {
    std::pair<std::ptrdiff_t, int> leavesAndDepth;
    for (const auto& [text, times] : sums.texts(count, size)) {
      leavesAndDepth.first = std::max(leavesAndDepth.first, std::ranges::count(text, '1'));
      int depth = 0;
      for (const char c : text) {
        depth += static_cast<int>(c == '(') - static_cast<int>(c == ')');
        leavesAndDepth.second = std::max(leavesAndDepth.second, depth);
      }
    }
    return leavesAndDepth;
  };
  EXPECT_LE(largest(20, {}).first, 36);
  EXPECT_GT(largest(1'000, {}).first, 200);
  const auto [leaves, depth] = largest(40, 5'000);
  EXPECT_GT(leaves, 1'000);
  EXPECT_TRUE(depth > 40 && depth < 110) << depth;
}

}  // namespace
}  // namespace propcheck
