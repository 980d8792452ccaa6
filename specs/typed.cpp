#include "specs/typed.hpp"

#include <set>
#include <unordered_map>

#include "specs/arbitrary.hpp"
#include "src/pairs/typed/infer.hpp"
#include "src/support/text.hpp"
#include "src/term/print.hpp"

namespace propcheck::typed {
namespace {

Typing typing(const Case& in) {
  auto found = typingOf(in);
  if (!found) throw std::logic_error("the case is ill-typed");
  return std::move(*found);
}

Stack stackFor(Type type, const Case& in) { return pickStack(type, Picks(in[var::stack])); }

std::string showStack(Stack stack) {
  std::string text;
  for (const Item& item : stack.items()) text += (item.f ? "function" : std::to_string(item.n)) + " : ";
  return excerpt(text + "[]", 200);
}

/// `left ξ = right ξ` on the case's stack, at the given type.
Verdict agree(Type type, StackFn left, StackFn right, const Case& in) {
  const Stack xi = stackFor(type, in);
  const Stack l = left(xi);
  const Stack r = right(xi);
  if (l.items() == r.items()) return Verdict::holds(type.is(Arrow) ? Outcome::closure : Outcome::number);
  return Verdict::fails(
      {{"type", showType(type)}, {"stack", showStack(xi)}, {"left", showStack(l)}, {"right", showStack(r)}});
}

StackFn running(const Chain& chain, Code c, Observer& observer) {
  return [&chain, c, &observer](Stack xi) {
    return exec(chain, c, xi, [&](Code instruction, Stack) { observer.fired.insert(instruction.op()); });
  };
}

Verdict showingCode(Code c, Verdict verdict) {
  if (verdict.failed) verdict.details.insert(verdict.details.begin(), {"code", abbreviate(c, 240)});
  return verdict;
}

/// A continuation that leaves its mark on the result, so that dropping or repeating it shows.
Kont pickKont(const Case& in) {
  return [pick = in[var::k].value()](StackFn v) -> StackFn {
    return [pick, v](Stack xi) {
      const Stack after = v(xi);
      return withResult(blend(pick, resultOf(after)), after.tail());
    };
  };
}

K framesOf(Term k, std::span<const Type> held) {
  if (k.is(ARG)) return {{.argument = Expr(k[0])}, framesOf(k[1], held)};
  if (k.is(FUN)) return {{.function = pickStackFn(held.front(), k.value())}, framesOf(k[0], held.subspan(1))};
  return {};
}

/// An environment with `pick(type, number)` for each variable, and for each further pick of the case.
template <class Picker>
auto environment(const std::vector<Type>& types, const Case& in, Picker pick) {
  Picks picks(in[var::env]);
  std::vector<std::invoke_result_t<Picker, Type, Int>> values;
  while (values.size() < types.size() || !picks.ended()) {
    values.push_back(pick(values.size() < types.size() ? types[values.size()] : Nat(), picks.next()));
  }
  List<std::invoke_result_t<Picker, Type, Int>> env;
  for (std::size_t i = values.size(); i-- > 0;) env = {values[i], env};
  return env;
}

Verdict projectionLemma(const Chain& chain, const Case& in, bool second) {
  const Subset d1(in[var::subset1]);
  const Subset d2(in[var::subset2]);
  const StackEnv env = environment(std::vector(std::max(d1.nodes(), d2.nodes()) - 1, Nat()), in, pickStackFn);
  const StackEnv left = chain.restrict(chain, second ? d2 : d1, env);
  const StackEnv both = chain.restrict(chain, unite(d1, d2), env);
  const StackEnv right = (second ? chain.project2 : chain.project1)(chain, d1, d2, both);
  if (left.items() == right.items()) return Verdict::holds();

  const auto positions = [all = env.items()](StackEnv part) {
    std::string text;
    for (const StackFn v : part.items())
      text += "Var " + std::to_string(std::ranges::find(all, v) - all.begin()) + " : ";
    return text + "[]";
  };
  return Verdict::fails({{"left", positions(left)}, {"right", positions(right)}});
}

/// Counts free variables from the indices alone, without the subsets.
class Occurrences {
 public:
  const std::set<Int>& in(Cdb t) {
    if (const auto known = known_.find(t.identity()); known != known_.end()) return known->second;
    std::set<Int> free;
    if (t.is(VarC)) free.insert(static_cast<Int>(t.index()));
    const Int bound = t.is(LamC) ? 1 : 0;
    for (std::size_t child = 1; child < t.children(); ++child) {
      for (const Int i : in(t[child])) {
        if (i >= bound) free.insert(i - bound);
      }
    }
    return known_[t.identity()] = std::move(free);
  }

