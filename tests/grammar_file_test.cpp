#include <map>
#include <set>

#include "generators/terms/domain.hpp"
#include "helpers.hpp"
#include "src/external/derived_read.hpp"
#include "src/external/wire.hpp"
#include "src/haskell/grammar.hpp"
#include "src/support/files.hpp"
#include "src/support/text.hpp"
#include "src/term/edit.hpp"

namespace propcheck {
namespace {

using haskell::DataTypes;

std::string nameOf(const Field& field) {
  if (field.kind == Field::Kind::child) return std::string(field.sort);
  if (field.kind == Field::Kind::boolean) return "Bool";
  if (field.kind == Field::Kind::text)
    return std::array{"String", "Char", "Double"}.at(static_cast<std::size_t>(field.quotes));
  return (field.isSigned ? "Int" : "Word") + (field.bits == 64 ? "" : std::to_string(field.bits));
}

/// The grammar that was read, in one plain form, and then what was left out.
std::string normalised(const std::vector<haskell::File>& files, const std::string& start = "") {
  const DataTypes language(files, start);
  std::string out;
  for (const auto& sort : language.grammar().sorts()) {
    out += sort.name + " =";
    for (const Constructor* constructor : sort.constructors) {
      out += " " + std::string(constructor->name);
      for (const Field& field : constructor->fields) out += "." + nameOf(field);
    }
    out += "; ";
  }
  return out + join(language.leftOut(), "; ");
}

std::string normalised(const std::string& text, const std::string& start = "") {
  return normalised({haskell::File{"L.hs", text}}, start);
}

const DataTypes& everything() {
  static const DataTypes types(
      {haskell::File{"Everything.hs", readFile(PROPCHECK_EXAMPLES "/../tests/Everything.hs")}});
  return types;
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
           "{- | Or else\n\n> data E = X\n\n-}\ndata E = L Int | D E E",
           "#define A \\\n  data X = X\ndata E = L Int\n#ifdef A\n  | D E E\n#endif\n#if 0\n  deriving "
           "Eq\n#endif",
           "module M (\n  type E,\n  f) where\ntype E :: Type\ntype role E\ndata E = L Prelude.Int | D M.E E",
           "class C a where\n  data T a\ninstance C Int where\n  data T Int = T\ndata family F a\ndata E = L "
           "Int | D E E",
           "s = [r|\ndata X = X {- |]\nc = '\"'\nt = \"\\\n  \\{-\"\nx --> y = {-\ndata Y = Y\n-} 1\ndata E "
           "= L Int | D E E",
           "data E = L Int | D E E\ndata X = X\ndata X = | {\ndata a :+: b = Inl a\nderiving instance Show E",
           "data E where\n  L :: Int -> E\n  D :: E\n    -> E -> E\n  deriving Show",
           "module M where { data E = L Int | D E E; f = 1 }",
       }) {
    EXPECT_EQ(normalised(text), "E = L.Int D.E.E; ") << text;
  }
  const std::string mutual = "data S = Skip | If B S\nnewtype B = B C\ndata C = T Bool | After S C";
  EXPECT_EQ(normalised(mutual), "S = Skip If.B.S; B = B.C; C = T.Bool After.S.C; ");
  EXPECT_EQ(normalised(mutual, "C"), "C = T.Bool After.S.C; S = Skip If.B.S; B = B.C; ");
}

TEST(GrammarFile, HasTheUsualTypes) {
  EXPECT_EQ(normalised("import qualified Data.Text as T\ndata E = S String T.Text [Char] Char Double | N "
                       "Natural Word8 Int16"),
            "E = S.String.String.String.Char.Double N.Word.Word8.Int16; ");
  EXPECT_EQ(normalised("data E = A [E] | B (Maybe (Int, ())) | C (Either Bool E)"),
            "E = A.[E] B.Maybe (Int, ()) C.Either Bool E; [E] = [] :.E.[E]; Maybe (Int, ()) = Nothing "
            "Just.(Int, ()); "
            "Either Bool E = Left.Bool Right.E; (Int, ()) = ().Int.(); () = (); ");
  EXPECT_EQ(normalised("data É = Número Int | É :--> É | É `Más` É | (:+) É"),
            "É = Número.Int :-->.É.É Más.É.É :+.É; ");
  EXPECT_EQ(normalised("data E = L Word\ndata Word = W"), "E = L.Word; Word = W; ");
}

