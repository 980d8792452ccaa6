// Adds output to `exceptions`: a component of the machine's own, which an exception does not undo.
#include <propcheck/gtest.hpp>
#include <propcheck/pairs.hpp>

namespace {

using namespace propcheck;

/// The newest entry comes first.
constexpr Op<Term(Int, Part<"Log">)> Entry{"Entry"};
constexpr declared::Component Log{"log", "Log"};

constexpr Op<Expr(Expr)> Print{"Print"};
constexpr Op<Code(Code)> PRINT{"PRINT"};

struct Output {
  static constexpr auto name = "log";

  static void declare(Pair& pair) {
    pair.add(Log).grammar.add("Log", {Nil, Entry});
    pair.add(Print, {Num}, Num).add(PRINT, {.needs = Num});
  }

  static Value eval(Semantics& eval, Expr x, Env e) {
    if (!x.is(Print)) return exceptions::eval(eval, x, e);
    const Value n = eval(x[0], e);
    if (!abrupt(n)) eval[Log] = Entry(n.value(), eval[Log]);
    return n;
  }

  static Code comp(const Compiler& comp, Expr x, Reg r, Code c) {
    if (!x.is(Print)) return exceptions::comp(comp, x, r, c);
    return comp(x[0], r, PRINT(c));
  }

  static Next step(Code c, Conf& s) {
    if (!c.is(PRINT)) return exceptions::step(c, s);
    s[Log] = Entry(s.a.value(), s[Log]);
    return c[0];
  }
};

}  // namespace

PROPCHECK_TESTS(definePair<Output>(builtinPair("exceptions")));
