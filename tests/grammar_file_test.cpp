#include <map>

#include "external/haskell.hpp"
#include "external/wire.hpp"
#include "generators/domain.hpp"
#include "helpers.hpp"
#include "term/edit.hpp"

namespace propcheck {
namespace {

/// The grammar that was read, in one plain form.
std::string normalised(const std::string& text, const std::string& start = "") {
  const HaskellGrammar language(text, "L.hs", start);
  std::string out;
  for (const auto& sort : language.grammar().sorts()) {
    out += sort.name + " =";
    for (const Constructor* constructor : sort.constructors) {
      out += " " + std::string(constructor->name);
      for (const Field& field : constructor->fields) {
        const char* const operand = field.kind == Field::Kind::integer ? "Int" : "Bool";
        out += "." + std::string(field.kind == Field::Kind::child ? field.sort : operand);
      }
    }
    out += "; ";
  }
  return out;
}

TEST(GrammarFile, IsReadAsPeopleWriteIt) {
  for (const char* text : {
           "data E = L Int | D E E deriving Show",
           "module M (E (..)) where\nimport Data.List\n\ndata E\n  = L Int -- | Not Int\n  {- | No\n -}\n  | "
           "D E E\n"
           "  deriving (Eq, Show)\n\nf :: E -> String\nf _ = \"{- data\"\n",
           "data E = L Int\n| D E E\nderiving Show\nmain = 1",
           "data E = L {-# UNPACK #-} !Int | D !E (E)",
           "type N = M\ntype M = Int\ndata E = L N | D T E\ntype T = E",
           "data E = L { n :: !Int } | D { left, right :: E }\n  deriving stock (Show)",
           "The data is prose, {- with \"oddities.\n\n> data E = L Int\n>        | D E E\n\nMore.\n\n> f = "
           "1\n",
           "data here is prose\n\\begin{code}\ndata E = L Int\n  | D E E\n\\end{code}\n| X",
           "\xEF\xBB\xBF-- caf\xE9\r\ndata E = L Int\r\n\t| D E E\r\n",
           "data E = L Int | D E E\ndata Code = PUSH [Int] | F (Int -> Int)\ndata Maybe' a = No | Yes a",
       }) {
    EXPECT_EQ(normalised(text), "E = L.Int D.E.E; ") << text;
  }
  const std::string mutual = "data S = Skip | If B S\nnewtype B = B C\ndata C = T Bool | After S C";
  EXPECT_EQ(normalised(mutual), "S = Skip If.B.S; B = B.C; C = T.Bool After.S.C; ");
  EXPECT_EQ(normalised(mutual, "C"), "C = T.Bool After.S.C; S = Skip If.B.S; B = B.C; ");
}

TEST(GrammarFile, ErrorsNameTheCause) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"data E = L Int\n  | V String", "L.hs:2:7: the field type String of V is not supported"},
      {"data E = L [E]", "the field type [E] of L is not supported"},
      {"data E = L (Maybe E)", "the field type Maybe E of L is not supported"},
      {"type Name = String\ndata E = V Name", "the field type String of V"},
      {"data E = L Int | W S\ndata S = S S", "no finite value of type S"},
      {"data E", "no finite value of type E"},
      {"data E a = L a", "type parameters"},
      {"data E = L Int | E :+: E", "'E :+: E' is not supported"},
      {"data E = L Int | L Bool", "'L' is declared twice"},
      {"data E = L Int |", "a constructor of E is missing"},
      {"data E = L { n :: Int", "not closed"},
      {"type T = T\ndata E = L T", "defined by itself"},
      {"main = 1", "has no data declaration"}};
  for (const auto& each : cases) EXPECT_TRUE(contains(errorOf([&] { normalised(each.first); }), each.second));
  EXPECT_TRUE(contains(errorOf([] { normalised("data Expr = L", "Exp"); }), "did you mean Expr?"));
}

TEST(GrammarFile, SurvivesDamageToEveryByte) {
  const std::string text = "type N = Int\ndata E = L !N | R { a, b :: (E) } | B Bool deriving (Show)";
  for (std::size_t at = 0; at < text.size(); ++at) {
    for (const char junk : std::string_view("(){}|=,:! \nX")) {
      std::string damaged = text;
      damaged[at] = junk;
      const std::string error = errorOf([&] { normalised(damaged); });
      EXPECT_TRUE(error == "(no error)" || error.starts_with("L.hs")) << error;
    }
  }
}

TEST(GrammarFile, EveryConstructorIsGeneratedWhateverItsSize) {
  const HaskellGrammar language(
      "data E = Z | Wide R R R R | Bin E E Op | Block Ss\n"
      "data Op = Plus | Cmp R | Deep Pair\ndata Pair = Pair R R | Nested Inner\ndata Inner = Inner R R R\n"
      "data R = Lt | Gt\ndata Ss = One E | More E Ss",
      "L.hs");
  const DomainPointer domain = termsOf(language.grammar(), "E");
  std::map<std::string_view, int> uses;
  for (std::uint64_t index = 0; index < 1000; ++index) {
    Random random(Seed{}, CaseIndex{index});
    const Term term = domain->draw(random, defaultSize, Term())[domain->principal()];
    ASSERT_LE(term.nodes(), defaultSize);
    forEachSubterm(term, [&](Term part) { ++uses[part.constructor().name]; });
  }
  for (const auto& sort : language.grammar().sorts()) {
    for (const Constructor* constructor : sort.constructors)
      EXPECT_GE(uses[constructor->name], 50) << constructor->name;
  }
}

TEST(Wire, RecordsAreWrittenAsDerivedShowDoes) {
  const HaskellGrammar language("data E = L { n :: Int, b :: Bool } | N E", "L.hs");
  const Term term = read(language.grammar(), "N (L -1 true)", "E");
  EXPECT_EQ(encode(Wire::text, term), "N (L {n = -1, b = True})");
  EXPECT_EQ(encode(Wire::json, term), R"(["N", ["L", -1, true]])");
}

TEST(Wire, GivesBackTermsOfEverySize) {
  const HaskellGrammar language(
      "data S = Do O E | Seq { x, y :: S }\ndata O = P | M\ndata E = L Int Bool | T S E O E", "L.hs");
  const DomainPointer domain = termsOf(language.grammar(), "S");
  Nodes largest = 0;
  for (std::uint64_t index = 0; index < 300; ++index) {
    Random random(Seed{}, CaseIndex{index});
    const Term term = domain->draw(random, defaultSize, Term())[domain->principal()];
    largest = std::max(largest, term.nodes());
    for (const Wire wire : {Wire::text, Wire::json})
      ASSERT_TRUE(decodeTerm(wire, language.grammar(), "S", encode(wire, term)) == term);
  }
  EXPECT_GT(largest, 50U);
  EXPECT_LE(largest, defaultSize);
}

TEST(Wire, RefusesJsonThatIsNoCode) {
  const Grammar grammar = builtinPair("arith").grammar;
  for (const char* line : {"", "HALT", "[]", R"(["STOP"])", R"(["LOAD", 1])", R"(["LOAD", 1.5, ["HALT"]])",
                           R"(["LOAD", 9223372036854775808, ["HALT"]])", R"(["ADD", -1, ["HALT"]])"}) {
    EXPECT_THROW(decodeTerm(Wire::json, grammar, "Code", line), Error) << line;
  }
}

}  // namespace
}  // namespace propcheck
