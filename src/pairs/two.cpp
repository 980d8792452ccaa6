// Exceptions compiled with two continuations, so that the machine needs no handler.
// Named in section 7 of "Calculating Correct Compilers II".
#include "src/pairs/further.hpp"

namespace propcheck::two {
namespace {

using arith::ADD, arith::LOAD, arith::STORE;
using exceptions::Add, exceptions::Catch, exceptions::Throw, exceptions::Val;

Code comp(const Compiler& comp, Expr x, Reg r, Code c) {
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

Next step(Code c, Conf& s) {
  switch (c.op()) {
    case UNCAUGHT: return uncaught;
    default: return arith::step(c, s);
  }
}

}  // namespace

Pair pair() {
  Pair p = arith::pair();
  p.name = "exceptions-two";
  p.grammar.add("Expr", {Throw, Catch}).add("Code", {UNCAUGHT}).add("Paths", {Paths});
  p.shape.twoContinuations = true;
  p.eval = exceptions::eval;
  p.comp = comp;
  p.step = step;
  p.end = [] { return Paths(HALT(), UNCAUGHT()); };
  return p;
}

}  // namespace propcheck::two
