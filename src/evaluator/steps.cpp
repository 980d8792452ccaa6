#include "src/evaluator/steps.hpp"

#include "src/evaluator/show.hpp"
#include "src/machine/trace.hpp"
#include "src/support/text.hpp"

namespace propcheck::evaluator {
namespace {

using core::Function;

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

/// A column of the table: a parameter of the machine, or a part of one that is a tuple.
struct Column {
  const core::Type* type;
  std::string name;
};

/// Each is named after a variable that one of the equations has there, or else after its type.
std::vector<Column> columnsOf(const Function& machine, std::size_t code) {
  std::vector<Column> columns;
  const auto add = [&](const core::Type* type, const auto& patternIn) {
    std::string name = type->name;
    for (const core::Equation& equation : machine.equations) {
      const core::Pattern* const pattern = patternIn(equation);
      if (pattern == nullptr || !pattern->binds || pattern->variable.name.starts_with('<')) continue;
      name = pattern->variable.name;
      break;
    }
    columns.push_back({type, excerpt(name, 40)});
  };
  for (std::size_t i = 0; i < machine.parameters.size(); ++i) {
    const core::Type& type = *machine.parameters[i];
    if (i == code) continue;
    if (!type.isTuple())
      add(&type,
          [&](const core::Equation& each) { return i < each.patterns.size() ? &each.patterns[i] : nullptr; });
    for (std::size_t j = 0; type.isTuple() && j < type.arguments.size(); ++j) {
      add(type.arguments[j], [&](const core::Equation& each) {
        return i < each.patterns.size() && j < each.patterns[i].fields.size() ? &each.patterns[i].fields[j]
                                                                              : nullptr;
      });
    }
  }
  return columns;
}

/// Each part of an argument goes to the first free column of its type, and the others follow the function's
/// name. So a call of `fail` fits in too. The argument `skipped` is never put in a column.
Row cellsOf(const Call& call, std::span<const Column> columns, const core::Type* code, std::size_t skipped) {
  constexpr std::size_t cellWidth = 120;
  Row row(1 + columns.size());
  row[0] = printable(call.function->name);
  const auto place = [&](Value value, const core::Type& type, bool mayHaveColumn) {
    std::size_t at = 0;
    while (at < columns.size() && (columns[at].type != &type || !row[1 + at].empty())) ++at;
    if (at < columns.size() && mayHaveColumn) {
      row[1 + at] = showValue(value, type, cellWidth, 0, code);
    } else {
      row[0] += " " + showValue(value, type, cellWidth, asArgument, code);
    }
  };
  for (std::size_t i = 0; i < call.function->parameters.size(); ++i) {
    const core::Type& type = *call.function->parameters[i];
    const Value value = known(call.frame.values[i]);
    const bool hasParts = type.isTuple() && !value.head->fields.empty() && i != skipped;
    if (!hasParts) place(value, type, i != skipped);
    for (std::size_t j = 0; hasParts && j < type.arguments.size(); ++j)
      place(value.fields[j], *type.arguments[j], true);
  }
  return row;
}

StepTable tableOf(std::span<const Call* const> steps, const Function& machine, const core::Type* code) {
  const std::size_t at = codeParameterOf(machine);
  const std::vector<Column> columns = columnsOf(machine, at);
  StepTable table{.headings = {""}, .showsBefore = true};
  for (const Column& column : columns) table.headings.push_back(column.name);
  for (std::size_t i = 0; i < steps.size(); ++i) {
    if (i >= StepTable::firstOnPage && i + StepTable::lastOnPage < steps.size()) continue;
    const std::size_t skipped = steps[i]->function == &machine ? at : std::string::npos;
    table.steps.push_back({i, cellsOf(*steps[i], columns, code, skipped)});
  }
  return table;
}

}  // namespace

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
  const core::Type* const abbreviated = core::holdsDeclared(code) && !code.isTuple() ? &code : nullptr;
  std::vector<Row> rows;
  for (std::size_t i = 0; i < steps.size(); ++i) {
    if (i < firstSteps || i + lastSteps >= steps.size())
      rows.push_back(rowOf(*steps[i], abbreviated, keepsCode));
  }
  std::vector<std::string> lines = split(trim(formatTable(rows)), '\n');
  if (rows.size() < steps.size())
    lines.insert(lines.begin() + static_cast<std::ptrdiff_t>(firstSteps),
                 "... " + counted(steps.size() - rows.size(), "more step"));
  const bool isRecursive = std::ranges::count(core::functionsReached(*machine), machine) > 0;
  const bool hasCode =
      steps[0]->function == machine && isRecursive && &code != program && core::holdsDeclared(code);
  return {hasCode ? showValue(steps[0]->frame.values[at], code, 600) : "", join(lines, "\n"),
          tableOf(steps, *machine, abbreviated)};
}

}  // namespace propcheck::evaluator
