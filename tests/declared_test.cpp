// Pairs that declare their machines, and pairs that only set a Shape.
#include <propcheck/gtest.hpp>
#include <propcheck/pairs.hpp>

#include "helpers.hpp"
#include "src/pairs/shape.hpp"
#include "src/term/edit.hpp"

namespace propcheck {
namespace {

using declared::any;

Pair renamed(Pair pair) {
  pair.name = "mine";
  return pair;
}

/// Every check passes, with few vacuous cases, and the specification of `comp` fires every rule.
void expectSound(const Pair& pair) {
  for (const Check& check : checksOf(withDeclarations(pair))) {
    const Result result = runCheck(check, {.cases = 1'500});
    EXPECT_EQ(result.status, Status::passed) << asText(result);
    EXPECT_LT(result.tally.vacuous() * 100, result.tally.cases * 40) << asText(result);
    if (check.name() == "comp") {
      EXPECT_TRUE(result.rulesNeverFired().empty()) << asText(result);
    }
  }
}

std::string reportOf(const Pair& pair, const std::string& name) {
  return asText(runCheck(checkNamed("mine/" + name, checksOf(pair))));
}

// ---- A kind of value, on any base

constexpr declared::Kind<bool> Bool{"Bool"};
constexpr Op<Expr(Expr)> IsZero{"IsZero"};
constexpr Op<Expr(Expr, Expr, Expr)> If{"If"};
constexpr Op<Code(Code)> ISZERO{"ISZERO"};
constexpr Op<Code(Code, Code)> BRANCH{"BRANCH"};

Pair withBooleans(const char* base) {
  const Pair rest = builtinPair(base);
  Pair pair = renamed(rest);
  pair.add(Bool).add(IsZero, {Num}, Bool).add(If, {Bool, any, any}, any);
  if (rest.shape.stack) {
    pair.add(ISZERO, {.pops = {Num}, .pushes = {Bool}}).add(BRANCH, {.pops = {Bool}});
  } else {
    pair.add(ISZERO, {.needs = Num, .leaves = Bool}).add(BRANCH, {.needs = Bool});
  }
  pair.eval = [rest](Semantics& eval, Expr x, Env e) {
    if (!x.is(IsZero) && !x.is(If)) return rest.eval(eval, x, e);
    const Value v = eval(x[0], e);
    if (abrupt(v)) return v;
    return x.is(IsZero) ? Bool(v.value() == 0) : eval(x[as(Bool, v).operand(0) != 0 ? 1 : 2], e);
  };
  pair.comp = [rest](const Compiler& comp, Expr x, Reg r, Code c) {
    if (x.is(IsZero)) return comp(x[0], r, ISZERO(c));
    return x.is(If) ? comp(x[0], r, BRANCH(comp(x[1], r, c), comp(x[2], r, c))) : rest.comp(comp, x, r, c);
  };
  pair.step = [rest](Code c, Conf& s) -> Next {
    if (!c.is(ISZERO) && !c.is(BRANCH)) return rest.step(c, s);
    const Term stack = s.stack;
    const Term v = stack ? stack[0] : s.a;
    if (c.is(BRANCH)) {
      if (stack) s.stack = stack[1];
      return c[as(Bool, v).operand(0) != 0 ? 0 : 1];
    }
    const Term answer = Bool(v.value() == 0);
    (stack ? s.stack : s.a) = stack ? withChild(stack, 0, answer) : answer;
    return c[0];
  };
  return pair;
}

TEST(Kinds, ServeEveryKindOfBase) {
  for (const char* base :
       {"arith", "exceptions", "lambda", "stack", "while", "cleanup-vars", "exceptions-two"}) {
    SCOPED_TRACE(base);
    Pair pair = withBooleans(base);
    if (pair.shape.twoContinuations) {
      pair.comp = [rest = builtinPair(base)](const Compiler& comp, Expr x, Reg r, Code c) {
        if (!x.is(IsZero) && !x.is(If)) return rest.comp(comp, x, r, c);
        const Code then = x.is(If) ? BRANCH(comp(x[1], r, c), comp(x[2], r, c)) : ISZERO(c[0]);
        return comp(x[0], r, Code(withChild(c, 0, then)));
      };
    }
    expectSound(pair);
  }
}

TEST(Kinds, NoIllTypedExpressionIsBlamed) {
  Pair pair = withBooleans("arith");
  // It may assume that both branches have one type, even though the semantics takes just one.
  pair.comp = [right = pair.comp](const Compiler& comp, Expr x, Reg r, Code c) {
    const bool illTyped = x.is(If) && x[1].is(arith::Val) && x[2].is(IsZero);
    return illTyped ? HALT() : right(comp, x, r, c);
  };
  const Check check = checkNamed("mine/compile", checksOf(pair));
  EXPECT_EQ(runCheck(check).status, Status::passed);
  EXPECT_EQ(runCheck(check, {.exhaustive = 6}).status, Status::passed);
  const Expr x(read(pair.grammar, "IsZero (Val 0)"));
  EXPECT_EQ(evalToText(pair, x), "Bool True");
  EXPECT_EQ(runToText(pair, compile(pair, x)), "Bool True");
}

TEST(Kinds, ReadingTheWrongOneIsStuck) {
  static constexpr Op<Expr(Expr, Expr)> Max{"Max"};
  static constexpr Op<Code(Reg, Code)> MAX{"MAX"};
  Pair pair = renamed(builtinPair("exceptions"));
  pair.grammar.add("Expr", {Max}).add("Code", {MAX});
  pair.eval = [](Semantics& eval, Expr x, Env e) {
    if (!x.is(Max)) return exceptions::eval(eval, x, e);
    const Value n = eval(x[0], e);
    const Value m = abrupt(n) ? n : eval(x[1], e);
    return abrupt(m) ? m : Num(std::max(n.value(), m.value()));
  };
  pair.comp = [](const Compiler& comp, Expr x, Reg r, Code c) {
    if (!x.is(Max)) return exceptions::comp(comp, x, r, c);
    return comp(x[0], r, arith::STORE(r, comp(x[1], next(r), MAX(r, c))));
  };
  // The register may hold a handler.
  pair.step = [](Code c, Conf& s) -> Next {
    if (!c.is(MAX)) return exceptions::step(c, s);
    s.a = Num(std::max(s.m.get(c.reg()).value(), s.a.value()));
    return c[0];
  };
  expectSound(pair);
  EXPECT_THROW(Thrown().value(), std::out_of_range);

  // These are mistakes, which must not pass as vacuous cases.
  pair.eval = [](Semantics& eval, Expr x, Env e) {
    return x.is(Max) ? Num(std::max(eval(x[0], e).value(), eval(x[1], e).value()))
                     : exceptions::eval(eval, x, e);
  };
  EXPECT_TRUE(contains(reportOf(pair, "compile"), "Thrown has no integer"));
  pair.eval = [](Semantics& eval, Expr x, Env e) { return exceptions::eval(eval, x.is(Max) ? x[2] : x, e); };
  EXPECT_TRUE(contains(reportOf(pair, "compile"), "Max has no such child"));
  pair.step = [](Code c, Conf& s) { return exceptions::step(c.is(MAX) ? c[1] : c, s); };
  EXPECT_TRUE(contains(reportOf(pair, "property8"), "MAX has no such child"));
  pair.step = exceptions::step;
  EXPECT_TRUE(contains(reportOf(pair, "property8"), "MAX has no equation"));
}

// ---- Components

constexpr declared::MemoryComponent Globals{"globals"};
constexpr declared::Component Sums{"sums", "Count", [](Term a, Term b) { return a.value() <= b.value(); }};
constexpr Op<Expr(Expr)> Keep{"Keep"};
constexpr Op<Code(Code)> KEEP{"KEEP"};

/// `Keep` also writes a global, and the machine alone raises a mark, which ⊑ lets it.
Pair withGlobals(const char* base) {
  const Pair rest = builtinPair(base);
  Pair pair = renamed(rest);
  // The stack machine's Ite runs both branches, which effects would show.
  pair.grammar.define("Expr", {arith::Val, arith::Add});
  pair.add(Globals).add(Sums).add(Keep, {Num}, Num).grammar.add("Count", {Num});
  pair.add(KEEP, rest.shape.stack ? declared::Effect{.pops = {Num}, .pushes = {Num}}
                                  : declared::Effect{.needs = Num});
  pair.eval = [rest](Semantics& eval, Expr x, Env e) {
    if (!x.is(Keep)) return rest.eval(eval, x, e);
    const Value n = eval(x[0], e);
    eval[Globals].set(first(), n);
    return n;
  };
  pair.comp = [rest](const Compiler& comp, Expr x, Reg r, Code c) {
    return x.is(Keep) ? comp(x[0], r, KEEP(c)) : rest.comp(comp, x, r, c);
  };
  pair.step = [rest](Code c, Conf& s) -> Next {
    if (!c.is(KEEP)) return rest.step(c, s);
    s[Globals].set(first(), s.stack ? s.stack[0] : s.a);
    s[Sums] = Num(std::max<Int>(s[Sums].value(), 7));
    return c[0];
  };
  return pair;
}

TEST(Components, KeepTheirOwnOrdersOnAnyBase) {
  for (const char* base : {"arith", "cleanup", "stack"}) {
    for (const Check& check : checksOf(withGlobals(base))) {
      const Result result = runCheck(check, {.cases = 1'500});
      EXPECT_EQ(result.status, Status::passed) << base << asText(result);
    }
  }
  EXPECT_EQ(checkNamed("mine/comp", checksOf(withGlobals("arith"))).statement,
            "freeFrom r m ⇒ exec (comp x r c) (a,sums,m,globals) ⊒ exec c (eval x,sums',m,globals')");

  Pair leaky = withGlobals("cleanup");
  leaky.step = [right = leaky.step](Code c, Conf& s) {
    return c.is(arith::ADD) ? arith::step(c, s) : right(c, s);
  };
  EXPECT_TRUE(contains(reportOf(leaky, "compile"), "differs    register 0 of m"));
}

TEST(Components, EveryStatementSeesThem) {
  const Pair right = withGlobals("arith");
  const auto onKeep = [&](void (*fault)(Conf&)) {
    Pair pair = right;
    pair.step = [right, fault](Code c, Conf& s) {
      const Next rest = right.step(c, s);
      if (c.is(KEEP)) fault(s);
      return rest;
    };
    return pair;
  };
  const Pair forgetful = onKeep([](Conf& s) { s[Globals].free(first()); });
  EXPECT_TRUE(contains(reportOf(forgetful, "compile"), "x = Keep (Val 0)\n"));
  EXPECT_TRUE(contains(reportOf(forgetful, "compile"), "differs    register 0 of globals"));
  EXPECT_TRUE(
      contains(reportOf(onKeep([](Conf& s) { s[Sums] = Num(0); }), "comp"), "differs    the component sums"));
  const Pair nosy = onKeep([](Conf& s) {
    if (s[Globals].peek(next(first()))) s.a = Num(0);
  });
  EXPECT_TRUE(contains(reportOf(nosy, "property8"), "FAILED"));

  Pair blind = right;
  blind.below = [](Conf s, const Conf& t) {
    s[Globals] = t[Globals];
    return pointwise(s, t);
  };
  EXPECT_TRUE(contains(reportOf(blind, "preorder"), "yet left ⊑ right"));
}

TEST(Declarations, ErrorsNameTheCause) {
  static constexpr declared::Component clash{"r", "Val"};
  static constexpr declared::Component spaced{"my log", "Val"};
  static constexpr declared::Component sortless{"log", "Log"};
  const std::vector<std::pair<void (*)(Pair&), std::string>> cases{
      {[](Pair& p) { p.add(clash); }, "in the pair mine, a component cannot be named r"},
      {[](Pair& p) { p.add(spaced); }, "'my log' is no name for a component"},
      {[](Pair& p) { p.add(sortless); }, "the grammar has no sort Log"},
      {[](Pair& p) { p.add(declared::stack); }, "an accumulator or else a stack"},
      {[](Pair& p) { p.add(declared::frames); }, "an environment and frames need each other"},
      {[](Pair& p) { p.add(If, {Bool, any}, any); }, "If has 3 Expr fields, but its type has 2"},
      {[](Pair& p) { p.add(IsZero, {Num}, Bool); }, "mention a kind that it has not added"},
      {[](Pair& p) { p.add(Bool).add(If, {Bool, any, any}, any); }, "no finite value of type Bool"},
      {[](Pair& p) { p.add(KEEP, {.reads = Num}); }, "KEEP has no Reg to read or write"},
      {[](Pair& p) { p.add(KEEP, {.control = declared::Control::calls}); },
       "KEEP needs the fields (Reg, Code)"},
      {[](Pair& p) { p.grammar.define("Code", {arith::LOAD}); }, "no finite value of type Code"}};
  for (const auto& [change, message] : cases) {
    Pair pair = renamed(builtinPair("arith"));
    change(pair);
    EXPECT_TRUE(contains(errorOf([&] { Suite{pair}.ids(); }), message));
  }
  Pair forgot = renamed(builtinPair("arith"));
  forgot.step = withGlobals("arith").step;
  forgot.grammar.add("Code", {KEEP});
  EXPECT_TRUE(contains(reportOf(forgot, "property8"), "the pair has not added the component globals"));
}

// ---- Shape

std::string outlineOf(const Pair& pair) {
  std::string outline;
  for (const Check& check : checksOf(withDeclarations(pair))) {
    outline += check.id + ": " + check.statement;
    for (const Variable& variable : check.domain->variables) outline += " " + std::string(variable.name);
  }
  return outline;
}

TEST(Shape, AloneStandsForEachBuiltinMachine) {
  for (const auto& [builtin, origin] : builtins()) {
    SCOPED_TRACE(builtin.name);
    const Pair flagged{builtin.name, builtin.grammar, builtin.shape, builtin.eval, builtin.comp,
                       builtin.step, builtin.fail,    builtin.end,   pointwise,    builtin.models};
    EXPECT_EQ(outlineOf(flagged), outlineOf(builtin));
    expectSound(renamed(flagged));
    const Expr x(read(builtin.grammar, "Add (Val 1) (Val 2)"));
    EXPECT_EQ(runToText(flagged, compile(flagged, x)), "3");
  }
}

TEST(Shape, AChangedFlagChangesTheMachine) {
  EXPECT_EQ(exceptions::pair().shape, Shape{.handler = true});
  EXPECT_EQ(builtinPair("cleanup-vars").shape, (Shape{.cleansUp = true, .registerVariables = true}));

  Pair pair = renamed(builtinPair("arith"));
  pair.shape.cleansUp = true;
  EXPECT_EQ(outlineOf(pair), outlineOf(renamed(builtinPair("cleanup"))));
  EXPECT_FALSE(Suite(pair).test("mine/compile").passed);

  pair = renamed(builtinPair("cleanup"));
  pair.shape.cleansUp = false;
  EXPECT_EQ(outlineOf(pair), outlineOf(renamed(builtinPair("arith"))));
}

}  // namespace
}  // namespace propcheck
