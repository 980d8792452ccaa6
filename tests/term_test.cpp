#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include <propcheck/generators.hpp>
#include <propcheck/pairs.hpp>

#include "helpers.hpp"
#include "src/machine/variables.hpp"
#include "src/support/text.hpp"
#include "src/term/edit.hpp"
#include "src/term/order.hpp"

namespace propcheck {
namespace {

using namespace std::string_literals;
using exceptions::Add, exceptions::Catch, exceptions::Throw, exceptions::Val;

const Grammar& grammar() {
  static const Grammar all = caseGrammar(LaidOutPair(builtinPair("lambda-exceptions")));
  return all;
}

std::string reread(const std::string& text) { return show(read(grammar(), text)); }

RC_GTEST_PROP(Reader, GivesBackWhatWasPrinted, ()) {
  for (const auto& sort : grammar().sorts()) {
    const Kept term = *gen::term(grammar(), sort.name);
    RC_ASSERT(read(grammar(), show(term.term()), sort.name) == term.term());
  }
}

/// Either an error that says where, or a term that survives a second round.
bool survives(const std::string& bytes, std::string_view sort) {
  try {
    const Term term = read(grammar(), bytes, sort);
    return read(grammar(), show(term), sort) == term;
  } catch (const Error& error) {
    return std::string_view(error.what()).starts_with("input:");
  }
}

RC_GTEST_PROP(Reader, SurvivesArbitraryBytes, (const std::vector<char>& bytes)) {
  for (const std::string& mark : {""s, "\xFF\xFE"s, "\xFE\xFF"s, "\xFF\xFE\0\0"s}) {
    RC_ASSERT(survives(mark + std::string(bytes.begin(), bytes.end()), "Expr"));
  }
}

RC_GTEST_PROP(Reader, SurvivesDamageToEveryByte, (char junk)) {
  const std::string text =
      "let c1 = " + show((*rc::gen::resize(8, gen::term(grammar(), "Code"))).term()) + " in MARK 0 c1 c1";
  for (std::size_t at = 0; at < text.size(); ++at) {
    RC_ASSERT(survives(text.substr(0, at) + junk + text.substr(at + 1), "Code"));
    RC_ASSERT(survives(text.substr(0, at), "Code"));
  }
}

TEST(Printer, WritesAsHaskellDoes) {
  EXPECT_EQ(show(Catch(Add(Val(-2), Throw()), Val(3))), "Catch (Add (Val (-2)) Throw) (Val 3)");
}

TEST(Reader, TakesTextAsPeopleSaveAndPasteIt) {
  const std::string clean = "Add (Val (-2)) Throw";
  std::string little = "\xFF\xFE";
  std::string big;
  for (const char c : clean) {
    little += {c, '\0'};
    big += {'\0', c};
  }
  for (const std::string& text :
       {"Add (Val -2) Throw"s, "((Add ((Val ((-2)))) (Throw)))"s, "\xEF\xBB\xBF" + clean, little, big,
        "\xFE\xFF" + big, "Add\r\n\t(Val -2)\r\n\r\nThrow\r\n"s, "-- one\rAdd (Val -2) Throw"s,
        "-- caf\xE9 \xFF\n" + clean + " -- \x80", "Add\u00A0(Val\u202F(\u22122)) Throw"s,
        "Add\xA0(Val -2) Throw"s, "ADD (val -2) throw"s, "{- a {- b -} -}" + clean}) {
    EXPECT_EQ(reread(text), clean) << printable(text);
  }
  EXPECT_EQ(reread("Val -9223372036854775808"), "Val (-9223372036854775808)");
}

TEST(Reader, NamesThePlaceAndTheCause) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"Add (Val 1)\n  (Trow)", "input:2:4: unknown constructor 'Trow'; did you mean Throw?"},
      {"Add (Val 1)", "input:1:12: Add is missing an operand"},
      {"Add (Val 1)\nVal 2", "input:2:1: Add is missing an operand, or this Val needs parentheses"},
      {"Add (Val) Throw", "input:1:9: Val is missing an operand: expected a number, found ')'"},
      {"\u00A0Val 9223372036854775808", "input:1:6: 9223372036854775808 is out of range"},
      {"Var (-1)", "input:1:6: -1 is out of range: an index"},
      {"Val 1.5", "input:1:5: '1.5' is not a decimal integer"},
      {"Val 1 2", "input:1:7: unexpected '2'"},
      {"(Val 1", "input:1:7: expected ')'"},
      {"Val 1 {- x", "input:1:7: this comment is never closed"},
      {"\x1b[2J", "found '\\x1b'"},
      {repeated("Abs (", 100'002), "nested deeper than the limit of 100,000"}};
  for (const auto& each : cases) EXPECT_TRUE(contains(errorOf([&] { reread(each.first); }), each.second));
}

TEST(Code, FortyCatchesStayLinear) {
  const Pair pair = builtinPair("exceptions");
  const auto sum = [](Int last) {
    Expr x = Val(last);
    for (Int i = 0; i < 40; ++i) x = Add(Catch(Val(i), Val(0)), x);
    return x;
  };
  // As a tree it has over 2^40 instructions, so anything but a walk of the graph would never end.
  const Code code = compile(pair, sum(1));
  EXPECT_EQ(code.nodes(), std::numeric_limits<std::uint32_t>::max());
  EXPECT_TRUE(code == compile(pair, sum(1)));
  EXPECT_FALSE(code == compile(pair, sum(2)));
  const std::string text = show(code);
  EXPECT_LT(text.size(), 40 * 100U);
  EXPECT_TRUE(read(pair.grammar, text, "Code") == code);
  EXPECT_EQ(runToText(pair, code), "781");
}

TEST(Order, PutsNodesBeforeConstructorsBeforeLiterals) {
  const Syntax syntax(grammar());
  const std::vector<Expr> ascending{Val(0),
                                    Val(1),
                                    Val(-1),
                                    Val(2),
                                    Val(std::numeric_limits<Int>::min()),
                                    Throw(),
                                    Add(Val(0), Val(9)),
                                    Add(Val(1), Val(0)),
                                    Add(Val(0), Throw()),
                                    Catch(Val(0), Val(0))};
  for (std::size_t i = 0; i < ascending.size(); ++i) {
    for (std::size_t j = 0; j < ascending.size(); ++j) {
      EXPECT_TRUE(compareSimplicity(syntax, syntax.id("Expr"), ascending[i], ascending[j]) == (i <=> j))
          << i << " " << j;
    }
  }
}

TEST(Binders, IndicesAreAdjusted) {
  const Term body = read(grammar(), "App (Var 1) (Abs (App (Var 1) (Var 0)))");
  EXPECT_EQ(scopeNeeded(body), 2);
  EXPECT_EQ(show(shift(body, 2)), "App (Var 3) (Abs (App (Var 3) (Var 0)))");
  EXPECT_EQ(show(substitute(body, read(grammar(), "Var 5"))), "App (Var 0) (Abs (App (Var 6) (Var 0)))");
  EXPECT_EQ(show(withoutVariable(body, Index{0})), "App (Var 0) (Abs (App (Var 1) (Var 0)))");
}

TEST(Binders, TheLargestIndexDoesNotWrap) {
  constexpr Int largest = std::numeric_limits<Int>::max();
  const Term variable = withOperand(read(grammar(), "Var 0"), 0, largest);
  EXPECT_EQ(scopeNeeded(variable), largest);
  EXPECT_EQ(shift(variable, 2).operand(0), largest);
  EXPECT_EQ(shift(variable, -1).operand(0), largest - 1);
}

TEST(Binders, TheLargestIndexNamesNoRegister) {
  const Pair pair = builtinPair("cleanup-vars");
  const Expr x = arith::Add(lambda::Var(Index{std::numeric_limits<Int>::max()}), arith::Val(1));
  EXPECT_TRUE(runToText(pair, compile(pair, x)).starts_with("stuck"));
  EXPECT_THROW(stagesOf(pair).compile(x, {}), Stuck);
  const ModelScope sparse(sparseModel());
  EXPECT_THROW(compile(pair, x), Stuck);
}

TEST(Kept, OutlivesItsArena) {
  Kept kept;
  {
    const ArenaScope scope;
    kept = Kept(Add(Val(1), Throw()));
  }
  const Expr overwriting = Catch(Val(7), Val(8));
  EXPECT_EQ(show(kept.term()) + ", " + show(overwriting), "Add (Val 1) Throw, Catch (Val 7) (Val 8)");
}

}  // namespace
}  // namespace propcheck
