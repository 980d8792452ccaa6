// What the statements of a file mean, the cases that they get, and how their failures read.
#include "equations_helpers.hpp"
#include "src/term/edit.hpp"

namespace propcheck {
namespace {

std::string reportIn(const std::string& text, std::uint64_t cases = 1'000) {
  return asText(resultIn(text, cases));
}

std::string smallestIn(const std::string& text) {
  const Result result = resultIn(text, 10'000);
  return result.status == Status::failed ? show(principalOf(result)) : asText(result);
}

Status statusOf(const std::string& statement, const std::string& definitions = "") {
  return resultIn(sumsOnAStack + definitions + "\n-- spec s: " + statement + "\n", 500).status;
}

TEST(EquationCases, ThoseOfEveryRightFileAreMostlyCheckedAndReachEveryEquation) {
  for (const char* folder : {"/equations", "/proofs", "/../specs"}) {
    for (const auto& file : std::filesystem::directory_iterator(PROPCHECK_EXAMPLES + std::string(folder))) {
      if (!isHaskellFile(file.path().string()) || file.path().stem() == "Memory") continue;
      for (const Check& check : equationChecks({{file.path().string()}})) {
        const Result result = runCheck(check, {.seed = Seed{1}, .cases = 2'000});
        EXPECT_EQ(result.status, Status::passed) << asText(result);
        EXPECT_LT(result.tally.vacuous() * 2, result.tally.cases) << asText(result);
        EXPECT_EQ(result.rulesNeverFired(), std::vector<std::string>()) << check.id;
      }
    }
  }
}

TEST(EquationCases, WellTypedProgramsAreNotOnlySmallOnes) {
  const Tally tally = resultIn(shippedFile("examples/equations/Typed.hs"), 2'000).tally;
  EXPECT_GT(tally.nodes, 15 * tally.cases);
}

TEST(EquationCases, FaultsOnOneLiteralOrOneShapeAreFound) {
  const auto withFirst = [](const std::string& equation) {
    return edited(statedSums(), "comp (Val n) c =", equation + "\ncomp (Val n) c =");
  };
  EXPECT_EQ(smallestIn(withFirst("comp (Val 123456) c = c")), "Val 123456");
  EXPECT_EQ(smallestIn(withFirst("comp (Val n) c | n > 777777777, n < 777777779 = c")), "Val 777777778");
  EXPECT_EQ(smallestIn(withFirst("comp (Add (Add (Val 37) (Add _ (Val 41))) (Val 43)) c = c")),
            "Add (Add (Val 37) (Add (Val 0) (Val 41))) (Val 43)");
}

TEST(EquationCases, FaultsBehindBindersAndHandlersAreFound) {
  const std::string lambda = shippedFile("specs/Lambda.hs");
  EXPECT_EQ(
      principalOf(resultIn(edited(lambda, "(a, a : e', m : l", "(a, e' ++ [a], m : l"), 10'000)).nodes(), 3U);
  EXPECT_EQ(smallestIn(edited(shippedFile("specs/Exceptions.hs"), "(next r) (UNMARK c)", "(next r) c")),
            "Catch (Val 0) (Val 0)");
  EXPECT_EQ(smallestIn(edited(shippedFile("examples/equations/Let.hs"),
                              "translate (Nothing : scope) y ++ [SUB]", "translate scope y ++ [SUB]")),
            R"(Let "x" (Lit 0) (Lit 1 :-: Var "x"))");
}

TEST(EquationMeaning, Relations) {
  EXPECT_EQ(statusOf("set r (n :: Int) empty >= empty"), Status::passed);
  EXPECT_EQ(statusOf("empty >= set r (n :: Int) empty"), Status::failed);
  EXPECT_EQ(statusOf("set r (n :: Int) empty = empty"), Status::failed);
  EXPECT_EQ(statusOf("set r (n :: Int) m >= m"), Status::failed);
  EXPECT_EQ(statusOf("freeFrom r m => Just [set r (n :: Int) m] >= Just [m]"), Status::passed);
  EXPECT_EQ(statusOf("eval x + 1 >= eval x"), Status::failed);
}

TEST(EquationMeaning, Premises) {
  EXPECT_EQ(statusOf("m ⊑ m' => get r m' = (get r m :: Int)"), Status::passed);
  EXPECT_EQ(statusOf("m' ⊑ m => get r m' = (get r m :: Int)"), Status::failed);
  EXPECT_EQ(statusOf("n > 0, eval x = n => eval x > 0 = True"), Status::passed);
  EXPECT_EQ(statusOf("eval x = n, eval y = n => eval (Add x y) = 2 * n"), Status::passed);
  EXPECT_EQ(statusOf("x = Add y z => eval x = eval z + eval y"), Status::passed);
  EXPECT_EQ(statusOf("n <- [eval x, eval x] => n = eval x"), Status::passed);
  EXPECT_EQ(statusOf("n <- [eval x, eval x, 0] => n = eval x"), Status::failed);
  EXPECT_EQ(statusOf("eval x /= eval x => eval x = 0"), Status::inconclusive);
}

TEST(EquationMeaning, Arithmetic) {
  EXPECT_EQ(statusOf("(n :: Int) < n + 1 = True"), Status::failed);
  EXPECT_EQ(statusOf("(n :: Integer) * n < n * n + 1 = True"), Status::passed);
  EXPECT_EQ(statusOf("div (eval x) n * 0 = 0"), Status::failed);
  EXPECT_EQ(statusOf("0 = div (eval x) n * 0"), Status::passed);
  EXPECT_EQ(statusOf("div (eval x) (-1) = negate (eval x)"), Status::failed);
}

TEST(EquationMeaning, AMachineThatNeverHaltsMakesEveryCaseVacuous) {
  const std::string report = reportIn(edited(statedSums(), "exec HALT s = s\n", ""));
  EXPECT_TRUE(contains(report, "INCONCLUSIVE"));
  EXPECT_TRUE(contains(report, "right      undefined: no equation applies to exec HALT [0]"));
}

TEST(EquationMeaning, EquationsAndBranchesThatNoCaseReachedAreNamed) {
  const std::string exceptions =
      edited(shippedFile("specs/Exceptions.hs"), "eval Throw       = Nothing\n", "\n");
  const std::vector<std::string> unfired = resultIn(exceptions).rulesNeverFired();
  EXPECT_EQ(unfired, std::vector<std::string>{"the right side's Nothing"});
  EXPECT_EQ(resultIn(edited(statedSums(), "eval (Add x y) = eval x + eval y", "")).rulesNeverFired(),
            std::vector<std::string>{"comp Add (line 8)"});
}

TEST(EquationMeaning, WhatNeedsLazinessIsNotBlamed) {
  for (const char* equation :
       {"comp (Val n) c = PUSH (fst (n, undefined)) c", "comp (Val n) c = PUSH (head (repeat n)) c"}) {
    const std::string lazy = edited(statedSums(), "comp (Val n) c = PUSH n c", equation);
    const Result result = resultIn(lazy, 100);
    EXPECT_EQ(result.status, Status::inconclusive);
    EXPECT_TRUE(contains(asText(result), "relies on laziness"));
    EXPECT_TRUE(contains(asText(result), "unchecked  x = Val 0\n"));
    EXPECT_EQ(smallestIn(edited(lazy, "(n + m : s)", "(n - m : s)")), "Add (Val 0) (Val 1)");
  }
}

TEST(EquationMeaning, ALeftSideThatNeverEndsFails) {
  for (const char* loop : {"exec (ADD c) (m : n : s)", "reverse (exec (ADD c) (m : n : s))",
                           "exec (ADD c) (m : n : s ++ [0] ++ s)"}) {
    const std::string text =
        edited(sumsOnAStack, "exec c (n + m : s)", loop) + "-- spec s: exec (comp x HALT) [] = [eval x]\n";
    const Result result = resultIn(text);
    EXPECT_EQ(show(principalOf(result)), "Add (Val 0) (Val 0)") << loop;
    EXPECT_EQ(counterexampleOf(result).symptom, Symptom::hang);
    EXPECT_TRUE(contains(asText(result), "has not ended at the limit of"));
  }
}

TEST(EquationMeaning, ALeftSideThatIsOnlySlowIsNotBlamedAndDoesNotPass) {
  const std::string counting =
      "up :: Int -> Int -> Int\nup k 0 = k\nup k n = if n > 0 then up (k + 1) (n - 1) else up (k - 1) (n + "
      "1)";
  const Result result = resultIn(sumsOnAStack + counting + "\n-- spec s: up 0 (eval x) = eval x\n", 200);
  EXPECT_EQ(result.status, Status::inconclusive);
  EXPECT_TRUE(contains(asText(result), "meets a limit"));
}

TEST(EquationMeaning, ALeftSideThatIsOnlyDeepIsNotBlamed) {
  EXPECT_EQ(statusOf("length (replicate 65536 b) = if b then 65536 else 65536"), Status::inconclusive);
}

TEST(EquationMeaning, ARightSideThatNeverEndsOrEatsMemoryIsNoPass) {
  EXPECT_EQ(statusOf("eval x = loop x", "loop x = loop x"), Status::inconclusive);
  EXPECT_EQ(statusOf("eval x = length (grow [x])", "grow xs = grow (xs ++ xs)"), Status::inconclusive);
  EXPECT_EQ(statusOf("2 = square (toInteger (eval x) ^ 2 + 2)", "square n = square (n * n)"),
            Status::inconclusive);
}

TEST(EquationMemory, AFilesOwnIsHeldToTheLaws) {
  const std::string own = shippedFile("examples/equations/OwnMemory.lhs");
  EXPECT_TRUE(
      contains(resultIn(own, 100, "T.lhs").note, "the memory model stands in for the file's own empty, set"));
  for (const auto& [right, wrong] : {std::pair("next r = r + 1", "next r = r"),
                                     {"next r = r + 1", "next r = mod (r + 1) 16\n> v = 0\n> w = 0"},
                                     {"| s == r ", "| s >= r "},
                                     {"otherwise = m s", "otherwise = 0"},
                                     {"flip ($)", "\\_ m -> m 0"}}) {
    const std::vector<Check> checks = checksIn(edited(own, right, wrong), "T.lhs");
    EXPECT_EQ(runCheck(checkNamed("T/comp", checks), {.cases = 100}).status, Status::inconclusive) << wrong;
    EXPECT_EQ(runCheck(checkNamed("T/memory-laws", checks)).status, Status::failed) << wrong;
  }
}

TEST(EquationMemory, AFileThatNamesARegisterByNumberKeepsItsOwnFirst) {
  const std::string own = edited(shippedFile("examples/equations/OwnMemory.lhs"), "first = 0", "first = 1");
  const std::string kept = "-- spec kept: get 0 (snd (exec (comp x first) (a, set 0 n empty))) = n\n";
  EXPECT_EQ(runCheck(checkNamed("T/kept", checksIn(own + kept, "T.lhs")), {.cases = 200}).status,
            Status::passed);
}

TEST(EquationMemory, TheModelNeedsNoDeclarationAndItsNamesMayMeanOtherThings) {
  const std::string arith =
      edited(edited(shippedFile("specs/Arith.hs"), "import Memory", ""), "Memory Int", "Mem");
  EXPECT_EQ(resultIn(arith, 100).status, Status::passed);
  EXPECT_EQ(resultIn("type Reg = Int\n" + edited(edited(arith, "(next r)", "(r + 1)"), "x first", "x 0"), 100)
                .status,
            Status::passed);
  EXPECT_EQ(statusOf("next first = 1 + eval first", "next :: Expr -> Int\nnext x = eval x + 1"),
            Status::passed);
}

TEST(EquationReports, AFailureShowsTheValuesBothSidesAndTheSteps) {
  const std::string report = reportIn(edited(statedSums(), "(n + m : s)", "(n - m : s)"));
  EXPECT_TRUE(contains(
      report,
      "  smallest   x = Add (Val 0) (Val 1)\n  with       c = HALT, s = []\n  minimal    global: 3 nodes"));
  EXPECT_TRUE(contains(report, R"(
  code       PUSH 0 (PUSH 1 (ADD HALT))
  left       [-1]
  right      [1]
  trace      exec  (PUSH 0 ..)  []
             exec  (PUSH 1 ..)  [0]
             exec  (ADD HALT)   [1,0]
             exec  HALT         [-1]
)"));
}

TEST(EquationReports, WhatIsUndefinedIsNamedWithItsArgumentsAndItsLine) {
  const auto withAdd = [](const std::string& equation) {
    return reportIn(edited(sumsOnAStack, "exec (ADD c) (m : n : s) = exec c (n + m : s)", equation) +
                    "\n-- spec s: exec (comp x HALT) [] = [eval x]\n");
  };
  const std::string where = "\n             on line 12, in exec (ADD HALT) [0,0]\n";
  EXPECT_TRUE(contains(withAdd(""),
                       "no equation applies to exec (ADD HALT) [0,0]\n             which is defined on line "
                       "10, and called on line 11"));
  EXPECT_TRUE(contains(withAdd("exec (ADD c) s = [s !! 2]"), "undefined: [0,0] !! 2 has no value" + where));
  EXPECT_TRUE(
      contains(withAdd("exec (ADD c) s = [div 1 (head s)]"), "undefined: div 1 0 divides by zero" + where));
  EXPECT_TRUE(contains(withAdd("exec (ADD c) s = error (\"no: \" ++ show s)"),
                       "undefined: error \"no: ...\"" + where));
  EXPECT_TRUE(contains(withAdd("exec (ADD c) s = [n] where [n] = s"),
                       "undefined: the pattern does not match [0,0]" + where));
  EXPECT_TRUE(contains(withAdd("exec (ADD c) s = case s of [] -> s"),
                       "undefined: the case has no alternative for [0,0]" + where));
  EXPECT_TRUE(contains(reportIn(edited(shippedFile("specs/Arith.hs"), "(ADD r c)))", "(ADD (next r) c)))")),
                       "undefined: get 1 {0: 0} reads an empty register"));
}

TEST(EquationReports, NodesAreTheConstructorsThatTheFileDeclares) {
  const std::string loops = edited(shippedFile("examples/equations/Loops.hs"), "concatMap statement ps",
                                   "concatMap statement (take 1 ps)");
  const Result result = resultIn(loops);
  EXPECT_EQ(show(principalOf(result)), "Block [Block [],Print (Num 0)]");
  EXPECT_TRUE(contains(asText(result), "global: 4 nodes"));
}

TEST(EquationReports, AConstantThatLooksLikeAVariableGetsAWarning) {
  EXPECT_TRUE(contains(reportIn(statedSums() + "x = Val 1\n", 100), "x is the constant of line 14"));
}

}  // namespace
}  // namespace propcheck
