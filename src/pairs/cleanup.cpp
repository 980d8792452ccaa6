// Hutton and Bahr, "Compiling a Fifty Year Journey": arith's compiler, on a machine that frees its
// registers. The paper mentions variables and leaves them to its supplement.
#include "src/machine/exec.hpp"
#include "src/pairs/further.hpp"

namespace propcheck::cleanup {
namespace {

using arith::ADD, lambda::Var;

Code comp(const Compiler& comp, Expr x, Reg r, Code c) {
  switch (x.op()) {
    case Var: return LDA(nthRegister(static_cast<Int>(x.index())), c);
    default: return arith::comp(comp, x, r, c);
  }
}

Next step(Code c, Conf& s) {
  switch (c.op()) {
    case ADD:
      s.a = Num(plus(s.m.get(c.reg()).value(), s.a.value()));
      s.m.free(c.reg());
      return c[0];
    case LDA: s.a = s.m.get(c.reg()); return c[0];
    default: return arith::step(c, s);
  }
}

}  // namespace

Pair pair() {
  Pair p = arith::pair();
  p.name = "cleanup";
  p.shape.cleansUp = true;
  p.step = step;
  return p;
}

Pair pairWithVariables() {
  Pair p = pair();
  p.name = "cleanup-vars";
  p.grammar.add("Expr", {Var}).add("Code", {LDA});
  p.shape.registerVariables = true;
  p.eval = lambda::eval;
  p.comp = comp;
  return p;
}

}  // namespace propcheck::cleanup
