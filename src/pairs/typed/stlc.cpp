// Swierstra, sections 3 to 5: the simply typed lambda calculus, and its optimised environments.
#include "src/pairs/typed/chain.hpp"

namespace propcheck::typed {

Subset unite(Subset a, Subset b) {
  if (a.is(Stop)) return b;
  if (b.is(Stop)) return a;
  return a.is(Keep) || b.is(Keep) ? Keep(unite(a[0], b[0])) : Drop(unite(a[0], b[0]));
}

Subset tail(Subset s) { return s.is(Stop) ? s : s[0]; }

namespace {

// 3: the direct evaluator.

Direct evalTerm(const Chain& chain, Expr t, DirectEnv env) {
  switch (t.op()) {
    case Val: return {t.value()};
    case Var: return env.at(t.index());
    case Lam: return {.f = [&chain, t, env](Direct v) { return chain.evalTerm(chain, t[0], {v, env}); }};
    default: return chain.evalTerm(chain, t[0], env).f(chain.evalTerm(chain, t[1], env));
  }
}

// 4: the stack evaluator.

StackFn stackEvalTerm(const Chain& chain, Expr t, StackEnv env) {
  switch (t.op()) {
    case Val: return push(t.value());
    case Var: return env.at(t.index());
    case Lam:
      return [&chain, t, env](Stack xi) {
        const StackFn argument = pop(xi);
        return chain.stackEvalTerm(chain, t[0], {argument, env})(xi);
      };
    default: return apply(chain.stackEvalTerm(chain, t[0], env), chain.stackEvalTerm(chain, t[1], env));
  }
}

// 5: co-de Bruijn terms, and an evaluator whose environment has only the variables that occur.

Subset singleton(Index i) {
  Subset s = Keep(Stop());
  for (auto n = static_cast<Int>(i); n > 0; --n) s = Drop(s);
  return s;
}

Cdb annotate(const Chain& chain, Expr t) {
  switch (t.op()) {
    case Val: return ValC(Stop(), t.value());
    case Var: return VarC(singleton(t.index()), t.index());
    case Lam: {
      const Cdb body = chain.annotate(chain, t[0]);
      return LamC(tail(uses(body)), body);
    }
    default: {
      const Cdb t1 = chain.annotate(chain, t[0]);
      const Cdb t2 = chain.annotate(chain, t[1]);
      return AppC(unite(uses(t1), uses(t2)), t1, t2);
    }
  }
}

Expr forget(const Chain& chain, Cdb t) {
  switch (t.op()) {
    case ValC: return Val(t.value());
    case VarC: return Var(t.index());
    case LamC: return Lam(chain.forget(chain, t[1]));
    default: return App(chain.forget(chain, t[1]), chain.forget(chain, t[2]));
  }
}

StackEnv restrict(const Chain& chain, Subset d, StackEnv env) {
  switch (d.op()) {
    case Drop: return chain.restrict(chain, d[0], env.tail());
    case Keep: return {env.head(), chain.restrict(chain, d[0], env.tail())};
    default: return {};
  }
}

// The paper gives the projections' types, which leave no choice.
StackEnv project(Subset wanted, Subset other, StackEnv env) {
  if (wanted.is(Stop)) return {};
  if (wanted.is(Keep)) return {env.head(), project(wanted[0], tail(other), env.tail())};
  return project(wanted[0], tail(other), other.is(Keep) ? env.tail() : env);
}

StackFn stackEvalOpt(const Chain& chain, Cdb t, StackEnv env) {
  switch (t.op()) {
    case ValC: return push(t.value());
    case VarC: return env.head();
    case LamC:
      return [&chain, t, env](Stack xi) {
        const StackFn argument = pop(xi);
        return chain.stackEvalOpt(chain, t[1], uses(t[1]).is(Keep) ? StackEnv(argument, env) : env)(xi);
      };
    default:
      return apply(chain.stackEvalOpt(chain, t[1], chain.project1(chain, uses(t[1]), uses(t[2]), env)),
                   chain.stackEvalOpt(chain, t[2], chain.project2(chain, uses(t[1]), uses(t[2]), env)));
  }
}

}  // namespace

void addLambdaStages(Chain& chain) {
  chain.evalTerm = {evalTerm};
  chain.stackEvalTerm = {stackEvalTerm};
  chain.annotate = {annotate};
  chain.forget = {forget};
  chain.restrict = {restrict};
  chain.project1 = {[](const Chain&, Subset d1, Subset d2, StackEnv env) { return project(d1, d2, env); }};
  chain.project2 = {[](const Chain&, Subset d1, Subset d2, StackEnv env) { return project(d2, d1, env); }};
  chain.stackEvalOpt = {stackEvalOpt};
}

}  // namespace propcheck::typed
