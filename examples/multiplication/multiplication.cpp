// Adds multiplication to the language, the compiler and the machine of `arith`.
#include <propcheck/gtest.hpp>
#include <propcheck/pairs.hpp>

namespace {

using namespace propcheck;
using arith::STORE;

constexpr Op<Expr(Expr, Expr)> Mul{"Mul"};
constexpr Op<Code(Reg, Code)> MUL{"MUL"};

struct Multiplication {
  static constexpr auto name = "multiplication";

  static void declare(Grammar& grammar) { grammar.add("Expr", {Mul}).add("Code", {MUL}); }

  static Value eval(Semantics& eval, Expr x, Env e) {
    if (!x.is(Mul)) return arith::eval(eval, x, e);
    const Value n = eval(x[0], e);
    if (abrupt(n)) return n;
    const Value m = eval(x[1], e);
    if (abrupt(m)) return m;
    return Num(times(n.value(), m.value()));
  }

  static Code comp(const Compiler& comp, Expr x, Reg r, Code c) {
    if (!x.is(Mul)) return arith::comp(comp, x, r, c);
    return comp(x[0], r, STORE(r, comp(x[1], next(r), MUL(r, c))));
  }

  static Next step(Code c, Conf& s) {
    if (!c.is(MUL)) return arith::step(c, s);
    s.a = Num(times(s.m.get(c.reg()).value(), s.a.value()));
    return c[0];
  }
};

}  // namespace

PROPCHECK_TESTS(definePair<Multiplication>());
