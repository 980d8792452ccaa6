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

/// The call that made the frame, among those up to `latest`. Null for the statement's own frame.
const Call* callWith(Frame frame, const std::vector<Call>& calls, const Call* latest) {
  for (const Call* each = latest; each != nullptr; each = each == calls.data() ? nullptr : each - 1) {
    if (each->frame.values == frame.values) return each;
  }
  return nullptr;
}

std::string whatFailed(const Undefined& why) {
  const core::Expr& at = *why.at;
  if (why.cause == Cause::mismatch)
    return "the pattern does not match " + showValue(why.arguments[0], *at.type, argumentWidth);
  if (at.kind == core::Expr::Kind::primitive && at.primitive == core::Primitive::error)
    return "error " + haskellString(at.text.empty() ? "..." : at.text.substr(0, argumentWidth));
  std::vector<std::string> arguments;
  arguments.reserve(at.arguments.size());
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
    case Cause::steps: return "has not ended at the limit of " + counted(run.fuel, "step");
    case Cause::depth: return "has not ended at the limit of " + counted(run.mostDepth, "nested call");
    case Cause::memory: return fmt::format("has not ended at the limit of {} MiB", mostChunks / 16);
    default: return "makes an Integer beyond the limit of " + counted(largestInteger * 64, "bit");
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

/// The parts of a configuration get a column each.
Row rowOf(const Call& call, const core::Type* code, bool keepsCode) {
  constexpr std::size_t cellWidth = 40;
  Row row{printable(call.function->name)};
  for (const Value* argument = call.frame.values; const core::Type* type : call.function->parameters) {
    const Value value = known(*argument++);
    if (value.head->fields.empty() || !type->isTuple()) {
      row.push_back(type == code && keepsCode ? ".." : showValue(value, *type, cellWidth, asArgument, code));
      continue;
    }
    for (std::size_t i = 0; i < type->arguments.size(); ++i) {
      row.push_back((i == 0 ? "(" : "") +
                    showValue(value.fields[i], *type->arguments[i], cellWidth, 0, code) +
                    (i + 1 < type->arguments.size() ? "," : ")"));
    }
  }
  return row;
}

}  // namespace

std::string whyUndefined(const Run& run) {
  const Undefined& why = run.undefined;
  const std::vector<Call>& calls = *run.calls;
  const auto callerOf = [&](const Call* call) { return callWith(call->caller, calls, call); };
  const auto isOfPrelude = [](const Call* call) {
    return call != nullptr && call->function->origin == Function::Origin::prelude;
  };
  const Call* within = callWith(why.frame, calls, calls.empty() ? nullptr : &calls.back());
  core::Place place = why.at->at;
  std::string what;
  if (isOfPrelude(within)) {
    // The reader knows only the call that the file made.
    while (isOfPrelude(callerOf(within))) within = callerOf(within);
    place = within->site->at;
    what = why.isLimit()                           ? showCall(*within) + " " + limitMet(run)
           : within->function->name == "undefined" ? "undefined is evaluated"
                                                   : showCall(*within) + " has no value";
    within = callerOf(within);
  } else if (why.cause == Cause::noEquation && why.at->kind != core::Expr::Kind::match && within != nullptr) {
    return fmt::format("no equation applies to {}\nwhich is defined on line {}{}", showCall(*within),
                       within->function->equations[0].at.line,
                       callerOf(within) == nullptr ? "" : fmt::format(", and called on line {}", place.line));
  } else {
    what = why.isLimit() ? "it " + limitMet(run) : whatFailed(why);
  }
  while (within != nullptr && within->function->name.empty()) within = callerOf(within);
  if (within == nullptr) return what + ", in the statement";
  return fmt::format("{}\non line {}, in {}", what, place.line, showCall(*within));
}

Steps stepsOf(const Run& run, const core::Statement& statement) {
  const std::size_t firstSteps = run.undefined.isLimit() ? 8 : 20;
  const std::size_t lastSteps = firstSteps / 2;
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
  // A machine with a program counter has the same code at every step.
  const bool keepsCode =
      code.isList() && steps.size() > 1 && std::ranges::all_of(steps, [&](const Call* step) {
        return step->function == machine &&
               known(step->frame.values[at]).fields == known(steps[0]->frame.values[at]).fields;
      });
  std::vector<Row> rows;
  for (std::size_t i = 0; i < steps.size(); ++i) {
    if (i < firstSteps || i + lastSteps >= steps.size())
      rows.push_back(
          rowOf(*steps[i], core::holdsDeclared(code) && !code.isTuple() ? &code : nullptr, keepsCode));
  }
  std::vector<std::string> lines = split(trim(formatTable(rows)), '\n');
  if (rows.size() < steps.size())
    lines.insert(lines.begin() + static_cast<std::ptrdiff_t>(firstSteps),
                 "... " + counted(steps.size() - rows.size(), "more step"));
  const bool isRecursive = std::ranges::count(core::functionsReached(*machine), machine) > 0;
  const bool hasCode =
      steps[0]->function == machine && isRecursive && &code != program && core::holdsDeclared(code);
  return {hasCode ? showValue(steps[0]->frame.values[at], code, 600) : "", join(lines, "\n")};
}

}  // namespace propcheck::evaluator
