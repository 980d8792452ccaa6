// Exceptions compiled with two continuations, so that the machine needs no handler.
// Named in section 7 of "Calculating Correct Compilers II".
#pragma once

#include <propcheck/pairs.hpp>

namespace propcheck::continuations {

/// Where an uncaught exception ends.
inline constexpr Op<Code()> UNCAUGHT{"UNCAUGHT"};
/// No instruction, but the compiler's two continuations: for success, and for failure.
inline constexpr Op<Code(Code, Code)> Paths{"Paths"};

using arith::ADD, arith::LOAD, arith::STORE;
using exceptions::Add, exceptions::Catch, exceptions::Throw, exceptions::Val;

inline Code comp(const Compiler& comp, Expr x, Reg r, Code c) {
  const Code sc = c[0];
  const Code fc = c[1];
  switch (x.op()) {
    case Val: return LOAD(x.value(), sc);
    case Add: return comp(x[0], r, Paths(STORE(r, comp(x[1], next(r), Paths(ADD(r, sc), fc))), fc));
    case Throw: return LOAD(0, fc);
    case Catch: return comp(x[0], r, Paths(sc, comp(x[1], r, c)));
    default: detail::noSuchField(x.constructor(), "equation in comp");
  }
}

inline Next step(Code c, Conf& s) {
  switch (c.op()) {
    case UNCAUGHT: return uncaught;
    default: return arith::step(c, s);
  }
}

inline Pair pair() {
  Pair p = arith::pair();
  p.name = "exceptions-two";
  p.add(Throw, {}, declared::any).add(Catch, {declared::any, declared::any}, declared::any).add(UNCAUGHT, {});
  p.grammar.add("Paths", {Paths});
  p.machine.paths = &Paths;
  p.eval = exceptions::eval;
  p.comp = comp;
  p.step = step;
  p.end = [] { return Paths(HALT(), UNCAUGHT()); };
  return p;
}

}  // namespace propcheck::continuations
