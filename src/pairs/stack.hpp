// Jones, "Calculating a correct compiler with the Bahr and Hutton method". A stack machine has no
// registers, so its compiler only hands r on.
#pragma once

#include <propcheck/pairs.hpp>

namespace propcheck::stack {

inline constexpr Op<Expr(Expr, Expr, Expr)> Ite{"Ite"};
inline constexpr Op<Expr(Expr, Expr, Expr)> Lite{"Lite"};

inline constexpr Op<Code(Int, Code)> PUSH{"PUSH"};
inline constexpr Op<Code(Code)> ADD{"ADD"};
inline constexpr Op<Code(Code)> ITE{"ITE"};
inline constexpr Op<Code(Code, Code)> LITE{"LITE"};
/// stack-join's LITE, with the continuation as a third child.
inline constexpr Op<Code(Code, Code, Code)> LITE3{"LITE"};
inline constexpr Op<Code()> JOIN{"JOIN"};

/// The stack, and the continuation that stack-join's LITE leaves on it.
inline constexpr Op<Term(Part<"Val">, Part<"Stack">)> Push{"Cons"};
inline constexpr Op<Term(Code)> Resume{"Resume"};

inline Term pop(Conf& s) {
  if (!s.stack.is(Push)) stuck("empty stack");
  return std::exchange(s.stack, s.stack[1])[0];
}
inline Int popNumber(Conf& s) { return as(Num, pop(s)).value(); }
inline void push(Conf& s, Term v) { s.stack = Push(v, s.stack); }

using arith::Add, arith::Val;

inline Value eval(Semantics& eval, Expr x, Env e) {
  switch (x.op()) {
    case Ite:
    case Lite: {
      const Value k = eval(x[0], e);
      if (!k.is(Num)) return refuse(k);
      return k.value() != 0 ? eval(x[1], e) : eval(x[2], e);
    }
    default: return arith::eval(eval, x, e);
  }
}

inline Code comp(const Compiler& comp, Expr x, Reg r, Code c) {
  switch (x.op()) {
    case Val: return PUSH(x.value(), c);
    case Add: return comp(x[0], r, comp(x[1], r, ADD(c)));
    case Ite: return comp(x[2], r, comp(x[1], r, comp(x[0], r, ITE(c))));
    case Lite: return comp(x[0], r, LITE(comp(x[1], r, c), comp(x[2], r, c)));
    default: detail::noSuchField(x.constructor(), "equation in comp");
  }
}

inline Next step(Code c, Conf& s) {
  switch (c.op()) {
    case HALT: return halt;
    case PUSH: push(s, Num(c.value())); return c[0];
    case ADD: {
      const Int m = popNumber(s);
      const Int n = popNumber(s);
      push(s, Num(plus(n, m)));
      return c[0];
    }
    case ITE: {
      const Int k = popNumber(s);
      const Int m = popNumber(s);
      const Int n = popNumber(s);
      push(s, Num(k != 0 ? m : n));
      return c[0];
    }
    case LITE: return popNumber(s) != 0 ? c[0] : c[1];
    default: detail::noSuchField(c.constructor(), "equation in the machine");
  }
}

// The sketch at the end of section 3.1, completed: each branch ends in JOIN, and the continuation
// waits on the stack beneath the branch's value.

inline Code compJoin(const Compiler& comp, Expr x, Reg r, Code c) {
  switch (x.op()) {
    case Lite: return comp(x[0], r, LITE3(comp(x[1], r, JOIN()), comp(x[2], r, JOIN()), c));
    default: return stack::comp(comp, x, r, c);
  }
}

inline Next stepJoin(Code c, Conf& s) {
  switch (c.op()) {
    case LITE3: {
      const Int k = popNumber(s);
      push(s, Resume(c[2]));
      return k != 0 ? c[0] : c[1];
    }
    case JOIN: {
      const Term v = pop(s);
      const Code rest(as(Resume, pop(s))[0]);
      push(s, v);
      return rest;
    }
    default: return step(c, s);
  }
}

inline Pair pair() {
  using declared::any, declared::Means;
  Pair p;
  p.name = "stack";
  p.add(Val, {}, Num, Means::literal).add(Add, {Num, Num}, Num, Means::sum);
  p.add(Ite, {Num, Num, Num}, Num).add(Lite, {Num, any, any}, any);
  p.add(HALT, {}).add(PUSH, {.pushes = {Num}}).add(ADD, {.pops = {Num, Num}, .pushes = {Num}});
  p.add(ITE, {.pops = {Num, Num, Num}, .pushes = {Num}}).add(LITE, {.pops = {Num}});
  p.add(declared::stack).grammar.add("Val", {Num}).add("Stack", {Nil, Push});
  p.models = {denseModel()};
  p.eval = eval;
  p.comp = comp;
  p.step = step;
  return p;
}

inline Pair pairWithJoin() {
  Pair p = pair();
  p.name = "stack-join";
  p.grammar.define("Code", {HALT, PUSH, ADD, ITE}).add("Val", {Resume});
  p.add(LITE3, {.pops = {Num}, .pushes = {Num}, .control = declared::Control::branches});
  p.add(JOIN, {.control = declared::Control::joins});
  p.comp = compJoin;
  p.step = stepJoin;
  return p;
}

}  // namespace propcheck::stack