TEST(GrammarFile, GivesParametersTheirArguments) {
  const std::string text =
      "data E v = V v | F (B v (E v))\ntype B a = (,,) a\nnewtype Fix f = In (f (Fix f))\n"
      "data G r = Z | S r\ntype N = Fix G\ndata T :: * -> * where { I :: Int -> T Int; Is :: T Int -> T "
      "Bool; If :: T Bool -> T a -> T a }";
  EXPECT_TRUE(normalised(text).starts_with("E Int = V.Int; "));
  EXPECT_TRUE(normalised(text, "E String").starts_with("E [Char] = V.String; "));
  EXPECT_EQ(normalised(text, "N"), "Fix G = In.G (Fix G); G (Fix G) = Z S.Fix G; ");
  EXPECT_EQ(normalised(text, "T"), "T Int = I.Int If.T Bool.T Int; T Bool = Is.T Int If.T Bool.T Bool; ");
  EXPECT_TRUE(contains(normalised("data T a = V a | L (T (Maybe a))"), "L needs ever larger types"));
}

TEST(GrammarFile, FindsImportedTypesInTheirOwnModules) {
  const haskell::File main{"L.hs", "import qualified Core as C\nimport Names\ndata E = V Name | Low C.E"};
  EXPECT_EQ(normalised({main,
                        {"C.hs", "module Core where\ndata E = K\ndata Name = Wrong"},
                        {"N.hs", "module Names where\ntype Name = Int"}}),
            "E = V.Int Low.C.hs:E; C.hs:E = K; ");
  EXPECT_TRUE(normalised("import qualified LLVM as L\ndata E = Z Int | T L.E | D L.Double")
                  .starts_with("E = Z.Int; "));
}

TEST(GrammarFile, NamesTheConstructorsOfAGadtThatNoTermHolds) {
  const std::string gadt = "data E a where\n  L :: Int -> E Int\n  Z :: E Int -> E Bool\n";
  EXPECT_TRUE(contains(normalised(gadt), "L.hs:3:3: Z makes E Bool, which no E Int holds"));
  EXPECT_FALSE(contains(normalised(gadt, "E Bool"), "makes"));
  EXPECT_FALSE(contains(normalised(gadt + "  I :: E Bool -> E a -> E a"), "makes"));
}

TEST(GrammarFile, NamesWhatItLeavesOut) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"\n  | V Pos (Map E E)", "L.hs:2:5: V needs Pos and Map; a further --grammar"},
      {"| W S\ndata S = S [E] T\nnewtype T = T Pos", "W needs Pos"},
      {"| W S\ndata S = S S", "W needs S, which has no finite value"},
      {"| F (E -> E)", "F needs the function E -> E"},
      {"| F (E --> E)", "F needs the unsupported type E --> E"},
      {"| forall a. Show a => X a", "X needs a value of any type a"},
      {"| W" + repeated(" E", 17), "W needs more than the limit of 16 fields"},
      {"\n#ifdef A\n | M E\n#endif", "L.hs:3:2: '| M E' is in a branch"}};
  for (const auto& [rest, line] : cases) {
    const std::string read = normalised("data E = L Int " + rest);
    EXPECT_TRUE(read.starts_with("E = L.Int; L.hs")) << read;
    EXPECT_TRUE(contains(read, line));
  }
  EXPECT_TRUE(contains(normalised("data E = L Int (Maybe Pos)"),
                       "Maybe Pos = Nothing; L.hs:1:10: a part of L needs Pos"));
  EXPECT_TRUE(
      normalised("#if A\ndata E = X\n#else\ndata E = Y | Z\n#endif").starts_with("E = Y Z; L.hs:2:10: 'X'"));
}

