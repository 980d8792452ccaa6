// Unbounded loops, named in section 7 of "Calculating Correct Compilers II".
#pragma once

#include <propcheck/pairs.hpp>

#include "src/pairs/state.hpp"

namespace propcheck::loops {

inline constexpr Op<Expr(Expr, Expr)> While{"While"};

inline constexpr Op<Code(Reg, Code)> LABEL{"LABEL"};
inline constexpr Op<Code(Code, Code)> JMPZ{"JMPZ"};
inline constexpr Op<Code(Reg)> JUMP{"JUMP"};

/// Code in a register.
inline constexpr Op<Term(Code)> CODE{"CODE"};

inline Value eval(Semantics& eval, Expr x, Env e) {
  switch (x.op()) {
    case While:
      for (;;) {
        const Value n = eval(x[0], e);
        if (!n.is(Num)) return refuse(n);
        if (n.value() == 0) return Num(0);
        if (const Value v = eval(x[1], e); abrupt(v)) return v;
      }
    default: return arith::eval(eval, x, e);
  }
}

inline Code comp(const Compiler& comp, Expr x, Reg r, Code c) {
  switch (x.op()) {
    case While: return LABEL(r, comp(x[0], next(r), JMPZ(c, comp(x[1], next(r), JUMP(r)))));
    default: return arith::comp(comp, x, r, c);
  }
}

inline Next step(Code c, Conf& s) {
  switch (c.op()) {
    case LABEL: s.m.set(c.reg(), CODE(c)); return c[0];
    case JMPZ: return s.a.value() == 0 ? c[0] : c[1];
    case JUMP: return Code(as(CODE, s.m.get(c.reg()))[0]);
    default: return arith::step(c, s);
  }
}

inline Pair pair() {
  Pair p = arith::pair();
  p.name = "while";
  p.eval = eval;
  p.comp = comp;
  p.step = step;
  p = state::withState(p);
  p.add(While, {Num, Num}, Num, declared::Means::loop);
  // Generated code must not jump to its own LABEL, or most of it would loop for ever.
  p.add(LABEL, {.writes = declared::any}).add(JMPZ, {.needs = Num}).add(JUMP, {.reads = CODE});
  p.grammar.add("Val", {CODE});
  p.machine.kinds.push_back({CODE, nullptr, &CODE});
  return p;
}

}  // namespace propcheck::loops
