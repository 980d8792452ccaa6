// Unbounded loops, named in section 7 of "Calculating Correct Compilers II".
#include "src/pairs/further.hpp"

namespace propcheck::loops {
namespace {

Value eval(Semantics& eval, Expr x, Env e) {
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

Code comp(const Compiler& comp, Expr x, Reg r, Code c) {
  switch (x.op()) {
    case While: return LABEL(r, comp(x[0], next(r), JMPZ(c, comp(x[1], next(r), JUMP(r)))));
    default: return arith::comp(comp, x, r, c);
  }
}

Next step(Code c, Conf& s) {
  switch (c.op()) {
    case LABEL: s.m.set(c.reg(), CODE(c)); return c[0];
    case JMPZ: return s.a.value() == 0 ? c[0] : c[1];
    case JUMP: return Code(as(CODE, s.m.get(c.reg()))[0]);
    default: return arith::step(c, s);
  }
}

}  // namespace

Pair pair() {
  Pair p = arith::pair();
  p.name = "while";
  p.eval = eval;
  p.comp = comp;
  p.step = step;
  p = state::withState(p);
  p.grammar.add("Expr", {While}).add("Code", {LABEL, JMPZ, JUMP}).add("Val", {CODE});
  return p;
}

}  // namespace propcheck::loops
