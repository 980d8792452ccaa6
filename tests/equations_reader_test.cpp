// Reading files of equations: what is refused and where, what changes nothing, and that nothing breaks it.
#include <fmt/format.h>

#include <regex>

#include "equations_helpers.hpp"
#include "src/core/read.hpp"

namespace propcheck {
namespace {

std::string errorIn(const std::string& text, const std::string& file = "T.hs") {
  return errorOf([&] { checksIn(text, file); });
}

/// Further lines for the stack machine, and the start and a part of their error.
struct BadInput {
  std::string lines;
  std::string place;
  std::string cause;
};

void expectRefused(const std::vector<BadInput>& inputs) {
  for (const auto& [lines, place, cause] : inputs) {
    const std::string statement =
        lines.find("-- spec") == std::string::npos ? "\n-- spec s: f x = f x\n" : "\n";
    const std::string error = errorIn(std::string(sumsOnAStack).append(lines).append(statement));
    EXPECT_TRUE(error.starts_with("T.hs:" + place + ": ")) << lines << "\n" << error;
    EXPECT_TRUE(contains(error, cause)) << lines;
  }
}

TEST(EquationReader, SyntaxErrors) {
  expectRefused({{"f x = (x + 1", "13:13", "expected ')'"},
                 {"f x = if x then 1", "13:18", "expected 'else'"},
                 {"f x = case x of", "13:16", "expected an alternative"},
                 {"f x = x == x == x", "13:14", "need parentheses"},
                 {"f x = x + - 1", "13:11", "need parentheses"},
                 {"f x = _", "13:7", "a pattern, where an expression"},
                 {"f (x + 1) = x", "13:4", "no pattern"},
                 {"f x = do y <- x", "13:10", "must be an expression"},
                 {"f 0 = 1\nf x y = 2", "14:1", "has 2 arguments"},
                 {"f 0 = 1\ng = 2\nf x = 2", "15:1", "must stand together"},
                 {"f (y, y) = y", "13:7", "y is bound twice"},
                 {"f :: Int -> Int", "13:1", "no equation"}});
}

TEST(EquationReader, TypeErrors) {
  expectRefused({{"f x = eval (comp x HALT)", "13:13", "has type Code, but Expr is expected"},
                 {"f x = Add x 1", "13:13", "a number is not of type Expr"},
                 {"f x = eval x x", "13:7", "eval has 2 arguments here"},
                 {"f (Add x) = x", "13:4", "Add has 2 fields"},
                 {"f x = x : x", "13:11", "contains itself"},
                 {"f x = x == HALT", "13:12", "Code is not in the class Eq"},
                 {"f :: a -> a\nf x = x + x", "14:7", "needs Num a"},
                 {"f :: a -> Int\nf x = x", "14:7", "has type a, but Int"},
                 {"f :: Maybe -> Int\nf _ = 1", "13:6", "takes 1 argument"},
                 {"type A = [A]\nf :: A -> A\nf x = x", "13:11", "in terms of itself"},
                 {"f x = eval x + toInteger 1", "13:16", "has type Integer, but Int"},
                 {"data R = R {a :: Int}\nf x = R {b = x}", "14:10", "no field b"},
                 {"f x = let unused = True + 1 in x", "13:20", "a number is not of type Bool"},
                 {"-- spec s: eval x = comp x c", "13:21", "has type Code, but Int"},
                 {"-- spec s: eval x => eval x = 1", "13:12", "has type Int, but Bool"}});
}

TEST(EquationReader, UnknownNames) {
  expectRefused({{"f x = evl x", "13:7", "did you mean eval?"},
                 {"f x = Sub x x", "13:7", "unknown constructor 'Sub'"},
                 {"f :: Term -> Int\nf _ = 1", "13:6", "unknown type 'Term'"},
                 {"f x = bind'List x x", "13:7", "unknown name"},
                 {"-- spec s: run (comp x c) s = s", "13:12", "unknown name 'run'"},
                 {"-- spec s: map g s = s", "13:16", "functions are not generated"}});
}

TEST(EquationReader, WhatIsNotRead) {
  expectRefused(
      {{"f x = x + 1.5", "13:11", "fractions are not read"},
       {"import qualified Data.Map as M\nf x = M.lookup x x", "14:7", "from the module Data.Map"},
       {"import Data.Set (insert)\nf x = insert x [x]", "14:7", "from the module Data.Set"},
       {"class C a where\n  g :: a -> a\nf x = g x", "13:1", "classes are not read"},
       {"instance Eq Expr where\n  _ == _ = True\nf x = x == Val 1", "15:12", "instances are not read"},
       {"instance Eq Expr where\n  _ == _ = True\ndata W = W Expr deriving Eq\nf x = W x == W x", "16:11",
        "instances are not read"},
       {"data T a where\n  I :: T Int\nf I = 1", "14:8", "indexed types"},
       {"f x = let loop = comp x loop in loop", "13:11", "loop is a value that refers to itself"},
       {"data N a = Z a | S (N (a, a))\nf (Z x) = x + 1", "15:14", "larger than the limit"},
       {"f x = show [eval x]", "13:7", "show is not read for the type []"},
       {"f (eval -> n) = n", "13:9", "view pattern"},
       {"data V = V (Int -> Int)\nf (V g) = g 1", "15:4", "no value can be generated for x"},
       {"f x = (+ eval x)", "14:12", "functions cannot be compared"}});
}

TEST(EquationReader, MalformedStatements) {
  expectRefused({{"-- spec s: eval x", "13:18", "expected '=' or '>='"},
                 {"-- spec s:", "13:4", "is empty"},
                 {"-- spec eval x = eval x", "13:4", "malformed"},
                 {"-- spec s: eval x = 1 = 2", "13:23", "the end of the statement"},
                 {"-- spec s: => eval x = 1", "13:12", "expected an expression"},
                 {"-- spec s: eval x = 1\n-- spec s: eval x = 2", "14:4", "another statement named s"}});
  EXPECT_TRUE(contains(errorIn(sumsOnAStack), "T.hs:1:1: this file has no statement"));
  EXPECT_TRUE(contains(errorIn(""), "T.hs:1:1: this file has no statement"));
}

TEST(EquationReader, WhatNoStatementReachesDoesNoHarm) {
  const std::string others = R"(
import qualified Data.Map as M
data Real = Real Double (M.Map Int Int)
class Pretty a where pretty :: a -> String
instance Show Expr where
  show (Val n) = printf "%d" n
  show _ = "?"
broken = (1 +
illTyped = eval True
main :: IO ()
main = getLine >>= print . (/ 2.0) . read
)";
  EXPECT_EQ(resultIn(statedSums() + others, 100).status, Status::passed);
}

TEST(EquationReader, SizesHaveLimits) {
  const std::string doubling =
      "d0 x = (x, x)\nd1 = d0 . d0\nd2 = d1 . d1\nd3 = d2 . d2\nd4 = d3 . d3\nd5 = d4 . d4\n";
  for (const std::string& lines : {"f x = " + repeated("(", 5'000) + "x" + repeated(")", 5'000),
                                   "f x = x" + repeated(" + x", 50'000), doubling + "f x = d5 (d5 x)"})
    EXPECT_TRUE(contains(errorIn(lines + "\n-- spec s: f x = f x\n"), "limit")) << lines.substr(0, 20);
}

/// The core, without its places.
std::string outlineOfCore(const std::string& text, const std::string& file = "T.hs") {
  std::string outline;
  const core::VisitExpr add = [&](const core::Expr& expr) {
    outline += fmt::format("{} {} {} {} {} {} {};", static_cast<int>(expr.kind), expr.type->name, expr.text,
                           expr.number, expr.constructor != nullptr ? expr.constructor->name : "",
                           expr.function != nullptr ? expr.function->name : "", expr.equations.size());
  };
  const auto program = core::readProgram(text, file);
  for (const core::Statement& statement : program->statements) {
    outline += statement.name + "\n";
    for (const core::Expr* side : {&statement.left, &statement.right}) core::forEachExpr(*side, add);
  }
  for (const core::Function& function : program->functions) core::forEachExpr(function, add);
  return outline;
}

constexpr std::array sampleFiles{"specs/Exceptions.hs", "specs/Lambda.hs", "examples/equations/Loops.hs",
                                 "examples/equations/Typed.hs", "examples/equations/Let.hs"};

TEST(EquationReader, TheWayAFileIsSavedChangesNothing) {
  for (const std::string name : sampleFiles) {
    const std::string text = shippedFile(name);
    const std::string wanted = outlineOfCore(text);
    const std::string indented = "        " + replaced(text, "\n", "\n        ");
    const std::string withBirds = "Prose.\n\n> " + replaced(text, "\n", "\n> ");
    EXPECT_EQ(outlineOfCore(replaced(text, "\n", "\r\n")), wanted) << name;
    EXPECT_EQ(outlineOfCore("\xEF\xBB\xBF" + text), wanted) << name;
    EXPECT_EQ(
        outlineOfCore(std::regex_replace(indented, std::regex("\n        (?=[^\n]{1,2}[a-z])"), "\n\t")),
        wanted)
        << name;
    EXPECT_EQ(outlineOfCore(withBirds, "T.lhs"), wanted) << name;
    EXPECT_EQ(outlineOfCore("\xEF\xBB\xBF" + replaced(withBirds, "\n", "\r\n"), "T.lhs"), wanted) << name;
    EXPECT_EQ(outlineOfCore("It's {- prose.\n\\begin{code}\n" + text + "\\end{code}\nf = (\n", "T.lhs"),
              wanted)
        << name;
    EXPECT_EQ(outlineOfCore(replaced(replaced(text, " >= ", " ⊒ "), " <= ", " ⊑ ")).size(), wanted.size())
        << name;
  }
}

/// A random expression with the fewest parentheses that Haskell needs, and with all of them.
struct Spellings {
  std::string sparse;
  std::string full;
  int precedence = 10;
};

Spellings randomOperation(Random& random, std::size_t depth) {
  struct Operator {
    std::string name;
    int precedence;
    bool toRight;
  };
  static const std::vector<Operator> operators{{"+", 6, false},     {"-", 6, false},   {"*", 7, false},
                                               {"`div`", 7, false}, {"^", 8, true},    {"`max`", 9, false},
                                               {"<+>", 5, true},    {"`seq`", 0, true}};
  if (depth == 0 || random.percent(20)) {
    const std::string leaf = random.pick(std::array{"x", "1", "abs x", "(-2)"});
    return {leaf, "(" + leaf + ")"};
  }
  const auto& [name, precedence, toRight] = operators[random.below(operators.size())];
  const Spellings left = randomOperation(random, depth - 1);
  const Spellings right = randomOperation(random, depth - 1);
  const auto within = [](const Spellings& part, int least) {
    return part.precedence < least ? "(" + part.sparse + ")" : part.sparse;
  };
  const char* const gap = random.pick(std::array{" ", "  ", "\n   ", " {- - -} ", " -- remark\n\t"});
  return {within(left, precedence + (toRight ? 1 : 0)) + gap + name + " " +
              within(right, precedence + (toRight ? 0 : 1)),
          "((" + replaced(name, "`", "") + ") " + left.full + " " + right.full + ")", precedence};
}

TEST(EquationReader, OperatorsGroupByTheirFixity) {
  Random random(Seed{1});
  const auto fileOf = [](const std::string& body) {
    return outlineOfCore("infixr 5 <+>\na <+> b = a - b\nf :: Int -> Int\nf x = " + body +
                         "\n-- spec s: f x = f x\n");
  };
  for (int i = 0; i < 100; ++i) {
    const Spellings spellings = randomOperation(random, 4);
    EXPECT_EQ(fileOf(spellings.sparse), fileOf(spellings.full)) << spellings.sparse;
  }
}

TEST(EquationReader, DamagedFilesAreReadOrRefusedWithAPlace) {
  constexpr std::array pieces{"(",   ")",       "[",       "]",    "{",      "}",      ",",    ";",
                              "=",   "|",       "->",      "<-",   "::",     "\\",     "`",    "'",
                              "\"",  "_",       "@",       "~",    "-",      "..",     "\n",   "\n  ",
                              "\t",  " where ", " let ",   " in ", " of ",   " case ", " do ", " if ",
                              " x ", " Mem ",   " empty ", " () ", "data ",  "type ",  "{-",   "--",
                              "=>",  "⊑",       "\xFF",    "0x",   " error "};
  const std::regex placed("T\\.hs:[0-9]+:[0-9]+: [^\n]+");
  std::size_t accepted = 0;
  for (std::uint64_t index = 0; index < 1'500; ++index) {
    Random random(Seed{2}, CaseIndex{index});
    std::string text = shippedFile(random.pick(sampleFiles));
    for (std::size_t edits = 1 + random.below(2); edits > 0; --edits) {
      const std::string piece =
          random.percent(60) ? random.pick(pieces) : text.substr(random.below(text.size()), random.below(12));
      const std::size_t at = random.below(text.size());
      text.replace(at, random.below(6), piece);
    }
    try {
      const std::vector<Check> checks = checksIn(text);
      // What is accepted must be safe to run.
      if (++accepted % 16 != 0) continue;
      Observer observer{.explaining = true};
      const Check& check = checks[random.below(checks.size())];
      forEachCase(*check.domain, 5, 8, [&](const Case& in) { check.judge(in, observer); });
    } catch (const Error& error) {
      EXPECT_TRUE(std::regex_match(error.what(), placed)) << error.what();
    }
  }
  EXPECT_GT(accepted, 100U);
}

}  // namespace
}  // namespace propcheck
