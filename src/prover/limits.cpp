// Which types and statements the prover can reason about.
#include "src/prover/lowering.hpp"

namespace propcheck::prover {
namespace {

/// Whether one of its values may have another within it, other than directly in a field if `directly` is
/// false.
bool holdsItself(const Type& type, bool directly) {
  std::vector<const Type*> parts =
      type.kind == Type::Kind::memory ? type.arguments : std::vector<const Type*>();
  for (const Constructor& each : type.constructors)
    parts.insert(parts.end(), each.fields.begin(), each.fields.end());
  return std::ranges::any_of(parts, [&](const Type* part) {
    return part == &type ? directly : contains(core::typesWithin(*part), &type);
  });
}

std::string obstacleIn(const Type& type) {
  for (const Type* each : core::typesWithin(type)) {
    if (each->kind == Type::Kind::memory && holdsMemory(*each->arguments[0]))
      return "registers that hold memories, as " + each->arguments[0]->name + " does";
  }
  return "";
}

/// A closure holds all of its function's arguments but the last.
bool mayCloseOverMemory(const core::Function& function) {
  return std::any_of(function.parameters.begin(), function.parameters.end() - 1,
                     [](const Type* each) { return holdsMemory(*each); });
}

bool hasFunctionsInRegisters(const Type* type) {
  return std::ranges::any_of(core::typesWithin(*type), [](const Type* each) {
    return each->kind == Type::Kind::memory && core::holds(*each, Type::Kind::function);
  });
}

std::string unordered(const Type& type) {
  return canBeOrdered(type) ? ""
                            : "⊑ on " + type.name + ", where a memory lies in a nested or mutual recursion";
}

}  // namespace

bool isRecursive(const Type& type) { return holdsItself(type, true); }

bool isProduct(const Type& type) {
  return type.constructors.size() == 1 && (type.isTuple() || !isRecursive(type));
}

bool holdsMemory(const Type& type) { return !type.isScalar() && core::holds(type, Type::Kind::memory); }

bool canBeOrdered(const Type& type) {
  return std::ranges::none_of(core::typesWithin(type), [](const Type* each) {
    return holdsMemory(*each) && holdsItself(*each, false);
  });
}

std::string obstacleIn(const core::Statement& statement) {
  std::string found;
  const auto note = [&](std::string obstacle) {
    if (found.empty()) found = std::move(obstacle);
  };
  std::set<const Type*> seen;
  const auto noteType = [&](const Type* type) {
    if (seen.insert(type).second) note(obstacleIn(*type));
  };
  bool closesOverMemory = false;
  const core::VisitExpr visit = [&](const core::Expr& expr) {
    noteType(expr.type);
    closesOverMemory |= expr.kind == core::Expr::Kind::closure && mayCloseOverMemory(*expr.function);
    if (expr.kind == core::Expr::Kind::primitive && expr.primitive == Primitive::below)
      note("⊑ other than as a whole premise");
  };
  std::vector<const core::Expr*> parts{&statement.left, &statement.right};
  for (const core::Guard& premise : statement.premises) {
    const core::Expr& value = premise.value;
    if (!Lowering::isOrder(premise)) {
      parts.push_back(&value);
      continue;
    }
    note(unordered(*value.arguments[0].type));
    for (const core::Expr& side : value.arguments) parts.push_back(&side);
  }
  for (const core::Expr* part : parts) {
    core::forEachExpr(*part, visit);
    for (const core::Function* function : core::functionsReached(*part)) core::forEachExpr(*function, visit);
  }
  if (closesOverMemory && std::ranges::any_of(seen, hasFunctionsInRegisters))
    note("registers that hold functions, where a function may hold a memory");
  if (statement.relation == core::Relation::above) note(unordered(*statement.left.type));
  for (const core::Variable& each : statement.variables) {
    if (core::holds(*each.type, Type::Kind::function))
      note("a variable that holds functions, as " + each.name + " does");
  }
  return found;
}

}  // namespace propcheck::prover
