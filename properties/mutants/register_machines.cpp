// Faults in arith, exceptions and lambda.
#include "properties/mutants/mutants.hpp"
#include "src/machine/exec.hpp"

namespace propcheck {
namespace {

using namespace exceptions;
using namespace lambda;

Int saturatingSum(Int a, Int b) {
  Int sum = 0;
  if (!__builtin_add_overflow(a, b, &sum)) return sum;
  return a < 0 ? std::numeric_limits<Int>::min() : std::numeric_limits<Int>::max();
}

bool isLiteral(Expr x, Int n) { return x.is(Val) && x.value() == n; }

void arithCompilers(Planter p) {
  p.addReusesRegister();
  p.comp("left-operand-from-first", "the left operand's registers start again at first", Add,
         [](auto& comp, Expr x, Reg r, Code c) {
           return comp(x[0], first(), STORE(r, comp(x[1], next(r), ADD(r, c))));
         });
  p.comp("literal-in-32-bits", "LOAD's operand is cut to 32 bits", Val,
         [](auto&, Expr x, Reg, Code c) { return LOAD(static_cast<std::int32_t>(x.value()), c); });
  p.comp("short-literal-off-by-one", "the one-byte form of LOAD is used for 128 too", Val,
         [](auto&, Expr x, Reg, Code c) {
           return x.value() >= -128 && x.value() <= 128 ? LOAD(static_cast<std::int8_t>(x.value()), c)
                                                        : Code();
         });
  p.comp("folding-saturates", "constant folding saturates where the machine wraps", Add,
         [](auto&, Expr x, Reg, Code c) {
           return x[0].is(Val) && x[1].is(Val) ? LOAD(saturatingSum(x[0].value(), x[1].value()), c) : Code();
         });
  p.comp("add-zero-drops-continuation", "x + 0 is compiled as x, without the continuation", Add,
         [](auto& comp, Expr x, Reg r, Code) { return isLiteral(x[1], 0) ? comp(x[0], r, HALT()) : Code(); });
  p.comp("doubling-compares-left-halves",
         "x + x is doubled, but only the left halves of the two are compared", Add,
         [](auto& comp, Expr x, Reg r, Code c) {
           return x[0].is(Add) && x[1].is(Add) && x[0][0] == x[1][0] ? comp(x[0], r, STORE(r, ADD(r, c)))
                                                                     : Code();
         });
  p.comp("cancelling-drops-the-rest", "(x + n) + -n is compiled as 0, not as x", Add,
         [](auto&, Expr x, Reg, Code c) {
           const bool cancels = x[0].is(Add) && x[1].is(Val) && x[1].value() != 0 &&
                                isLiteral(x[0][1], times(x[1].value(), -1));
           return cancels ? LOAD(0, c) : Code();
         });
  p.comp("sixteen-registers", "register numbers wrap round at 16", Add,
         [](auto& comp, Expr x, Reg r, Code c) {
           const Reg wrapped{static_cast<Int>(r) % 16};
           return comp(x[0], r, STORE(wrapped, comp(x[1], next(r), ADD(wrapped, c))));
         });
  p.comp("assumes-adjacent-registers", "ADD's register is worked out as next r - 1", Add,
         [](auto& comp, Expr x, Reg r, Code c) {
           return comp(x[0], r, STORE(r, comp(x[1], next(r), ADD(Reg{static_cast<Int>(next(r)) - 1}, c))));
         });
  p.comp(
      "dead-load-before-store", "LOAD 0 is dropped as dead if another LOAD follows, even past a STORE", Val,
      [](auto&, Expr x, Reg, Code c) { return x.value() == 0 && c.is(STORE) && c[0].is(LOAD) ? c : Code(); });
}

void arithMachines(Planter p) {
  p.emptyReadsAsZero();
  p.step("store-only-if-free", "STORE tests whether its register is free, and otherwise does nothing", STORE,
         [](auto& reference, Code c, Conf& s) { return s.m.peek(c.reg()) ? c[0] : reference.step(c, s); });
  p.step("add-saturates", "ADD saturates where the semantics wraps", ADD, [](auto&, Code c, Conf& s) -> Next {
    s.a = Num(saturatingSum(s.m.get(c.reg()).value(), s.a.value()));
    return c[0];
  });
  p.step("store-clobbers-neighbour", "STORE also writes the register before its own", STORE,
         [](auto& reference, Code c, Conf& s) {
           if (c.reg() != first()) s.m.set(Reg{static_cast<Int>(c.reg()) - 1}, s.a);
           return reference.step(c, s);
         });
  p.order("order-always-yes", "⊑ relates all configurations", [](auto&, auto&) { return true; });
  p.order("order-is-equality", "⊑ allows no larger memory", identical);
  p.order("order-ignores-memory", "⊑ compares only the accumulators",
          [](auto& s, auto& t) { return s.a == t.a; });
  p.orderIgnoring("order-ignores-accumulator", "⊑ compares only the memories", &Conf::a);
}

bool throwsOnTheLeft(Expr x) { return x.is(Throw) || (x.children() > 0 && throwsOnTheLeft(x[0])); }

void exceptionCompilers(Planter p) {
  p.comp("catch-forgets-unmark", "the handler stays in place after its body", Catch,
         [](auto& comp, Expr x, Reg r, Code c) { return MARK(r, comp(x[1], r, c), comp(x[0], next(r), c)); });
  p.comp("handler-drops-continuation", "a handler halts instead of going on", Catch,
         [](auto& comp, Expr x, Reg r, Code c) {
           return MARK(r, comp(x[1], r, HALT()), comp(x[0], next(r), UNMARK(c)));
         });
  p.comp(
      "body-reuses-register", "the body may overwrite the saved handler", Catch,
      [](auto& comp, Expr x, Reg r, Code c) { return MARK(r, comp(x[1], r, c), comp(x[0], r, UNMARK(c))); });
  p.comp("handler-from-first", "a handler's registers start again at first", Catch,
         [](auto& comp, Expr x, Reg r, Code c) {
           return MARK(r, comp(x[1], first(), c), comp(x[0], next(r), UNMARK(c)));
         });
  p.comp("cannot-throw-looks-left",
         "a Catch is dropped if its body cannot throw, judging by left operands only", Catch,
         [](auto& comp, Expr x, Reg r, Code c) { return throwsOnTheLeft(x[0]) ? Code() : comp(x[0], r, c); });
  p.comp("nested-catch-keeps-inner", "Catch (Catch x y) z is compiled as Catch x y", Catch,
         [](auto& comp, Expr x, Reg r, Code c) { return x[0].is(Catch) ? comp(x[0], r, c) : Code(); });
  p.comp("unmarks-merge", "two UNMARKs in a row become one", Catch, [](auto& comp, Expr x, Reg r, Code c) {
    return c.is(UNMARK) ? MARK(r, comp(x[1], r, c), comp(x[0], next(r), c)) : Code();
  });
  p.comp("throw-halts-at-the-end", "a Throw just before HALT is compiled as HALT", Throw,
         [](auto&, Expr, Reg, Code c) { return c.is(HALT) ? c : Code(); });
}

void exceptionMachines(Planter p) {
  p.emptyReadsAsZero();
  p.failTestsRegister();
  p.step("unmark-to-outermost", "UNMARK drops every handler", UNMARK, [](auto&, Code c, Conf& s) -> Next {
    s.h = Outermost();
    return c[0];
  });
  p.step("mark-forgets-outer-handler", "MARK saves the outermost handler, not the current one", MARK,
         [](auto& reference, Code c, Conf& s) {
           s.h = Outermost();
           return reference.step(c, s);
         });
  p.fail("fail-keeps-handler", "a handler runs under itself", [](auto& reference, Conf& s) {
    const Term h = s.h;
    const Next rest = reference.fail(s);
    s.h = h;
    return rest;
  });
  p.fail("uncaught-halts", "an uncaught exception looks like the value 0", [](auto& reference, Conf& s) {
    const Next rest = reference.fail(s);
    return rest.kind == uncaught ? halt : rest;
  });
  p.orderIgnoring("order-ignores-handler", "⊑ does not compare the handlers", &Conf::h);
}

Term firstItems(Term list, std::size_t count) {
  return count == 0 || list.is(Nil) ? Nil() : ConsM(list[0], firstItems(list[1], count - 1));
}

void lambdaCompilers(Planter p) {
  p.comp("body-from-first", "a function's body may overwrite its return address", Abs,
         [](auto& comp, Expr x, Reg, Code c) { return ABS(comp(x[0], first(), RET()), c); });
  p.comp("app-reuses-register", "the argument may overwrite the saved function", App,
         [](auto& comp, Expr x, Reg r, Code c) { return comp(x[0], r, STC(r, comp(x[1], r, APP(r, c)))); });
  p.comp("index-in-three-bits", "a variable's index is cut to three bits", Var,
         [](auto&, Expr x, Reg, Code c) { return LOOKUP(Index{static_cast<Int>(x.index()) % 8}, c); });
  p.comp("identity-takes-any-variable", "applying Abs (Var i) is compiled as the argument, whatever i is",
         App, [](auto& comp, Expr x, Reg r, Code c) {
           return x[0].is(Abs) && x[0][0].is(Var) ? comp(x[1], r, c) : Code();
         });
  p.comp("dead-argument-keeps-indices", "a binder whose body is another variable goes, but the index stays",
         App, [](auto& comp, Expr x, Reg r, Code c) {
           const bool dead = x[0].is(Abs) && x[0][0].is(Var) && x[0][0].index() != Index{0} && x[1].is(Val);
           return dead ? comp(x[0][0], r, c) : Code();
         });
  p.comp("unused-argument-not-run", "a constant function's argument is never evaluated", App,
         [](auto& comp, Expr x, Reg r, Code c) {
           return x[0].is(Abs) && x[0][0].is(Val) ? comp(x[0][0], r, c) : Code();
         });
}

void lambdaMachines(Planter p) {
  p.emptyReadsAsZero();
  p.step("dynamic-scope", "a function runs in its caller's environment", APP,
         [](auto& reference, Code c, Conf& s) {
           const Term e = s.e;
           const Next body = reference.step(c, s);
           s.e = ConsM(s.a, e);
           return body;
         });
  p.step("return-keeps-environment", "RET does not restore the caller's environment", RET,
         [](auto& reference, Code c, Conf& s) {
           const Term e = s.e;
           const Next rest = reference.step(c, s);
           s.e = e;
           return rest;
         });
  p.step("return-pops-one-variable", "RET drops the argument instead of restoring the environment", RET,
         [](auto& reference, Code c, Conf& s) {
           const Term e = s.e;
           const Next rest = reference.step(c, s);
           if (e.is(ConsM)) s.e = e[1];
           return rest;
         });
  p.step("return-keeps-memory", "RET does not restore the caller's registers", RET,
         [](auto& reference, Code c, Conf& s) {
           const Mem m = s.m;
           const Next rest = reference.step(c, s);
           s.m = m;
           return rest;
         });
  p.step("closure-keeps-four-variables", "a closure has room for four variables", ABS,
         [](auto&, Code c, Conf& s) -> Next {
           s.a = CloM(c[0], firstItems(s.e, 4));
           return c[1];
         });
  p.step("unbound-reads-as-zero", "LOOKUP of an unbound variable gives 0", LOOKUP,
         [](auto& reference, Code c, Conf& s) {
           return reference.step(lookup(s.e, c.index()) ? c : LOAD(0, c[0]), s);
         });
  p.step("store-takes-closures", "STORE takes a closure for the number 0", STORE,
         [](auto& reference, Code c, Conf& s) {
           if (s.a.is(CloM)) s.a = NumM(0);
           return reference.step(c, s);
         });
  p.orderIgnoring("order-ignores-environment", "⊑ does not compare the environments", &Conf::e);
  p.order("order-ignores-frames", "⊑ compares only the numbers of frames", [](const Conf& s, const Conf& t) {
    return s.a == t.a && s.e == t.e && s.l.size() == t.l.size() && s.m.below(t.m);
  });
}

}  // namespace

void addRegisterMachineMutants(Mutants& all) {
  arithCompilers({all, "arith"});
  arithMachines({all, "arith"});
  exceptionCompilers({all, "exceptions"});
  exceptionMachines({all, "exceptions"});
  lambdaCompilers({all, "lambda"});
  lambdaMachines({all, "lambda"});
}

}  // namespace propcheck
