// Bahr and Hutton, "Calculating Correct Compilers II", section 4.
#include <propcheck/pairs.hpp>

#include "src/pairs/shape.hpp"

namespace propcheck::exceptions {

Value eval(Semantics& eval, Expr x, Env e) {
  switch (x.op()) {
    case Throw: return Thrown();
    case Catch: {
      const Value v = eval(x[0], e);
      return v.is(Thrown) ? eval(x[1], e) : v;
    }
    default: return arith::eval(eval, x, e);
  }
}

// The handler and the body share the continuation c.
Code comp(const Compiler& comp, Expr x, Reg r, Code c) {
  switch (x.op()) {
    case Throw: return THROW();
    case Catch: return MARK(r, comp(x[1], r, c), comp(x[0], next(r), UNMARK(c)));
    default: return arith::comp(comp, x, r, c);
  }
}

Next step(Code c, Conf& s) {
  switch (c.op()) {
    case STORE: s.m.set(c.reg(), VAL(s.a.value())); return c[0];
    case ADD: s.a = Num(plus(as(VAL, s.m.get(c.reg())).value(), s.a.value())); return c[0];
    case THROW: return fail;
    case MARK:
      s.m.set(c.reg(), HAN(s.h));
      s.h = Handler(c[0], c.reg());
      return c[1];
    case UNMARK:
      if (!s.h.is(Handler)) stuck("no handler to remove");
      s.h = as(HAN, s.m.get(s.h.reg()))[0];
      return c[0];
    default: return arith::step(c, s);
  }
}

Next failToHandler(Conf& s) {
  s.a = Num(0);
  if (!s.h.is(Handler)) return uncaught;
  const Code c(s.h[0]);
  s.h = as(HAN, s.m.get(s.h.reg()))[0];
  return c;
}

Pair pair() {
  using namespace declared;
  Pair p = arith::pair();
  p.name = "exceptions";
  p.add(Throw, {}, any).add(Catch, {any, any}, any);
  p.add(STORE, {.needs = Num, .writes = Num}).add(THROW, {});
  p.add(MARK, {.control = Control::installsHandler}).add(UNMARK, {.control = Control::removesHandler});
  p.add(handler).grammar.define("Val", {VAL, HAN}).add("Han", {Outermost, Handler});
  p.eval = eval;
  p.comp = comp;
  p.step = step;
  p.fail = failToHandler;
  return withShape(p);
}

}  // namespace propcheck::exceptions
