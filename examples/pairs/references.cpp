// Adds references to `arith`: a heap that ⊑ orders like the memory, and a pointer to its next cell.
#include <propcheck/gtest.hpp>
#include <propcheck/pairs.hpp>

namespace {

using namespace propcheck;
using arith::STORE;

constexpr declared::Kind<Reg> Ref{"Ref"};
constexpr declared::MemoryComponent Heap{"heap"};
/// To look for a free cell instead would tell a heap from a larger one, which Property 8 forbids.
constexpr declared::Component Top{"top", "Pointer"};

constexpr Op<Expr(Expr)> New{"New"};
constexpr Op<Expr(Expr)> Read{"Read"};
/// It gives the reference.
constexpr Op<Expr(Expr, Expr)> Write{"Write"};

constexpr Op<Code(Code)> NEW{"NEW"};
constexpr Op<Code(Code)> READ{"READ"};
constexpr Op<Code(Reg, Code)> WRITE{"WRITE"};

struct References {
  static constexpr auto name = "references";

  static void declare(Pair& pair) {
    pair.add(Ref).add(Heap).add(Top).grammar.add("Pointer", {Ref});
    pair.add(New, {Num}, Ref).add(Read, {Ref}, Num).add(Write, {Ref, Num}, Ref);
    pair.add(NEW, {.needs = Num, .leaves = Ref}).add(READ, {.needs = Ref, .leaves = Num});
    pair.add(WRITE, {.needs = Num, .reads = Ref, .leaves = Ref});
  }

  static Value eval(Semantics& eval, Expr x, Env e) {
    switch (x.op()) {
      case New: {
        const Value n = eval(x[0], e);
        const Value cell = std::exchange(eval[Top], Ref(next(eval[Top].reg())));
        eval[Heap].set(cell.reg(), n);
        return cell;
      }
      case Read: {
        const Value cell = eval(x[0], e);
        return eval[Heap].get(cell.reg());
      }
      case Write: {
        const Value cell = eval(x[0], e);
        const Value n = eval(x[1], e);
        eval[Heap].set(cell.reg(), n);
        return cell;
      }
      default: return arith::eval(eval, x, e);
    }
  }

  static Code comp(const Compiler& comp, Expr x, Reg r, Code c) {
    switch (x.op()) {
      case New: return comp(x[0], r, NEW(c));
      case Read: return comp(x[0], r, READ(c));
      case Write: return comp(x[0], r, STORE(r, comp(x[1], next(r), WRITE(r, c))));
      default: return arith::comp(comp, x, r, c);
    }
  }

  static Next step(Code c, Conf& s) {
    switch (c.op()) {
      case NEW:
        s[Heap].set(s[Top].reg(), s.a);
        s.a = s[Top];
        s[Top] = Ref(next(s.a.reg()));
        return c[0];
      case READ: s.a = s[Heap].get(s.a.reg()); return c[0];
      case WRITE:
        s[Heap].set(s.m.get(c.reg()).reg(), s.a);
        s.a = s.m.get(c.reg());
        return c[0];
      default: return arith::step(c, s);
    }
  }
};

}  // namespace

PROPCHECK_TESTS(definePair<References>());