TEST(GrammarFile, ErrorsNameTheCause) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"data E = A Pos | B E | C Span\ndata F = F",
       "no finite value of type E\n  L.hs:1:10: A needs Pos\n  L.hs:1:18: B needs Pos and Span\n  L.hs:1:24: "
       "C needs Span"},
      {"data E = E E\ndata F = F", "--start chooses another type: F"},
      {"newtype P = P [Decl]", "only one value is left of type P"},
      {"data E", "no finite value of type E"},
      {"data E = L Int | L Bool", "'L' is declared twice"},
      {"data E = L\ndata E = M", "'E' is declared twice"},
      {"data E = L Int |", "a constructor of E is missing"},
      {"data E = L Int | :+ E", "needs a type on each side"},
      {"data E = L { n :: Int", "not closed"},
      {"type T = T\ndata E = L T", "defined by itself"},
      {"main = 1", "has no data declaration"}};
  for (const auto& each : cases) EXPECT_TRUE(contains(errorOf([&] { normalised(each.first); }), each.second));
  EXPECT_TRUE(contains(errorOf([] { normalised("data Expr = L", "Exp"); }), "did you mean Expr?"));
  EXPECT_TRUE(contains(errorOf([] { normalised("data Expr = L", "Int"); }), "a type with constructors"));
}

TEST(GrammarFile, SurvivesDamageToEveryByte) {
  const std::string text =
      "type N a = [a]\ndata E = L !(N G) | R { a, b :: (E, ()) } | E `B` M.B deriving (Show)\n#if A\ndata G "
      "where G :: E -> G";
  for (std::size_t at = 0; at < text.size(); ++at) {
    for (const char junk : std::string_view("(){}[]|=,:!`. \nX")) {
      std::string damaged = text;
      damaged[at] = junk;
      const std::string error = errorOf([&] { normalised(damaged); });
      EXPECT_TRUE(error == "(no error)" || error.starts_with("L.hs")) << error;
    }
  }
}

TEST(GrammarFile, EveryConstructorIsGeneratedWhateverItsSize) {
  const DataTypes language({haskell::File{
      "L.hs",
      "data E = Z | Wide R R R R | Bin E E Op | Block Ss\n"
      "data Op = Plus | Cmp R | Deep Pair\ndata Pair = Pair R R | Nested Inner\ndata Inner = Inner R R R\n"
      "data R = Lt | Gt\ndata Ss = One E | More E Ss"}});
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
  const DataTypes language({haskell::File{"L.hs", "data E = L { n :: Int, b :: Bool } | N E"}});
  const Term term = read(language.grammar(), "N (L -1 true)", "E");
  EXPECT_EQ(encode(Wire::text, term), "N (L {n = -1, b = True})");
  EXPECT_EQ(encode(Wire::json, term), R"(["N", ["L", -1, true]])");
}

