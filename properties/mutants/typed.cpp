// Faults in the stages of typed and stlc.
#include "properties/mutants/mutants.hpp"

namespace propcheck {
namespace typed {
namespace {

class StagePlanter {
 public:
  StagePlanter(Mutants& all, std::string subject, std::vector<Check> (*checks)(const Chain&))
      : all_(all), subject_(std::move(subject)), checks_(checks) {}

  /// `equation(reference, chain, arguments...)` replaces one stage; `reference(arguments...)` is
  /// that stage's own layer, which recurs through the faulty chain.
  template <class Result, class... Arguments, class Equation>
  void plant(const char* name, const char* description, Stage<Result(Arguments...)> Chain::* stage,
             Equation equation) {
    all_.push_back({subject_ + "/" + name, description, [=, checks = checks_] {
                      Chain chain = referenceChain();
                      (chain.*stage).equations = [equation, own = (chain.*stage).equations](
                                                     const Chain& self, Arguments... arguments) -> Result {
                        return equation([&](Arguments... others) { return own(self, others...); }, self,
                                        arguments...);
                      };
                      return checks(chain);
                    }});
  }

 private:
  Mutants& all_;
  std::string subject_;
  std::vector<Check> (*checks_)(const Chain&);
};

void conversions(StagePlanter p) {
  p.plant("alpha-drops-stack", "α at a base type forgets the rest of the stack", &Chain::alpha,
          [](auto reference, auto&, Type t, Direct v) -> StackFn {
            if (t.is(Arrow)) return reference(t, v);
            return [v](Stack) { return withResult(v.n, Stack()); };
          });
  p.plant("gamma-in-32-bits", "γ at nat keeps 32 bits", &Chain::gamma,
          [](auto reference, auto&, Type t, StackFn f) {
            return t.is(Nat) ? Direct{static_cast<std::int32_t>(reference(t, f).n)} : reference(t, f);
          });
  p.plant("cond-swaps-branches", "the stack evaluator's cond takes its branches in the wrong order",
          &Chain::stackEval, [](auto reference, const Chain& chain, Expr e) -> StackFn {
            if (!e.is(If)) return reference(e);
            return [&chain](Stack xi) {
              const StackFn c = pop(xi);
              const StackFn t = pop(xi);
              const StackFn f = pop(xi);
              return cond(chain)(withArgument(c, withArgument(f, withArgument(t, xi))));
            };
          });
}

void continuations(StagePlanter p) {
  p.plant(
      "cps-drops-continuation", "Plus is returned, not passed to the continuation", &Chain::stackCps,
      [](auto reference, auto& chain, Expr e, Kont k) { return e.is(Plus) ? add(chain) : reference(e, k); });
  p.plant("argument-first", "an application's argument is compiled before its function", &Chain::compileAcc,
          [](auto reference, auto& chain, Expr e, Code c) {
            return e.is(App) ? chain.compileAcc(chain, e[1], chain.compileAcc(chain, e[0], typed::APP(c)))
                             : reference(e, c);
          });
  p.plant("known-condition-picks-then", "If b x y with a literal b is compiled as x, whatever b is",
          &Chain::compileAcc, [](auto reference, auto& chain, Expr e, Code c) {
            const bool known = e.is(App) && e[0].is(App) && e[0][0].is(App) && e[0][0][0].is(If) &&
                               e[0][0][1].children() == 0;
            return known ? chain.compileAcc(chain, e[0][1], c) : reference(e, c);
          });
  p.plant("halt-drops-stack", "HALT runs its result on the empty stack", &Chain::step,
          [](auto reference, auto&, Code c, Stack xi) {
            return reference(c, c.is(HALT) ? Stack(xi.head(), Stack()) : xi);
          });
  p.plant("to-cps-negates-booleans", "toCPS takes True for False", &Chain::toCps,
          [](auto reference, auto&, Code c, Kont k) {
            return reference(c.is(BOOL) ? BOOL(c.operand(0) == 0, c[0]) : c, k);
          });
  p.plant("machine-drops-frames", "after an application the machine forgets its continuation",
          &Chain::execCps,
          [](auto reference, auto&, Expr e, K k) { return reference(e, e.is(App) ? K() : k); });
}

void lambdas(StagePlanter p) {
  p.plant("lookup-stops-at-one", "the stack evaluator takes any outer variable for Var 1",
          &Chain::stackEvalTerm, [](auto reference, auto&, Expr t, StackEnv env) {
            return reference(t.is(Var) ? Var(std::min(t.index(), Index{1})) : t, env);
          });
  p.plant(
      "enter-drops-environment", "a function's body sees only its argument", &Chain::stackEvalTerm,
      [](auto reference, auto&, Expr t, StackEnv env) { return reference(t, t.is(Lam) ? StackEnv() : env); });
  p.plant("first-projection-is-prefix", "π1 takes no notice of the second subset", &Chain::project1,
          [](auto reference, auto&, Subset d1, Subset, StackEnv env) { return reference(d1, Stop(), env); });
  p.plant("second-projection-keeps-all", "π2 passes the whole environment on", &Chain::project2,
          [](auto, auto&, Subset, Subset, StackEnv env) { return env; });
  p.plant("forget-swaps-operands", "forget swaps the two sides of an application of a variable",
          &Chain::forget, [](auto reference, auto&, Cdb t) {
            const Expr x = reference(t);
            return x.is(App) && x[0].is(Var) && x[1].is(Var) ? App(x[1], x[0]) : x;
          });
  p.plant("constant-keeps-argument", "a closed body is given the argument that it does not use",
          &Chain::stackEvalOpt, [](auto reference, const Chain& chain, Cdb t, StackEnv env) -> StackFn {
            if (!t.is(LamC) || !t[1].is(ValC)) return reference(t, env);
            return [&chain, t](Stack xi) {
              const StackFn argument = pop(xi);
              return chain.stackEvalOpt(chain, t[1], StackEnv(argument, {}))(xi);
            };
          });
  p.plant("application-uses-function-only", "an application's subset leaves out its argument's variables",
          &Chain::annotate, [](auto reference, auto&, Expr t) {
            const Cdb annotated = reference(t);
            return t.is(App) ? AppC(uses(annotated[1]), annotated[1], annotated[2]) : annotated;
          });
}

}  // namespace
}  // namespace typed

void addTypedMutants(Mutants& all) {
  typed::conversions({all, "typed", typedChecks});
  typed::continuations({all, "typed", typedChecks});
  typed::lambdas({all, "stlc", stlcChecks});
}

}  // namespace propcheck