 private:
  std::unordered_map<const void*, std::set<Int>> known_;
};

}  // namespace

Verdict withinFuel(Statement statement, const Chain& chain, const Case& in, Observer& observer) {
  try {
    const FuelScope fuel(20'000 + (in[var::x] ? 200 * in[var::x].nodes() : 0));
    return statement(chain, in, observer);
  } catch (const Exhausted&) {
    return Verdict::vacuous(Outcome::outOfFuel);
  }
}

Verdict alphaGammaInverse(const Chain& chain, const Case& in, Observer& /*observer*/) {
  const Type t(in[var::type]);
  const Direct v = pickDirect(t, in[var::value].value());
  const Int left = applyToPicks(t, v, Picks(in[var::stack]));
  const Int right = applyToPicks(t, chain.gamma(chain, t, chain.alpha(chain, t, v)), Picks(in[var::stack]));
  if (left == right) return Verdict::holds(t.is(Arrow) ? Outcome::closure : Outcome::number);
  return Verdict::fails(
      {{"type", showType(t)}, {"left", std::to_string(left)}, {"right", std::to_string(right)}});
}

Verdict gammaAlphaInverse(const Chain& chain, const Case& in, Observer& /*observer*/) {
  const Type t(in[var::type]);
  const StackFn v = pickStackFn(t, in[var::value].value());
  return agree(t, chain.alpha(chain, t, chain.gamma(chain, t, v)), v, in);
}

Verdict stackEvalCorrect(const Chain& chain, const Case& in, Observer& /*observer*/) {
  const Expr x(in[var::x]);
  const Type t = typing(in).result;
  return agree(t, chain.alpha(chain, t, chain.eval(chain, x)), chain.stackEval(chain, x), in);
}

Verdict cpsCorrect(const Chain& chain, const Case& in, Observer& /*observer*/) {
  const Expr x(in[var::x]);
  const Kont k = pickKont(in);
  return agree(typing(in).result, k(chain.stackEval(chain, x)), chain.stackCps(chain, x, k), in);
}

Verdict compCorrect(const Chain& chain, const Case& in, Observer& observer) {
  const Expr x(in[var::x]);
  const Code c(in[var::c]);
  const Code code = chain.compileAcc(chain, x, c);
  const StackFn right = apply(running(chain, c, observer), chain.stackEval(chain, x));
  return showingCode(code, agree(typing(in).result, running(chain, code, observer), right, in));
}

Verdict compileCorrect(const Chain& chain, const Case& in, Observer& observer) {
  const Expr x(in[var::x]);
  const Type t = typing(in).result;
  const Code code = chain.compileAcc(chain, x, HALT());
  return showingCode(
      code, agree(t, running(chain, code, observer), chain.alpha(chain, t, chain.eval(chain, x)), in));
}

Verdict toCpsCorrect(const Chain& chain, const Case& in, Observer& /*observer*/) {
  const Expr x(in[var::x]);
  const Code c(in[var::c]);
  const Kont k = pickKont(in);
  const Code code = chain.compileAcc(chain, x, c);
  const StackFn right =
      chain.stackCps(chain, x, [&chain, c, k](StackFn v) { return chain.toCps(chain, c, applyC(k, v)); });
  return showingCode(code, agree(typing(in).result, chain.toCps(chain, code, k), right, in));
}

Verdict abstractMachineCorrect(const Chain& chain, const Case& in, Observer& /*observer*/) {
  const Expr x(in[var::x]);
  const Typing types = typing(in);
  const K k = framesOf(in[var::frames], types.held);
  return agree(types.result, chain.execCps(chain, x, k), chain.resume(chain, k, chain.stackEval(chain, x)),
               in);
}

Verdict termStackEvalCorrect(const Chain& chain, const Case& in, Observer& /*observer*/) {
  const Expr x(in[var::x]);
  const Typing types = typing(in);
  const DirectEnv env = environment(types.variables, in, pickDirect);
  const StackEnv mapped = environment(
      types.variables, in, [&](Type t, Int pick) { return chain.alpha(chain, t, pickDirect(t, pick)); });
  const StackFn left = chain.alpha(chain, types.result, chain.evalTerm(chain, x, env));
  return agree(types.result, left, chain.stackEvalTerm(chain, x, mapped), in);
}

Verdict optimisedCorrect(const Chain& chain, const Case& in, Observer& /*observer*/) {
  const Typing types = typing(in);
  const Cdb t = chain.annotate(chain, Expr(in[var::x]));
  const StackEnv env = environment(types.variables, in, pickStackFn);
  return agree(types.result, chain.stackEvalTerm(chain, chain.forget(chain, t), env),
               chain.stackEvalOpt(chain, t, chain.restrict(chain, uses(t), env)), in);
}

Verdict firstProjection(const Chain& chain, const Case& in, Observer& /*observer*/) {
  return projectionLemma(chain, in, false);
}

Verdict secondProjection(const Chain& chain, const Case& in, Observer& /*observer*/) {
  return projectionLemma(chain, in, true);
}

Verdict forgetAnnotation(const Chain& chain, const Case& in, Observer& /*observer*/) {
  const Expr back = chain.forget(chain, chain.annotate(chain, Expr(in[var::x])));
  if (back == in[var::x]) return Verdict::holds();
  return Verdict::fails({{"left", abbreviate(back, 240)}, {"right", abbreviate(in[var::x], 240)}});
}

Verdict holdsOnlyOccurring(const Chain& chain, const Case& in, Observer& /*observer*/) {
  Occurrences occurrences;
  Chain watched = chain;
  watched.stackEvalOpt = {[&](const Chain& self, Cdb t, StackEnv env) {
    const std::size_t held = env.items().size();
    if (const std::size_t occurring = occurrences.in(t).size(); held != occurring) {
      throw Refuted{{{"subterm", abbreviate(chain.forget(chain, t), 240)},
                     {"left", "an environment of " + counted(held, "value")},
                     {"right", counted(occurring, "free variable")}}};
    }
    return chain.stackEvalOpt(self, t, env);
  }};
  const Typing types = typing(in);
  const Cdb t = chain.annotate(chain, Expr(in[var::x]));
  const StackEnv env = chain.restrict(chain, uses(t), environment(types.variables, in, pickStackFn));
  watched.stackEvalOpt(watched, t, env)(stackFor(types.result, in));
  return Verdict::holds();
}

}  // namespace propcheck::typed
