#include "src/core/read.hpp"

#include "src/core/memory_model.hpp"
#include "src/core/specialiser.hpp"
#include "src/haskell/statements.hpp"
#include "src/support/text.hpp"

namespace propcheck::core {
namespace {

const haskell::Equations& thePrelude() {
  static const haskell::Module module(
#include "prelude.inc"
      , "Prelude");
  static const haskell::Equations equations(module, module);
  return equations;
}

struct File {
  File(std::string_view bytes, const std::string& name)
      : module(bytes, name), equations(module, thePrelude().module()) {}

  haskell::Module module;
  haskell::Equations equations;
};

/// How much a variable looks like the program: it is given to a function that makes something else of it,
/// and deep within the left side, as `x` is in `exec (comp x c) s`.
using Likeness = std::pair<bool, std::size_t>;

void rate(const Expr& expr, std::size_t calls, std::map<Slot, Likeness>& rated) {
  const bool isCall = expr.function != nullptr && expr.function->origin == Function::Origin::file;
  for (const Expr& argument : expr.arguments) {
    if (argument.kind == Expr::Kind::variable && isCall)
      rated[argument.slot] = std::max(rated[argument.slot], {argument.type != expr.type, calls + 1});
    rate(argument, calls + (isCall ? 1 : 0), rated);
  }
  for (const Equation& equation : expr.equations) {
    for (const Guard& guard : equation.guards) rate(guard.value, calls, rated);
    rate(equation.body, calls, rated);
  }
}

void putProgramFirst(Statement& statement) {
  std::map<Slot, Likeness> onLeft;
  std::map<Slot, Likeness> elsewhere;
  rate(statement.left, 0, onLeft);
  rate(statement.right, 0, elsewhere);
  for (const Guard& premise : statement.premises) rate(premise.value, 0, elsewhere);
  const auto program = std::ranges::max_element(statement.variables, {}, [&](const Variable& each) {
    return std::tuple(holdsDeclared(*each.type), !holds(*each.type, Type::Kind::memory), onLeft[each.slot],
                      elsewhere[each.slot].first, each.type->isDeclared);
  });
  if (program != statement.variables.end()) std::rotate(statement.variables.begin(), program, program + 1);
}

/// `progress` says how far it came before an error.
std::shared_ptr<Program> translate(const std::shared_ptr<const File>& file, const Reading& reading,
                                   const std::vector<haskell::Statement>& statements, std::size_t& progress) {
  auto program = std::make_shared<Program>();
  program->source = file;
  const Names names(file->equations, thePrelude(), reading);
  Unifier unifier;
  Declarations declarations(names, unifier);
  Inference inference(names, unifier, declarations);
  try {
    // A later statement may be the one that says what registers hold.
    std::vector<TypedStatement> typed;
    typed.reserve(statements.size());
    for (const haskell::Statement& each : statements) typed.push_back(inference.statement(each));
    Monotypes types(unifier, declarations, *program);
    Specialiser specialiser(inference, types, *program);
    for (const TypedStatement& each : typed)
      putProgramFirst(program->statements.emplace_back(specialiser.statement(each)));
  } catch (const Error&) {
    progress = inference.progress();
    throw;
  }
  return program;
}

void addLaws(Program& program, const std::shared_ptr<const File>& file, const Reading& reading) {
  const haskell::Binding* const first = file->equations.find(reading.replaced.front());
  const haskell::Statement laws =
      haskell::readStatement(lawsFor(file->equations, reading), first->at, file->equations);
  std::size_t progress = 0;
  const std::shared_ptr<Program> own =
      translate(file, withOwnMemory(file->equations, reading), {laws}, progress);
  own->statements[0].text = replaced(own->statements[0].text, "Prelude.", "");

  program.replaced = reading.replaced;
  program.laws = own;
}

}  // namespace

std::shared_ptr<const Program> readProgram(std::string_view bytes, const std::string& name,
                                           const std::vector<std::string>& given) {
  const auto file = std::make_shared<const File>(bytes, name);
  const std::vector<haskell::Statement> statements = haskell::statementsOf(file->equations, given);
  std::vector<std::string> texts;
  texts.reserve(statements.size());
  for (const haskell::Statement& each : statements) texts.push_back(each.text);

  // If no reading fits, the error is that of the one which came furthest.
  std::exception_ptr error;
  std::size_t furthest = 0;
  for (const Reading& reading : readingsOf(file->equations, texts)) {
    std::size_t progress = std::numeric_limits<std::size_t>::max();
    try {
      const std::shared_ptr<Program> program = translate(file, reading, statements, progress);
      program->file = name;
      program->text = std::make_shared<const std::string>(decode(bytes));
      if (!reading.replaced.empty()) addLaws(*program, file, reading);
      return program;
    } catch (const Error&) {
      if (!error || progress > furthest)
        std::tie(error, furthest) = std::pair(std::current_exception(), progress);
    }
  }
  std::rethrow_exception(error);
}

}  // namespace propcheck::core
