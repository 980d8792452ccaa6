#include "src/evaluator/account.hpp"

#include "src/evaluator/integers.hpp"
#include "src/evaluator/show.hpp"
#include "src/machine/trace.hpp"
#include "src/support/text.hpp"

namespace propcheck::evaluator {
namespace {

using core::Function;
using Cause = Undefined::Cause;

constexpr std::size_t argumentWidth = 120;

/// `get 1 {}`, or `[] !! 0`.
std::string showCall(std::string_view name, const std::vector<std::string>& arguments) {
  if (name.starts_with('(')) name = name.substr(1, name.size() - 2);
  const bool isOperator =
      !name.empty() && std::ispunct(static_cast<unsigned char>(name[0])) != 0 && name[0] != '_';
  if (isOperator && arguments.size() == 2) return fmt::format("{} {} {}", arguments[0], name, arguments[1]);
  return std::string(
      trim(fmt::format("{} {}", name.empty() ? "a lambda on" : printable(name), join(arguments, " "))));
}

std::string showCall(const Call& call) {
  const Function& function = *call.function;
  std::vector<std::string> arguments;
  for (std::size_t i = function.captures; i < function.parameters.size(); ++i)
    arguments.push_back(showValue(call.frame.values[i], *function.parameters[i], argumentWidth, asArgument));
  return showCall(function.name, arguments);
}

const Call* callWith(Frame frame, const std::vector<Call>& calls) {
  const auto found = std::find_if(calls.rbegin(), calls.rend(),
                                  [&](const Call& each) { return each.frame.values == frame.values; });
  return found == calls.rend() ? nullptr : &*found;
}

std::string whatFailed(const Undefined& why) {
  const core::Expr& at = *why.at;
  if (why.cause == Cause::mismatch)
    return "the pattern does not match " + showValue(why.arguments[0], *at.type, argumentWidth);
  if (at.kind == core::Expr::Kind::primitive && at.primitive == core::Primitive::error)
    return "error " + haskellString(at.text.empty() ? "..." : at.text.substr(0, argumentWidth));
  std::vector<std::string> arguments;
  for (const core::Expr& each : at.arguments)
    arguments.push_back(showValue(why.arguments[arguments.size()], *each.type, argumentWidth, asArgument));
  if (why.cause == Cause::noEquation)
    return arguments.empty() ? "no guard holds" : "the case has no alternative for " + arguments[0];
  const std::string call =
      showCall(core::primitiveNames.at(static_cast<std::size_t>(at.primitive)), arguments);
  if (at.primitive == core::Primitive::get) return call + " reads an empty register";
  if (at.primitive == core::Primitive::convert) return call + " is out of range";
  return call + (arguments[1] == "0" ? " divides by zero" : " overflows");
}

std::string limitMet(const Run& run) {
  switch (run.undefined.cause) {
    case Cause::steps: return "it has not ended at the limit of " + counted(run.fuel, "step");
    case Cause::depth: return "it has not ended at the limit of " + counted(mostDepth, "nested call");
    case Cause::memory: return fmt::format("it has not ended at the limit of {} MiB", mostChunks / 16);
    default: return "it makes an Integer beyond the limit of " + counted(largestInteger * 64, "bit");
  }
}

std::size_t alternativesIn(const Function& function) {
  std::size_t count = function.equations.size();
  core::forEachExpr(function, [&](const core::Expr& expr) { count += expr.equations.size(); });
  return count;
}

/// The machine has an equation for each instruction, so of the file's functions it has the most. The
/// compiler may have more, but it takes the program and is not the outermost on the left.
const Function* machineOf(const core::Statement& statement, const core::Type* program) {
  std::vector<const Function*> candidates = core::functionsReached(statement.left);
  std::erase_if(candidates, [](const Function* each) { return each->origin != Function::Origin::file; });
  const auto best = std::ranges::max_element(candidates, {}, [&](const Function* each) {
    const auto holdsDeclared = [](const core::Type* type) { return core::holdsDeclared(*type); };
    const auto holdsProgram = [&](const core::Type* type) {
      return std::ranges::count(core::typesWithin(*type), program) > 0;
    };
    const bool compiles = std::ranges::any_of(each->parameters, holdsProgram) && each != candidates[0];
    return std::tuple(!compiles, std::ranges::any_of(each->parameters, holdsDeclared), alternativesIn(*each));
  });
  return best == candidates.end() ? nullptr : *best;
}

/// Its parameter with the most constructors, or with items that have.
std::size_t codeParameterOf(const Function& machine) {
  const auto found = std::ranges::max_element(machine.parameters, {}, [](const core::Type* type) {
    const core::Type& item = type->isList() ? *type->arguments[0] : *type;
    return item.isDeclared ? item.constructors.size() : 0;
  });
  return static_cast<std::size_t>(found - machine.parameters.begin());
}

Row rowOf(const Call& call, const core::Type& code) {
  constexpr std::size_t cellWidth = 60;
  Row row{printable(call.function->name)};
  for (const core::Type* type : call.function->parameters) {
    const Value value = call.frame.values[row.size() - 1];
    row.push_back(type == &code && core::holdsDeclared(code)
                      ? showInstruction(value, code, cellWidth)
                      : showValue(value, *type, cellWidth, asArgument));
  }
  return row;
}

}  // namespace

std::string whyUndefined(const Run& run) {
  const Undefined& why = run.undefined;
  if (why.isLimit()) return limitMet(run);
  const Call* within = callWith(why.frame, *run.calls);
  core::Place place = why.at->at;
  std::string what;
  if (within != nullptr && within->function->origin == Function::Origin::prelude) {
    // The reader knows only the call that the file made.
    const Call* outermost = within;
    for (; within != nullptr && within->function->origin == Function::Origin::prelude;
         within = callWith(within->caller, *run.calls))
      outermost = within;
    place = outermost->site->at;
    what = outermost->function->name == "undefined" ? "undefined is evaluated"
                                                    : showCall(*outermost) + " has no value";
  } else if (why.cause == Cause::noEquation && why.at->kind != core::Expr::Kind::match && within != nullptr) {
    const std::string caller = callWith(within->caller, *run.calls) == nullptr
                                   ? ""
                                   : fmt::format(", and called on line {}", place.line);
    return fmt::format("no equation applies to {}\nwhich is defined on line {}{}", showCall(*within),
                       within->function->equations[0].at.line, caller);
  } else {
    what = whatFailed(why);
  }
  while (within != nullptr && within->function->name.empty()) within = callWith(within->caller, *run.calls);
  if (within == nullptr) return what + ", in the statement";
  return fmt::format("{}\non line {}, in {}", what, place.line, showCall(*within));
}

Steps stepsOf(const Run& run, const core::Statement& statement) {
  constexpr std::size_t firstSteps = 20;
  constexpr std::size_t lastSteps = 10;
  const core::Type* const program = statement.variables.empty() ? nullptr : statement.variables[0].type;
  const Function* const machine = machineOf(statement, program);
  if (machine == nullptr || machine->parameters.empty()) return {};
  // Such as `fail`, which the machine calls and which calls the machine.
  std::set<const Function*> ofMachine{machine};
  for (const Function* each : core::functionsReached(*machine)) {
    if (each->origin == Function::Origin::file &&
        std::ranges::count(core::functionsReached(*each), machine) > 0)
      ofMachine.insert(each);
  }
  std::vector<const Call*> steps;
  for (const Call& call : *run.calls) {
    if (ofMachine.contains(call.function)) steps.push_back(&call);
  }
  if (steps.empty()) return {};
  const std::size_t at = codeParameterOf(*machine);
  const core::Type& code = *machine->parameters[at];
  std::vector<Row> rows;
  for (std::size_t i = 0; i < steps.size(); ++i) {
    if (i < firstSteps || i + lastSteps >= steps.size()) rows.push_back(rowOf(*steps[i], code));
  }
  std::vector<std::string> lines = split(trim(formatTable(rows)), '\n');
  if (rows.size() < steps.size())
    lines.insert(lines.begin() + firstSteps, "... " + counted(steps.size() - rows.size(), "more step"));
  const bool isRecursive = std::ranges::count(core::functionsReached(*machine), machine) > 0;
  const bool hasCode =
      steps[0]->function == machine && isRecursive && &code != program && core::holdsDeclared(code);
  return {hasCode ? showValue(steps[0]->frame.values[at], code, 600) : "", join(lines, "\n")};
}

}  // namespace propcheck::evaluator
