// Swierstra, section 2: from a direct evaluator to a compiler and an abstract machine.
#include "src/pairs/typed/chain.hpp"

namespace propcheck::typed {

StackFn push(Int n) {
  return [n](Stack xi) { return withResult(n, xi); };
}

StackFn add(const Chain& chain) {
  return [&chain](Stack xi) {
    const Int x = chain.gamma(chain, Nat(), pop(xi)).n;
    const Int y = chain.gamma(chain, Nat(), pop(xi)).n;
    return withResult(plus(x, y), xi);
  };
}

StackFn cond(const Chain& chain) {
  return [&chain](Stack xi) {
    const StackFn c = pop(xi);
    const StackFn t = pop(xi);
    const StackFn e = pop(xi);
    return chain.gamma(chain, Bool(), c).n != 0 ? t(xi) : e(xi);
  };
}

StackFn apply(StackFn f, StackFn x) {
  return [f, x](Stack xi) { return f(withArgument(x, xi)); };
}

Kont applyC(Kont k, StackFn x) {
  return [k, x](StackFn f) { return k(apply(f, x)); };
}

namespace {

// 2.1: the direct evaluator.

template <class F>
Direct function(F f) {
  return {.f = f};
}

Direct eval(const Chain& chain, Expr e) {
  switch (e.op()) {
    case Val: return {e.value()};
    case False: return {0};
    case True: return {1};
    case Plus:
      return function([](Direct x) { return function([x](Direct y) { return Direct{plus(x.n, y.n)}; }); });
    case If:
      return function([](Direct c) {
        return function([c](Direct t) { return function([c, t](Direct f) { return c.n != 0 ? t : f; }); });
      });
    default: return chain.eval(chain, e[0]).f(chain.eval(chain, e[1]));
  }
}

// 2.2: between the two denotations.

StackFn alpha(const Chain& chain, Type t, Direct v) {
  if (!t.is(Arrow)) return [v](Stack xi) { return withResult(v.n, xi); };
  return [&chain, t, v](Stack xi) {
    const StackFn x = pop(xi);
    return chain.alpha(chain, t[1], v.f(chain.gamma(chain, t[0], x)))(xi);
  };
}

Direct gamma(const Chain& chain, Type t, StackFn f) {
  if (!t.is(Arrow)) return {resultOf(f(Stack()))};
  return function([&chain, t, f](Direct x) {
    const StackFn applied = [&chain, t, f, x](Stack xi) {
      return f(withArgument(chain.alpha(chain, t[0], x), xi));
    };
    return chain.gamma(chain, t[1], applied);
  });
}

// 2.3: the stack evaluator.

StackFn stackEval(const Chain& chain, Expr e) {
  switch (e.op()) {
    case Val: return push(e.value());
    case False: return push(0);
    case True: return push(1);
    case Plus: return add(chain);
    case If: return cond(chain);
    default: return apply(chain.stackEval(chain, e[0]), chain.stackEval(chain, e[1]));
  }
}

// 2.4: in continuation-passing style.

StackFn stackCps(const Chain& chain, Expr e, Kont k) {
  switch (e.op()) {
    case Val: return k(push(e.value()));
    case False: return k(push(0));
    case True: return k(push(1));
    case Plus: return k(add(chain));
    case If: return k(cond(chain));
    default:
      return chain.stackCps(chain, e[0], [&chain, e, k](StackFn f) {
        return chain.stackCps(chain, e[1], [k, f](StackFn x) { return applyC(k, x)(f); });
      });
  }
}

// 2.5: the compiler, its machine, and what its code means in continuation-passing style.

Code compileAcc(const Chain& chain, Expr e, Code c) {
  switch (e.op()) {
    case Val: return PUSH(e.value(), c);
    case False: return BOOL(false, c);
    case True: return BOOL(true, c);
    case Plus: return ADD(c);
    case If: return COND(c);
    default: return chain.compileAcc(chain, e[0], chain.compileAcc(chain, e[1], APP(c)));
  }
}

Machine step(const Chain& chain, Code c, Stack xi) {
  switch (c.op()) {
    case PUSH:
    case BOOL: return {c[0], withArgument(push(c.operand(0)), xi)};
    case ADD: return {c[0], withArgument(add(chain), xi)};
    case COND: return {c[0], withArgument(cond(chain), xi)};
    case APP: {
      const StackFn x = pop(xi);
      const StackFn f = pop(xi);
      return {c[0], withArgument(apply(f, x), xi)};
    }
    default: {
      const StackFn x = pop(xi);
      return {Code(), x(xi)};
    }
  }
}

// The paper gives toCPS's type and specification, from which these equations follow.
StackFn toCps(const Chain& chain, Code c, Kont k) {
  switch (c.op()) {
    case PUSH:
    case BOOL: return chain.toCps(chain, c[0], applyC(k, push(c.operand(0))));
    case ADD: return chain.toCps(chain, c[0], applyC(k, add(chain)));
    case COND: return chain.toCps(chain, c[0], applyC(k, cond(chain)));
    case APP:
      return chain.toCps(chain, c[0], [k](StackFn rest) {
        return k([rest](Stack xi) {
          const StackFn x = pop(xi);
          const StackFn f = pop(xi);
          return rest(withArgument(apply(f, x), xi));
        });
      });
    default:
      return k([](Stack xi) {
        const StackFn x = pop(xi);
        return x(xi);
      });
  }
}

// 2.6: the defunctionalised machine.

StackFn resume(const Chain& chain, K k, StackFn v) {
  if (k.empty()) return v;
  if (k.head().argument) return chain.execCps(chain, k.head().argument, K({.function = v}, k.tail()));
  return chain.resume(chain, k.tail(), apply(k.head().function, v));
}

StackFn execCps(const Chain& chain, Expr e, K k) {
  switch (e.op()) {
    case Val: return chain.resume(chain, k, push(e.value()));
    case False: return chain.resume(chain, k, push(0));
    case True: return chain.resume(chain, k, push(1));
    case Plus: return chain.resume(chain, k, add(chain));
    case If: return chain.resume(chain, k, cond(chain));
    default: return chain.execCps(chain, e[0], K({.argument = e[1]}, k));
  }
}

}  // namespace

Chain referenceChain() {
  Chain chain;
  chain.alpha = {alpha};
  chain.gamma = {gamma};
  chain.eval = {eval};
  chain.stackEval = {stackEval};
  chain.stackCps = {stackCps};
  chain.compileAcc = {compileAcc};
  chain.step = {step};
  chain.toCps = {toCps};
  chain.execCps = {execCps};
  chain.resume = {resume};
  addLambdaStages(chain);
  return chain;
}

}  // namespace propcheck::typed
