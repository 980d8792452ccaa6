// Bahr and Hutton, "Calculating Correct Compilers II", section 3.
#include <propcheck/pairs.hpp>

namespace propcheck::arith {

// Add hands on an abrupt result, so that the larger languages can share the equation.
Value eval(Semantics& eval, Expr x, Env e) {
  switch (x.op()) {
    case Val: return Num(x.value());
    case Add: {
      const Value n = eval(x[0], e);
      if (!n.is(Num)) return refuse(n);
      const Value m = eval(x[1], e);
      if (!m.is(Num)) return refuse(m);
      return Num(plus(n.value(), m.value()));
    }
    default: detail::noSuchField(x.constructor(), "equation in eval");
  }
}

Code comp(const Compiler& comp, Expr x, Reg r, Code c) {
  switch (x.op()) {
    case Val: return LOAD(x.value(), c);
    case Add: return comp(x[0], r, STORE(r, comp(x[1], next(r), ADD(r, c))));
    default: detail::noSuchField(x.constructor(), "equation in comp");
  }
}

Next step(Code c, Conf& s) {
  switch (c.op()) {
    case HALT: return halt;
    case LOAD: s.a = Num(c.value()); return c[0];
    case STORE: s.m.set(c.reg(), s.a); return c[0];
    case ADD: s.a = Num(plus(as(Num, s.m.get(c.reg())).value(), s.a.value())); return c[0];
    default: detail::noSuchField(c.constructor(), "equation in the machine");
  }
}

Pair pair() {
  Pair p;
  p.name = "arith";
  p.add(Val, {}, Num, declared::Means::literal).add(Add, {Num, Num}, Num, declared::Means::sum);
  p.add(HALT, {}).add(LOAD, {.leaves = Num}).add(STORE, {.writes = declared::copy});
  p.add(ADD, {.needs = Num, .reads = Num, .leaves = Num});
  p.add(declared::accumulator).add(declared::registers);
  p.grammar.add("Acc", {Num}).add("Val", {Num});
  p.eval = eval;
  p.comp = comp;
  p.step = step;
  return p;
}

}  // namespace propcheck::arith
