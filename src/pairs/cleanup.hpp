// Hutton and Bahr, "Compiling a Fifty Year Journey": arith's compiler, on a machine that frees its
// registers. The paper mentions variables and leaves them to its supplement.
#include "src/machine/exec.hpp"
#pragma once

#include <propcheck/pairs.hpp>

namespace propcheck::cleanup {

inline constexpr Op<Code(Reg, Code)> LDA{"LDA"};

using arith::ADD, lambda::Var;

inline Code comp(const Compiler& comp, Expr x, Reg r, Code c) {
  switch (x.op()) {
    case Var: return LDA(nthRegister(static_cast<Int>(x.index())), c);
    default: return arith::comp(comp, x, r, c);
  }
}

inline Next step(Code c, Conf& s) {
  switch (c.op()) {
    case ADD:
      s.a = Num(plus(s.m.get(c.reg()).value(), s.a.value()));
      s.m.free(c.reg());
      return c[0];
    case LDA: s.a = s.m.get(c.reg()); return c[0];
    default: return arith::step(c, s);
  }
}

inline Pair pair() {
  Pair p = arith::pair();
  p.name = "cleanup";
  p.add(declared::exactRegisters).add(ADD, {.needs = Num, .reads = Num, .frees = true, .leaves = Num});
  p.step = step;
  return p;
}

inline Pair pairWithVariables() {
  Pair p = pair();
  p.name = "cleanup-vars";
  p.add(Var, {}, Num).add(LDA, {.reads = Num, .leaves = Num});
  p.machine.variablesInRegisters = true;
  p.eval = lambda::eval;
  p.comp = comp;
  return p;
}

}  // namespace propcheck::cleanup
