// The papers' worked examples, and examples worked out here for the pairs that they only name.
#include <propcheck/pairs.hpp>

#include "helpers.hpp"

namespace propcheck {
namespace {

class Subject {
 public:
  explicit Subject(const std::string& name)
      : stages_(*std::ranges::find(catalogue().stages, name, &Stages::name)) {}

  Expr parse(const std::string& text) const { return Expr(read(stages_.grammar, text)); }
  Code code(const std::string& text) const { return stages_.compile(parse(text), {}); }
  std::string compile(const std::string& text) const { return show(code(text)); }
  std::string trace(const std::string& text) const { return "\n" + stages_.trace(code(text), {}); }
  std::string typeError(const std::string& text) const {
    return errorOf([&] { stages_.validate(parse(text), "Expr"); });
  }
  /// What the semantics and the machine both give.
  std::string value(const std::string& text, std::vector<Int> variables = {}) const {
    const StageOptions options{10'000, std::move(variables)};
    const std::string meaning = stages_.eval(parse(text), options);
    const std::string result = stages_.run(parse(text), options);
    return meaning == result ? meaning : "eval gives " + meaning + " but run gives " + result;
  }

 private:
  Stages stages_;
};

TEST(RegisterMachines, Section3_4) {
  const std::string x = "Add (Val 2) (Add (Val 3) (Val 4))";
  EXPECT_EQ(Subject("arith").compile(x), "LOAD 2 (STORE 0 (LOAD 3 (STORE 1 (LOAD 4 (ADD 1 (ADD 0 HALT))))))");
  EXPECT_EQ(Subject("arith").trace(x), R"(
         Acc  Reg 0  Reg 1
         a    -      -
LOAD 2   2    -      -
STORE 0  2    2      -
LOAD 3   3    2      -
STORE 1  3    2      3
LOAD 4   4    2      3
ADD 1    7    2      3
ADD 0    9    2      3
HALT     9    2      3)");
}

TEST(RegisterMachines, Section4_4) {
  const std::string x = "Catch (Add (Val 2) Throw) (Val 3)";
  EXPECT_EQ(Subject("exceptions").compile(x), "MARK 0 (LOAD 3 HALT) (LOAD 2 (STORE 1 THROW))");
  EXPECT_EQ(Subject("exceptions").trace(x), R"(
                      Acc  Han              Reg 0      Reg 1
                      a    (h,r)            -          -
MARK 0 (LOAD 3 HALT)  a    (LOAD 3 HALT,0)  HAN (h,r)  -
LOAD 2                2    (LOAD 3 HALT,0)  HAN (h,r)  -
STORE 1               2    (LOAD 3 HALT,0)  HAN (h,r)  VAL 2
THROW                 0    (h,r)            HAN (h,r)  VAL 2
LOAD 3                3    (h,r)            HAN (h,r)  VAL 2
HALT                  3    (h,r)            HAN (h,r)  VAL 2)");
}

TEST(RegisterMachines, Section5_5) {
  const std::string x = "App (Abs (Add (Var 0) (Val 1))) (Val 2)";
  EXPECT_EQ(Subject("lambda").compile(x),
            "ABS (LOOKUP 0 (STORE 1 (LOAD 1 (ADD 1 RET)))) (STC 0 (LOAD 2 (APP 0 HALT)))");
  EXPECT_EQ(Subject("lambda").trace(x), R"(
          Acc       Env'        Lam   Reg 0       Reg 1
          a         e           l     -           -
ABS c     Clo' c e  e           l     -           -
STC 0     Clo' c e  e           l     CLO c e     -
LOAD 2    Num' 2    e           l     CLO c e     -
APP 0     Num' 2    Num' 2 : e  m':l  CLO HALT e  -
LOOKUP 0  Num' 2    Num' 2 : e  m':l  CLO HALT e  -
STORE 1   Num' 2    Num' 2 : e  m':l  CLO HALT e  VAL 2
LOAD 1    Num' 1    Num' 2 : e  m':l  CLO HALT e  VAL 2
ADD 1     Num' 3    Num' 2 : e  m':l  CLO HALT e  VAL 2
RET       Num' 3    e           l     CLO c e     -
HALT      Num' 3    e           l     CLO c e     -
where c = LOOKUP 0 (STORE 1 (LOAD 1 (ADD 1 RET))))");
}

TEST(RegisterMachines, Section7) {
  EXPECT_EQ(Subject("arith").compile("Add (Add (Val 2) (Val 3)) (Val 4)"),
            "LOAD 2 (STORE 0 (LOAD 3 (ADD 0 (STORE 0 (LOAD 4 (ADD 0 HALT))))))");
}

TEST(Conditionals, WorkedExamples) {
  const std::string operands = " (Val 1) (Add (Val 2) (Val 3)) (Add (Val 4) (Val 5))";
  const Subject stack("stack");
  EXPECT_EQ(stack.compile("Ite" + operands),
            "PUSH 4 (PUSH 5 (ADD (PUSH 2 (PUSH 3 (ADD (PUSH 1 (ITE HALT)))))))");
  EXPECT_EQ(stack.trace("Ite" + operands), R"(
        Stack
        []
PUSH 4  4 : []
PUSH 5  5 : 4 : []
ADD     9 : []
PUSH 2  2 : 9 : []
PUSH 3  3 : 2 : 9 : []
ADD     5 : 9 : []
PUSH 1  1 : 5 : 9 : []
ITE     5 : []
HALT    5 : [])");
  EXPECT_EQ(stack.compile("Lite" + operands),
            "PUSH 1 (LITE (PUSH 2 (PUSH 3 (ADD HALT))) (PUSH 4 (PUSH 5 (ADD HALT))))");
  EXPECT_EQ(Subject("stack-join").compile("Lite" + operands),
            "PUSH 1 (LITE (PUSH 2 (PUSH 3 (ADD JOIN))) (PUSH 4 (PUSH 5 (ADD JOIN))) HALT)");
  for (const char* pair : {"stack", "stack-join"}) {
    EXPECT_EQ(Subject(pair).value("Ite" + operands), "5");
    EXPECT_EQ(Subject(pair).value("Lite" + operands), "5");
  }
}

TEST(Conditionals, JoiningMakesExponentialCodeLinear) {
  for (std::size_t n = 1; n <= 20; ++n) {
    const std::string x = repeated("Add (Lite (Val 0) (Val 1) (Val 2)) (", n) + "Val 0" + repeated(")", n);
    EXPECT_GE(Subject("stack").code(x).nodes(), Nodes{1} << n);
    EXPECT_EQ(Subject("stack-join").code(x).nodes(), (7 * n) + 2);
  }
}

TEST(Semantics, KnownValues) {
  const std::string omega = "App (Abs (App (Var 0) (Var 0))) (Abs (App (Var 0) (Var 0)))";
  const std::string putThenThrow = "Put (Val 1) (Catch (Put (Val 2) Throw) Get)";
  const std::vector<std::array<std::string, 3>> cases{
      {"arith", "Add (Val 9223372036854775807) (Val 1)", "-9223372036854775808"},
      {"exceptions", "Add (Val 1) Throw", "uncaught"},
      {"exceptions-two", "Catch (Catch Throw Throw) (Val 4)", "4"},
      {"exceptions-two", "Catch Throw Throw", "uncaught"},
      {"lambda", "App (App (Abs (Abs (Var 1))) (Val 1)) (Val 2)", "1"},
      {"lambda", "Abs (Var 0)", "closure"},
      {"lambda", "Var 0", "stuck: unbound variable"},
      {"lambda", "App (Val 1) (Val 2)", "stuck: wrong kind of value"},
      {"lambda", omega, "out of fuel"},
      {"state-global", putThenThrow, "2"},
      {"state-local", putThenThrow, "1"},
      {"state-local", "Add (Catch (Put (Val 2) (Val 0)) (Val 9)) Get", "2"},
      {"while", "Add (Put (Val 3) (While (Add Get (Val -8)) (Put (Add Get (Val 1)) Get))) Get", "8"},
      {"while", "While (Val 1) (Val 0)", "out of fuel"},
      {"lambda-frames", "Add (Val 1) (App (Abs (Add (Var 0) (Var 0))) (Val 3))", "7"},
      {"lambda-exceptions", "App (Abs (Catch (App (Abs Throw) (Val 9)) (Var 0))) (Val 4)", "4"},
      {"lambda-exceptions", "Catch (Add (Abs (Var 0)) (" + omega + ")) (Val 5)", "5"},
      {"lambda-exceptions", "Var 0", "uncaught"},
      {"typed", "App (App (App (App If False) (App Plus (Val 1))) (App Plus (Val 2))) (Val 10)", "12"},
      {"typed", "App (App (App If True) False) True", "False"},
      {"typed", "App Plus (Val 1)", "closure"},
      {"stlc", "App (App (Lam (Lam (App (Var 1) (Var 0)))) (Lam (Var 0))) (Val 6)", "6"}};
  for (const auto& [pair, x, value] : cases) EXPECT_EQ(Subject(pair).value(x), value) << pair << ": " << x;
  EXPECT_EQ(Subject("cleanup-vars").value("Add (Var 1) (Add (Var 0) (Var 1))", {3, 10}), "23");
}

TEST(Compilers, KnownCode) {
  EXPECT_EQ(Subject("cleanup-vars").compile("Add (Var 1) (Val 2)"), "LDA 1 (STORE 2 (LOAD 2 (ADD 2 HALT)))");
  EXPECT_EQ(Subject("exceptions-two").compile("Catch Throw Throw"), "LOAD 0 (LOAD 0 UNCAUGHT)");
  EXPECT_EQ(Subject("while").compile("While Get (Val 1)"), "LABEL 0 (READ (JMPZ HALT (LOAD 1 (JUMP 0))))");
  EXPECT_EQ(Subject("typed").compile("App Plus (Val 1)"), "ADD (PUSH 1 (APP HALT))");
}

TEST(Frames, ACallSavesOnlyTheRegistersBelowIt) {
  Conf s;
  s.a = lambda::NumM(0);
  s.e = Nil();
  s.m.set(Reg{0}, lambda::VAL(7));
  s.m.set(Reg{1}, lambda::CLO(lambda::RET(), Nil()));
  builtinPair("lambda-frames").step(lambda::APP(Reg{1}, HALT()), s);
  EXPECT_EQ(s.l.back().m.registers(), std::vector{Reg{0}});
}

TEST(Types, AnErrorNamesTheSubtermAndBothTypes) {
  EXPECT_EQ(Subject("typed").typeError("App (App Plus (Val 1)) (App Plus (Val 2))"),
            "ill-typed: 'App Plus (Val 2)' has type nat -> nat, where nat is needed");
  EXPECT_EQ(Subject("stlc").typeError("App (Val 1) (Val 2)"),
            "ill-typed: 'Val 1' has type nat, where nat -> _ is needed");
  EXPECT_TRUE(
      contains(Subject("stlc").typeError("Lam (App (Var 0) (Var 0))"), "a type cannot contain itself"));
  EXPECT_TRUE(contains(Subject("stlc").typeError("Lam (Var 1)"), "unbound"));
}

TEST(SparseMemory, NeverHandsOutAdjacentNames) {
  const ModelScope sparse(sparseModel());
  Reg r = first();
  for (int i = 0; i < 1000; ++i, r = next(r)) EXPECT_GE(static_cast<Int>(next(r)), static_cast<Int>(r) + 2);
}

}  // namespace
}  // namespace propcheck
