// Adds booleans to `arith`: a second kind of value, and so types.
#include <propcheck/gtest.hpp>
#include <propcheck/pairs.hpp>

namespace {

using namespace propcheck;
using arith::STORE, declared::any;

constexpr declared::Kind<bool> Bool{"Bool"};

constexpr Op<Expr(bool)> Truth{"Truth"};
constexpr Op<Expr(Expr, Expr)> Less{"Less"};
constexpr Op<Expr(Expr, Expr, Expr)> If{"If"};

constexpr Op<Code(bool, Code)> TRUTH{"TRUTH"};
constexpr Op<Code(Reg, Code)> LESS{"LESS"};
constexpr Op<Code(Code, Code)> BRANCH{"BRANCH"};

bool isTrue(Term v) { return as(Bool, v).operand(0) != 0; }

struct Booleans {
  static constexpr auto name = "booleans";

  static void declare(Pair& pair) {
    pair.add(Bool);
    pair.add(Truth, {}, Bool).add(Less, {Num, Num}, Bool).add(If, {Bool, any, any}, any);
    pair.add(TRUTH, {.leaves = Bool}).add(BRANCH, {.needs = Bool});
    pair.add(LESS, {.needs = Num, .reads = Num, .leaves = Bool});
  }

  static Value eval(Semantics& eval, Expr x, Env e) {
    switch (x.op()) {
      case Truth: return Bool(x.operand(0) != 0);
      case Less: {
        const Int n = eval(x[0], e).value();
        return Bool(n < eval(x[1], e).value());
      }
      case If: return isTrue(eval(x[0], e)) ? eval(x[1], e) : eval(x[2], e);
      default: return arith::eval(eval, x, e);
    }
  }

  static Code comp(const Compiler& comp, Expr x, Reg r, Code c) {
    switch (x.op()) {
      case Truth: return TRUTH(x.operand(0) != 0, c);
      case Less: return comp(x[0], r, STORE(r, comp(x[1], next(r), LESS(r, c))));
      case If: return comp(x[0], r, BRANCH(comp(x[1], r, c), comp(x[2], r, c)));
      default: return arith::comp(comp, x, r, c);
    }
  }

  static Next step(Code c, Conf& s) {
    switch (c.op()) {
      case TRUTH: s.a = Bool(c.operand(0) != 0); return c[0];
      case LESS: s.a = Bool(s.m.get(c.reg()).value() < s.a.value()); return c[0];
      case BRANCH: return isTrue(s.a) ? c[0] : c[1];
      default: return arith::step(c, s);
    }
  }
};

}  // namespace

PROPCHECK_TESTS(definePair<Booleans>());
