// Global and local state, named in section 7 of "Calculating Correct Compilers II".
#pragma once

#include <propcheck/pairs.hpp>

namespace propcheck::state {

inline constexpr Op<Expr()> Get{"Get"};
inline constexpr Op<Expr(Expr, Expr)> Put{"Put"};

inline constexpr Op<Code(Code)> READ{"READ"};
inline constexpr Op<Code(Code)> WRITE{"WRITE"};

/// state-local's saved handler.
inline constexpr Op<Term(Part<"Han">, Part<"State">)> HANQ{"HAN"};

/// Any pair whose accumulator is a number, with Get and Put added.
inline Pair withState(Pair base) {
  using declared::any, declared::Means;
  base.add(Get, {}, Num, Means::get).add(Put, {Num, any}, any, Means::put);
  base.add(READ, {.leaves = Num}).add(WRITE, {.needs = Num});
  base.add(declared::state).grammar.add("State", {Num});

  base.eval = [rest = base.eval](Semantics& eval, Expr x, Env e) {
    switch (x.op()) {
      case Get: return eval.state;
      case Put: {
        const Value n = eval(x[0], e);
        if (!n.is(Num)) return refuse(n);
        eval.state = n;
        return eval(x[1], e);
      }
      default: return rest(eval, x, e);
    }
  };

  base.comp = [rest = base.comp](const Compiler& comp, Expr x, Reg r, Code c) {
    switch (x.op()) {
      case Get: return READ(c);
      case Put: return comp(x[0], r, WRITE(comp(x[1], r, c)));
      default: return rest(comp, x, r, c);
    }
  };

  base.step = [rest = base.step](Code c, Conf& s) -> Next {
    switch (c.op()) {
      case READ: s.a = s.q; return c[0];
      case WRITE: s.q = s.a; return c[0];
      default: return rest(c, s);
    }
  };
  return base;
}

inline Pair globalPair() {
  Pair p = withState(exceptions::pair());
  p.name = "state-global";
  return p;
}

// Local state: a handler starts from the state at its Catch.

using exceptions::Catch, exceptions::Handler, exceptions::MARK;

inline Value evalLocal(Semantics& eval, Expr x, Env e) {
  switch (x.op()) {
    case Catch: {
      const Value before = eval.state;
      const Value v = eval(x[0], e);
      if (!v.is(Thrown)) return v;
      eval.state = before;
      return eval(x[1], e);
    }
    default: return exceptions::eval(eval, x, e);
  }
}

inline Next stepLocal(Code c, Conf& s) {
  switch (c.op()) {
    case MARK:
      s.m.set(c.reg(), HANQ(s.h, s.q));
      s.h = Handler(c[0], c.reg());
      return c[1];
    default: return exceptions::step(c, s);
  }
}

inline Next failLocal(Conf& s) {
  if (s.h.is(Handler)) s.q = as(HANQ, s.m.get(s.h.reg()))[1];
  return exceptions::failToHandler(s);
}

inline Pair localPair() {
  Pair p = exceptions::pair();
  p.name = "state-local";
  p.grammar.define("Val", {exceptions::VAL, HANQ});
  p.eval = evalLocal;
  p.step = stepLocal;
  p.fail = failLocal;
  return withState(p);
}

}  // namespace propcheck::state
