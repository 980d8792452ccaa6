// Faults in the other register and stack pairs.
#include "properties/mutants/mutants.hpp"
#include "src/pairs/cleanup.hpp"
#include "src/pairs/continuations.hpp"
#include "src/pairs/frames.hpp"
#include "src/pairs/loops.hpp"
#include "src/pairs/stack.hpp"
#include "src/pairs/state.hpp"

namespace propcheck {
namespace {

using namespace exceptions;
using namespace lambda;

void cleanups(Planter p) {
  p.addReusesRegister();
  p.step("add-forgets-to-free", "ADD leaves its register set", ADD,
         [](auto&, Code c, Conf& s) { return arith::step(c, s); });
  p.step("store-relies-on-free", "STORE adds to whatever its register holds", STORE,
         [](auto&, Code c, Conf& s) -> Next {
           const Term old = s.m.peek(c.reg());
           s.m.set(c.reg(), Num(plus(old ? old.value() : 0, s.a.value())));
           return c[0];
         });
}

void registerVariables(Planter p) {
  p.step("load-frees-variable", "LDA frees its register, as ADD does", cleanup::LDA,
         [](auto& reference, Code c, Conf& s) {
           const Next rest = reference.step(c, s);
           s.m.free(c.reg());
           return rest;
         });
  p.comp("index-as-register", "a variable's index is taken for its register's name", Var,
         [](auto&, Expr x, Reg, Code c) { return cleanup::LDA(static_cast<Reg>(x.index()), c); });
}

void stacks(Planter p) {
  using stack::ITE, stack::Ite, stack::LITE, stack::Lite;
  p.comp(
      "ite-swaps-branches", "the eager branches are pushed in the wrong order", Ite,
      [](auto& comp, Expr x, Reg r, Code c) { return comp(x[1], r, comp(x[2], r, comp(x[0], r, ITE(c)))); });
  p.comp("else-drops-continuation", "the lazy else branch halts", Lite,
         [](auto& comp, Expr x, Reg r, Code c) {
           return comp(x[0], r, LITE(comp(x[1], r, c), comp(x[2], r, HALT())));
         });
  p.step("negative-is-false", "LITE takes only a positive number for true", LITE,
         [](auto&, Code c, Conf& s) -> Next { return stack::popNumber(s) > 0 ? c[0] : c[1]; });
  p.step("condition-in-32-bits", "ITE tests only the low 32 bits", ITE, [](auto& reference, Code c, Conf& s) {
    stack::push(s, Num(static_cast<std::int32_t>(stack::popNumber(s))));
    return reference.step(c, s);
  });
}

void joins(Planter p) {
  using stack::JOIN, stack::LITE3, stack::Lite;
  p.comp("copies-continuation", "a branch keeps a dead copy of the continuation", Lite,
         [](auto& comp, Expr x, Reg r, Code c) {
           const Code yes = stack::PUSH(1, LITE3(comp(x[1], r, JOIN()), c, JOIN()));
           return comp(x[0], r, LITE3(yes, comp(x[2], r, JOIN()), c));
         });
  p.comp("tail-lite-skips-join", "a Lite at the end of a branch halts when it is done", Lite,
         [](auto& comp, Expr x, Reg r, Code c) {
           return c.is(JOIN) ? comp(x[0], r, LITE3(comp(x[1], r, JOIN()), comp(x[2], r, JOIN()), HALT()))
                             : Code();
         });
  p.step("join-empties-stack", "JOIN keeps only the branch's value", JOIN,
         [](auto& reference, Code c, Conf& s) {
           const Next rest = reference.step(c, s);
           s.stack = stack::Push(s.stack[0], Nil());
           return rest;
         });
}

void twoContinuations(Planter p) {
  using continuations::Paths;
  p.emptyReadsAsZero();
  p.comp("throw-keeps-accumulator", "a Throw goes on without loading 0", Throw,
         [](auto&, Expr, Reg, Code c) { return c[1]; });
  p.comp("handler-swallows-throw", "an exception in a handler goes on as a success", Catch,
         [](auto& comp, Expr x, Reg r, Code c) {
           return comp(x[0], r, Paths(c[0], comp(x[1], r, Paths(c[0], c[0]))));
         });
  p.orderIgnoring("order-ignores-accumulator", "⊑ compares only the memories", &Conf::a);
}

void states(Planter p) {
  using state::Put;
  p.emptyReadsAsZero();
  p.comp("put-get-skips-write", "Put x Get is compiled as x, without the WRITE", Put,
         [](auto& comp, Expr x, Reg r, Code c) { return x[1].is(state::Get) ? comp(x[0], r, c) : Code(); });
  p.comp("dead-put-looks-at-head", "a Put is dropped if another follows, even one that reads the state", Put,
         [](auto& comp, Expr x, Reg r, Code c) {
           return x[0].is(Val) && x[1].is(Put) ? comp(x[1], r, c) : Code();
         });
  p.orderIgnoring("order-ignores-state", "⊑ does not compare the states", &Conf::q);
}

void globalState(Planter p) {
  p.failTestsRegister();
  p.comp("add-of-throw-skips-left", "x + Throw is compiled as Throw, without x's effects", Add,
         [](auto&, Expr x, Reg, Code) { return x[1].is(Throw) ? THROW() : Code(); });
  p.fail("fail-clears-state", "a handler starts from state 0", [](auto& reference, Conf& s) {
    if (s.h.is(Handler)) s.q = Num(0);
    return reference.fail(s);
  });
}

void localState(Planter p) {
  p.failTestsRegister();
  p.fail("fail-keeps-state", "a handler sees the state at the throw",
         [](auto&, Conf& s) { return failToHandler(s); });
  p.step("unmark-restores-state", "a body's changes are undone even if it does not throw", UNMARK,
         [](auto& reference, Code c, Conf& s) {
           if (s.h.is(Handler)) s.q = as(state::HANQ, s.m.get(s.h.reg()))[1];
           return reference.step(c, s);
         });
}

void whileLoops(Planter p) {
  using loops::JMPZ, loops::JUMP, loops::LABEL, loops::While;
  p.comp("body-reuses-label", "the body may overwrite the loop's label", While,
         [](auto& comp, Expr x, Reg r, Code c) {
           return LABEL(r, comp(x[0], next(r), JMPZ(c, comp(x[1], r, JUMP(r)))));
         });
  p.comp("unrolled-twice-only", "a small loop is unrolled twice, and any further rounds are lost", While,
         [](auto& comp, Expr x, Reg r, Code c) {
           const auto round = [&](Code rest) { return comp(x[0], r, JMPZ(c, comp(x[1], r, rest))); };
           return x.nodes() < 12 ? round(round(comp(x[0], r, LOAD(0, c)))) : Code();
         });
  p.step("negative-ends-loop", "JMPZ leaves on a negative number too", JMPZ,
         [](auto&, Code c, Conf& s) -> Next { return s.a.value() <= 0 ? c[0] : c[1]; });
}

void savedFrames(Planter p) {
  p.emptyReadsAsZero();
  p.step("frame-of-one-register", "a call saves only the first register", APP,
         [](auto& reference, Code c, Conf& s) {
           const Next body = reference.step(c, s);
           s.l.back().m.truncate(next(first()));
           return body;
         });
  p.comp("call-saves-nothing", "the function is kept in the first register, so no frame is saved", App,
         [](auto& comp, Expr x, Reg r, Code c) {
           return x[1].is(Val) ? comp(x[0], r, STC(first(), comp(x[1], r, APP(first(), c)))) : Code();
         });
  p.order("order-ignores-frame-count", "⊑ compares frames only as far as both have them",
          [](const Conf& s, const Conf& t) {
            Conf shorter = s;
            Conf other = t;
            shorter.l.resize(std::min(s.l.size(), t.l.size()));
            other.l.resize(shorter.l.size());
            return pointwise(shorter, other);
          });
}

void framesWithExceptions(Planter p) {
  p.emptyReadsAsZero();
  p.failTestsRegister();
  p.fail("fail-keeps-environment", "a handler runs in the environment of the throw",
         [](auto& reference, Conf& s) {
           const Term e = s.e;
           const Next handler = reference.fail(s);
           if (handler.code) s.e = e;
           return handler;
         });
  p.step("unmark-leaves-marker", "UNMARK leaves its marker among the frames", UNMARK,
         [](auto&, Code c, Conf& s) { return exceptions::step(c, s); });
  p.step("calling-a-number-is-stuck", "STC of a number is stuck where it should throw", STC,
         [](auto&, Code c, Conf& s) { return frames::step(c, s); });
  p.comp("catch-of-variable-dropped", "a Catch round a variable is dropped, though an unbound one throws",
         Catch, [](auto& comp, Expr x, Reg r, Code c) { return x[0].is(Var) ? comp(x[0], r, c) : Code(); });
  p.orderIgnoring("order-ignores-handler", "⊑ does not compare the handlers", &Conf::h);
}

}  // namespace

void addVariationMutants(Mutants& all) {
  cleanups({all, "cleanup"});
  cleanups({all, "cleanup-vars"});
  registerVariables({all, "cleanup-vars"});
  stacks({all, "stack"});
  joins({all, "stack-join"});
  twoContinuations({all, "exceptions-two"});
  for (const char* pair : {"state-global", "state-local", "while"}) states({all, pair});
  globalState({all, "state-global"});
  localState({all, "state-local"});
  whileLoops({all, "while"});
  savedFrames({all, "lambda-frames"});
  framesWithExceptions({all, "lambda-exceptions"});
}

}  // namespace propcheck
