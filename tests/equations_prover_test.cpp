// What the prover proves, what it must not, and what it says when it stops.
#include "equations_helpers.hpp"
#include "properties/proofs.hpp"
#include "src/core/read.hpp"
#include "src/prover/prover.hpp"

namespace propcheck {
namespace {

/// Of the last statement. No test comes first.
bool isProved(const std::string& text) {
  const std::shared_ptr<const core::Program> program = core::readProgram(text, "T.hs", {});
  return prover::Prover(program).prove(program->statements.back()).theorem != nullptr;
}

/// Of the last statement, as `prove` gives it.
Result provedIn(const std::string& text, std::uint64_t cases = 500) {
  Result result = runCheck(notingConstructors(checksIn(text).back()), {.seed = Seed{1}, .cases = cases});
  Proofs().prove(result);
  return result;
}

using Laws = std::initializer_list<const char*>;

void expectLaws(const std::string& equations, Laws right, Laws wrong) {
  for (const char* law : right) EXPECT_TRUE(isProved(equations + "\n-- spec it: " + law + "\n")) << law;
  for (const char* law : wrong) EXPECT_FALSE(isProved(equations + "\n-- spec it: " + law + "\n")) << law;
}

TEST(Prover, IntIsARingThatWraps) {
  expectLaws("int :: Int -> Int\nint n = n\ninteger :: Integer -> Integer\ninteger n = n",
             {"int (a + b) * (a - b) = a * a - b * b", "int n * 4611686018427387904 * 4 = 0",
              "(int a - b == 0) = (b == a)", "(int n + 1 == n) = False",
              "int a < b, b <= c => (a < c) = True", "(int n > 0) = (n >= 1)", "max (int a) b = max b a",
              "(integer n < n + 1) = True", "integer a < b => (a + c < b + c) = True"},
             {"(int n < n + 1) = True", "int a < b => (a + c < b + c) = True", "(int a - b < 0) = (a < b)",
              "int n * 2 == 0 => n = 0", "(abs (int n) >= 0) = True",
              "integer n * 4611686018427387904 * 4 = 0", "toInteger (int a + b) = toInteger a + toInteger b",
              "int n * 2 `div` 2 = n", "int b /= 0 => div a b * 0 = 0", "mod (int a) b * 0 = 0"});
}

TEST(Prover, KnowsTheMemoryModelAndNoMore) {
  expectLaws(
      "put :: Reg -> Int -> Mem -> Mem\nput = set",
      {"get r (put r v m) = v", "get r (put (next r) v m) = get r m", "freeFrom r m => put r v m >= m",
       "freeFrom r m => free r (put r v m) = m", "freeFrom r m => freeFrom (next r) (put r v m) = True",
       "put r v (put (next r) w m) = put (next r) w (put r v m)", "put r v (put r w m) = put r v m",
       "m <= n => put r v n >= put r v m", "r /= s => get r (put s v m) = get r m"},
      {"get r (put s v m) = get r m", "put r v m >= m", "freeFrom r m => put r v m = m",
       "freeFrom (next r) m => put r v m >= m", "free r (put r v m) = m", "freeFrom r m => m >= put r v m",
       "freeFrom r m => freeFrom r (put r v m) = True", "put r v (put s w m) = put s w (put r v m)",
       "m <= n => put r v m >= put r v n", "get r (free r (put r v m)) = v"});
}

TEST(Prover, AnEquationAppliesOnlyWhereThoseAboveItDoNot) {
  expectLaws("f :: Int -> [Int] -> Int\nf 0 _ = 1\nf _ [] = 2\nf n (k : _) | k > n = 3\nf _ _ = 4",
             {"f 0 xs = 1", "n /= 0 => f n [] = 2", "n /= 0 => f n (n : xs) = 4"},
             {"f n [] = 2", "f n xs = 4", "k > n => f n (k : xs) = 3", "n /= 0 => f n (k : xs) = 4"});
  EXPECT_FALSE(isProved(
      edited(statedSums(), "comp (Add x y) c =", "comp (Add x (Val _)) c = comp x c\ncomp (Add x y) c =")));
  EXPECT_TRUE(isProved(
      edited(statedSums(), "comp (Add x y) c =", "comp (Add x (Val 0)) c = comp x c\ncomp (Add x y) c =")));
}

TEST(Prover, ALeftSideMustEnd) {
  expectLaws(
      "loop :: Int -> Int\nloop n = loop n\ngrow :: [Int] -> Int\ngrow xs = grow (0 : xs)\n"
      "data T = L | N T T\nturn :: T -> Int\nturn L = 0\nturn (N a b) = turn (N b a)",
      {"0 = loop n"}, {"loop n = 0", "grow xs * 0 = 0", "turn t = 0", "fst (0, turn t) = 0"});
  EXPECT_FALSE(isProved(edited(statedSums(), "exec c (n + m : s)", "exec (ADD c) (m : n : s)")));
  // Its hypothesis would be the case itself.
  EXPECT_FALSE(isProved(edited(statedSums(), "comp x (comp y (ADD c))", "comp (Add x y) c")));
}

TEST(Prover, AFaultThatTestsMissIsNoTheorem) {
  for (const char* fault :
       {"comp (Val n) c | n * 7 == 86419753 = PUSH 0 c",
        "comp (Add (Add (Add (Add (Add x (Val 3)) (Val 1)) (Val 4)) (Val 1)) (Val 5)) c = comp x c"}) {
    EXPECT_FALSE(
        isProved(edited(statedSums(), "comp (Val n) c =", std::string(fault) + "\ncomp (Val n) c =")))
        << fault;
  }
  const Result result = provedIn(edited(
      statedSums(), "comp (Val n) c =", "comp (Val n) c | n * 7 == 86419753 = HALT\ncomp (Val n) c ="));
  EXPECT_EQ(result.status, Status::inconclusive);
  EXPECT_TRUE(contains(asText(result), "n * 7 == 86419753"));
}

TEST(Prover, AFalseLemmaIsNotUsed) {
  const std::string wrong = edited(sumsOnAStack, "(n + m : s)", "(n * m : s)");
  const std::string lemma = "-- spec lemma: exec (ADD c) (m : n : s) = exec c (n + m : s)\n";
  const std::string comp = "-- spec comp: exec (comp x c) s = exec c (eval x : s)\n";
  EXPECT_FALSE(isProved(wrong + lemma + comp));
  // Two false statements must not prove each other.
  EXPECT_FALSE(isProved(wrong + comp + edited(comp, "spec comp", "spec again")));
  EXPECT_TRUE(isProved(sumsOnAStack + edited(lemma, "n + m", "n - m") + comp));
}

TEST(Prover, AnEmptyTheoremIsNotProved) {
  const std::string withoutHalt = edited(statedSums(), "exec HALT s = s\n", "");
  EXPECT_TRUE(isProved(withoutHalt));
  EXPECT_EQ(provedIn(withoutHalt).status, Status::inconclusive);

  const std::string withNeg = edited(edited(sumsOnAStack, "| Add Expr Expr", "| Add Expr Expr | Neg Expr"),
                                     "comp (Val", "comp (Neg x) c = comp x c\ncomp (Val");
  const std::string comp = "exec (comp x c) s = exec c (eval x : s)\n";
  EXPECT_EQ(provedIn(withNeg + "-- spec it: " + comp).status, Status::proved);
  const Result excluded =
      provedIn(edited(withNeg, "eval (Val", "eval (Neg x) = - eval x\neval (Val") +
               "plain (Neg _) = False\nplain (Add x y) = plain x && plain y\nplain _ = True\n"
               "-- spec it: plain x => " +
               comp);
  EXPECT_EQ(excluded.status, Status::inconclusive);
  EXPECT_TRUE(contains(excluded.note, "may be empty for Neg"));
}

TEST(Prover, SaysWhichBranchOfTheRightSideIsNeverDefined) {
  std::string text =
      edited(shippedFile("specs/Exceptions.hs"), "fail Outermost     m = Uncaught (0, Outermost, m)\n", "");
  text = text.substr(0, text.find("-- spec spec3")) +
         "-- spec it: exec (compile x) (a, Outermost, empty) >= case eval x of\n"
         "--     Just n  -> Halted (n, Outermost, empty)\n--     Nothing -> fail Outermost empty\n";
  EXPECT_TRUE(contains(exercised(provedIn(text)), "the right side's Nothing"));
}

TEST(Prover, WhatNeedsLazinessIsNeitherProvedNorBlamed) {
  const std::string lazy =
      edited(statedSums(), "comp (Val n) c = PUSH n c", "comp (Val n) c = fst (PUSH n c, head [])");
  EXPECT_FALSE(isProved(lazy));
  const Result result = provedIn(lazy);
  EXPECT_EQ(result.status, Status::inconclusive);
  EXPECT_TRUE(contains(result.note, "laz"));
}

TEST(Prover, NamesTheCaseAndALemmaThatWouldDo) {
  const std::string text =
      "data Expr = Items [Int] | Sorted Expr | Ordered Expr\n"
      "eval (Items ns) = ns\neval (Sorted x) = sort (eval x)\neval (Ordered x) = sort (sort (eval x))\n"
      "once (Items ns) = ns\nonce (Sorted x) = sort (once x)\nonce (Ordered x) = sort (once x)\n"
      "-- spec it: once x = eval x\n";
  const Result result = provedIn(text);
  EXPECT_EQ(result.status, Status::inconclusive);
  const StoppedProof stopped = result.proof.stopped.value_or(StoppedProof());
  EXPECT_EQ(stopped.conditions, std::vector<std::string>{"Ordered x"});
  EXPECT_TRUE(stopped.lacksNothingElse);
  EXPECT_EQ(runCheck(checksIn(text + "-- spec lemma: " + stopped.lemma).back(), {.cases = 500}).status,
            Status::passed);
}

TEST(Prover, SaysWhatItDoesNotTake) {
  const Result result =
      provedIn("data V = N Int | Saved (Memory V)\nf :: Memory V -> Int\nf _ = 0\n-- spec it: f m = 0\n");
  EXPECT_EQ(result.status, Status::inconclusive);
  EXPECT_TRUE(contains(asText(result), "registers that hold memories"));
}

TEST(Prover, AFunctionInARegisterMustNotHoldAMemory) {
  const std::string text =
      "data V = N Int | F (Int -> Int)\n"
      "peek :: Memory V -> Int -> Int\npeek m n = case get first m of N k -> k + n\n"
      "call (F f) = f 1\ngo n = call (get first (set first (F (+ n)) empty))\n-- spec it: go n = n + 1\n";
  EXPECT_EQ(provedIn(text).status, Status::proved);
  // Coq has no type for that, so it could not check the proof.
  const Result result = provedIn(edited(text, "(+ n)", "(peek (set first (N n) empty))"));
  EXPECT_EQ(result.status, Status::inconclusive);
  EXPECT_TRUE(contains(asText(result), "registers that hold functions"));
}

TEST(Prover, ShowsThatALeftSideWhichSeemsLazyIsOnlySlow) {
  const std::string text =
      "data Expr = Val Int | Neg Expr\neval (Val n) = n\neval (Neg x) = 0 - eval x\n"
      "twice (Val n) = n\ntwice (Neg x) = 0 - fst (twice x, twice x)\n-- spec it: twice x = eval x\n";
  EXPECT_EQ(resultIn(text, 100).status, Status::inconclusive);
  EXPECT_EQ(provedIn(text, 100).status, Status::proved);
}

TEST(Prover, FindsEachKindOfLemma) {
  std::size_t proved = 0;
  for (const auto& entry : std::filesystem::directory_iterator(PROPCHECK_EXAMPLES "/../tests/proofs")) {
    const std::shared_ptr<const core::Program> program =
        core::readProgram(readFile(entry.path()), "T.hs", {});
    prover::Prover prover(program);
    for (const core::Statement& each : program->statements) {
      EXPECT_NE(prover.prove(each).theorem, nullptr) << entry.path() << " " << each.name;
      ++proved;
    }
  }
  EXPECT_GT(proved, 25U);
}

TEST(Prover, NoRuleKnowsAName) {
  std::string text = shippedFile("specs/Lambda.hs");
  for (const char* name : {"eval", "exec", "conv", "comp", "HALT", "Add", "Expr", "Code", "Clo"})
    text = replaced(text, name, std::string(name).substr(0, 1) + "zz" + name[2] + name[1]);
  EXPECT_TRUE(isProved(text.substr(0, text.find("-- spec czzmoile"))));
}

}  // namespace
}  // namespace propcheck
