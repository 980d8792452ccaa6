#include "src/pairs/typed/commands.hpp"

#include "src/machine/trace.hpp"
#include "src/pairs/typed/chain.hpp"
#include "src/pairs/typed/infer.hpp"
#include "src/support/text.hpp"
#include "src/term/print.hpp"

namespace propcheck::typed {
namespace {

const Chain& chain() {
  static const Chain reference = referenceChain();
  return reference;
}

/// A function is not looked into, so `compute` is called only at a base type.
std::string showValue(Type type, const StageOptions& options, const std::function<Int()>& compute) {
  if (type.is(Arrow)) return "closure";
  try {
    const FuelScope fuel(options.fuel);
    const Int n = compute();
    if (type.is(Nat)) return std::to_string(n);
    return n != 0 ? "True" : "False";
  } catch (const Exhausted&) {
    return "out of fuel";
  }
}

Code compileTyped(Expr x, const StageOptions& /*options*/) {
  const FuelScope fuel(x.nodes());
  return chain().compileAcc(chain(), x, HALT());
}

std::string runTyped(Code c, const StageOptions& options) {
  return showValue(typeOf(c, "Code"), options,
                   [c] { return resultOf(exec(chain(), c, Stack(), [](Code, Stack) {})); });
}

/// The stack holds functions, so each is shown by the expression that it came from.
std::string traceTyped(Code code, const StageOptions& options) {
  constexpr std::size_t mostRows = 1000;
  std::vector<Row> rows{{"", "Stack"}, {"", "[]"}};
  List<Expr> stack;
  Code c = code;
  for (; !c.is(HALT) && rows.size() < mostRows; c = c[0]) {
    switch (c.op()) {
      case PUSH: stack = {Val(c.value()), stack}; break;
      case BOOL: stack = {c.operand(0) != 0 ? True() : False(), stack}; break;
      case ADD: stack = {Plus(), stack}; break;
      case COND: stack = {If(), stack}; break;
      default:
        if (stack.empty() || stack.tail().empty()) throw Error("this code needs arguments on its stack");
        stack = {App(stack.tail().head(), stack.head()), stack.tail().tail()};
    }
    std::string cell;
    for (List<Expr> rest = stack; !rest.empty() && cell.size() < 100; rest = rest.tail()) {
      cell += abbreviate(rest.head(), 60) + " : ";
    }
    const std::string operand =
        c.operands() == 0 ? "" : " " + (c.is(BOOL) ? show(stack.head()) : std::to_string(c.value()));
    rows.push_back({std::string(c.constructor().name) + operand, cell + (cell.size() < 100 ? "[]" : "...")});
  }
  if (!c.is(HALT)) rows.push_back({"... " + counted(c.nodes() - 1, "more step")});
  rows.push_back({"HALT", runTyped(code, options)});
  return formatTable(rows);
}

Stages checkedStages(std::string name, Grammar grammar) {
  Stages stages;
  stages.name = std::move(name);
  stages.grammar = std::move(grammar);
  stages.validate = [](Term term, std::string_view sort) {
    if (term.nodes() > 1'000'000) throw Error("larger than the limit of 1,000,000 nodes");
    typeOf(term, sort);
  };
  return stages;
}

}  // namespace

Stages typedStages() {
  Stages stages = checkedStages("typed", typedGrammar());
  stages.eval = [](Expr x, const StageOptions& options) {
    return showValue(typeOf(x, "Expr"), options, [x] { return chain().eval(chain(), x).n; });
  };
  stages.compile = compileTyped;
  stages.run = [](Expr x, const StageOptions& options) {
    return runTyped(compileTyped(x, options), options);
  };
  stages.runCode = runTyped;
  stages.trace = traceTyped;
  return stages;
}

Stages stlcStages() {
  Stages stages = checkedStages("stlc", stlcGrammar());
  stages.eval = [](Expr x, const StageOptions& options) {
    return showValue(typeOf(x, "Expr"), options, [x] { return chain().evalTerm(chain(), x, {}).n; });
  };
  stages.run = [](Expr x, const StageOptions& options) {
    return showValue(typeOf(x, "Expr"), options, [x] {
      return resultOf(chain().stackEvalOpt(chain(), chain().annotate(chain(), x), {})(Stack()));
    });
  };
  return stages;
}

}  // namespace propcheck::typed
