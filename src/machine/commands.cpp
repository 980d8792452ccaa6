#include "src/machine/commands.hpp"

#include <propcheck/pairs.hpp>

#include "src/machine/trace.hpp"
#include "src/term/edit.hpp"

namespace propcheck {
namespace {

// The tables in the paper start from these unknowns.
constexpr Op<Term()> AnyAccumulator{"a"};
constexpr Op<Term()> AnyHandler{"(h,r)"};
constexpr Op<Term()> AnyEnvironment{"e"};

Env environment(const StageOptions& options) {
  Env e = Nil();
  for (std::size_t i = options.variables.size(); i-- > 0;) e = Cons(Num(options.variables[i]), e);
  return e;
}

Conf initial(const Pair& pair, const StageOptions& options) {
  Conf s;
  if (pair.shape.stack) s.stack = Nil();
  if (!pair.shape.stack) s.a = conv(pair, Num(0));
  if (pair.shape.handler) s.h = exceptions::Outermost();
  if (pair.shape.closures) s.e = conv(pair, environment(options));
  if (pair.shape.state) s.q = Num(0);
  if (pair.shape.registerVariables) storeVariables(environment(options), s.m);
  return s;
}

std::string evalText(const Pair& pair, Expr x, const StageOptions& options) {
  const Value v = Semantics(pair, options.fuel, Num(0))(x, environment(options));
  switch (v.op()) {
    case Clo: return "closure";
    case Thrown: return "uncaught";
    case WrongKind: return "stuck: wrong kind of value";
    case Unbound: return "stuck: unbound variable";
    case OutOfFuel: return "out of fuel";
    default: return show(v);
  }
}

std::string runText(const Pair& pair, Code c, const StageOptions& options) {
  const Run run = exec(pair, c, initial(pair, options), options.fuel);
  if (run.ending != Ending::halted) return describeEnding(run);
  const Term v = pair.shape.stack ? lookup(run.s.stack, Index{0}) : run.s.a;
  if (!v) return "stuck: empty stack";
  return v.operands() == 0 ? "closure" : std::to_string(v.value());
}

Code compileOpen(const Pair& pair, Expr x, const StageOptions& options) {
  const auto variables =
      pair.shape.registerVariables ? std::max(scopeNeeded(x), static_cast<Int>(options.variables.size())) : 0;
  return Compiler(pair)(x, nthRegister(variables), pair.end());
}

std::string traceText(const Pair& pair, Code c, const StageOptions& options) {
  constexpr TraceLimits limits{
      .firstSteps = 1000, .lastSteps = 10, .registers = 32, .cellWidth = 100, .lineWidth = 4000};
  Conf s = initial(pair, options);
  // Only code that overwrites the accumulator at once can start from an unknown one.
  Code opening = c;
  while (opening.is(exceptions::MARK)) opening = opening[1];
  const bool overwrites = opening.is(arith::LOAD) || opening.is(exceptions::THROW) ||
                          opening.is(lambda::ABS) || opening.is(lambda::LOOKUP);
  if (s.a && overwrites) s.a = AnyAccumulator();
  if (s.h) s.h = AnyHandler();
  if (s.e && s.e.is(Nil)) s.e = AnyEnvironment();
  return traceTable(pair, c, s, options.fuel, limits);
}

}  // namespace

std::string evalToText(const Pair& pair, Expr x) { return evalText(pair, x, {}); }
std::string runToText(const Pair& pair, Code c) { return runText(pair, c, {}); }

Stages stagesOf(const Pair& pair) {
  const auto shared = std::make_shared<const Pair>(pair);
  const auto bind = [shared](auto stage) {
    return [shared, stage](auto term, const StageOptions& options) {
      const ModelScope model(shared->models.at(0));
      return stage(*shared, term, options);
    };
  };
  Stages stages;
  stages.name = pair.name;
  stages.grammar = pair.grammar;
  stages.takesVariables = pair.shape.closures || pair.shape.registerVariables;
  stages.eval = bind(evalText);
  stages.compile = bind(compileOpen);
  stages.run = bind([](const Pair& p, Expr x, const StageOptions& options) {
    return runText(p, compileOpen(p, x, options), options);
  });
  stages.runCode = bind(runText);
  stages.trace = bind(traceText);
  return stages;
}

}  // namespace propcheck