TEST(Wire, GivesBackTermsOfEverySize) {
  const DataTypes language({haskell::File{
      "L.hs", "data S = Do O E | Seq { x, y :: S }\ndata O = P | M\ndata E = L Int Bool | T S E O E"}});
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

TEST(Wire, HasHaskellsNotationsAndJsonsOwn) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {R"(Chars "\"" '\'' ["x","\955"])", R"(["Chars", "\"", "'", ["x", "\u03bb"]])"},
      {"Words 18446744073709551615 255 0 (-128)", R"(["Words", 18446744073709551615, 255, 0, -128])"},
      {"Reals (-0.5) [1.0e-2,-1.0]", R"(["Reals", -0.5, [1.0e-2, -1.0]])"},
      {"Boxes (Just Nothing) (Left (),Just (-1))", R"(["Boxes", ["Just", null], [["Left", []], -1]])"},
      {"Nil :+: Nil :*: (Nil :+: Nil)", R"([":+:", ["Nil"], [":*:", ["Nil"], [":+:", ["Nil"], ["Nil"]]]])"},
      {"-1 := Nil `Más` Nil", R"([":=", -1, ["M\u00e1s", ["Nil"], ["Nil"]]])"}};
  for (const auto& [text, json] : cases) {
    const Term term = read(everything().grammar(), text, "E");
    EXPECT_EQ(encode(Wire::text, term), text);
    EXPECT_EQ(encode(Wire::json, term), json);
  }
  for (const char* text :
       {"Words 0 256 0 0", "Words (-1) 0 0 0", "Nil :+:", "Reals 0.0 [1.0,]", "Boxes Nothing (Left ())"})
    EXPECT_THROW(read(everything().grammar(), text, "E"), Error) << text;
}

TEST(Wire, EscapesWhatJsonMust) {
  EXPECT_EQ(jsonString(" a/~"), R"(" a/~")");
  EXPECT_EQ(jsonString("a\\b"), R"("a\\b")");
  EXPECT_EQ(jsonString("a\n\x1f"), R"("a\n\u001f")");
}

TEST(Wire, GivesBackEveryNotation) {
  const DomainPointer domain = termsOf(everything().grammar(), "E");
  std::set<std::string_view> seen;
  forEachCase(*domain, 1'000, defaultSize, [&](const Case& in) {
    const Term term = in[domain->principal()];
    forEachSubterm(term, [&](Term part) { seen.insert(part.constructor().name); });
    ASSERT_TRUE(domain->admits(in)) << term;
    ASSERT_EQ(read(everything().grammar(), show(term), "E"), term);
  });
  for (const Constructor* constructor : everything().declared())
    EXPECT_TRUE(seen.contains(constructor->name));
}

TEST(Wire, KnowsWhatDerivedReadWouldTakeAgesFor) {
  const auto isQuick = [](const std::string& declaration, std::size_t depth) {
    const DataTypes language({haskell::File{"L.hs", "data E = Z | S E" + declaration}});
    const Term term = read(language.grammar(), repeated("S (", depth) + "Z" + repeated(")", depth), "E");
    return DerivedRead(language.grammar()).isQuickOn(term);
  };
  EXPECT_TRUE(isQuick(" | Int := E", 500));
  EXPECT_TRUE(isQuick(" | E :+ E", 8));
  EXPECT_FALSE(isQuick(" | E :+ E", 20));
  EXPECT_FALSE(isQuick(" | E :+ E | E :* E\ninfixl 6 :+", 8));
  const DerivedRead reading(everything().grammar());
  EXPECT_FALSE(reading.isQuickOn(read(everything().grammar(), "(((-2) :? LT) :@ []) `Más` Nil", "E")));
  // Each of the looser operators reads all of this, in case it is its left field.
  const std::string toTheRight = repeated("Nil `Más` (", 7) + "Nil" + repeated(")", 7);
  EXPECT_FALSE(reading.isQuickOn(read(everything().grammar(), toTheRight, "E")));
}

TEST(GrammarFile, StringsAreMostlyAFewNames) {
  const DataTypes language({haskell::File{"L.hs", "data E = V String | A E E"}});
  const DomainPointer domain = termsOf(language.grammar(), "E");
  std::map<Int, int> uses;
  int all = 0;
  forEachCase(*domain, 1'000, defaultSize, [&](const Case& in) {
    forEachSubterm(in[domain->principal()], [&](Term part) {
      if (part.operands() > 0) all += static_cast<int>(++uses[part.operand(0)] > 0);
    });
  });
  EXPECT_GT(uses[0] + uses[1] + uses[2], all * 8 / 10);
  EXPECT_GT(uses.size(), 30U);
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
