#include "src/core/core.hpp"

namespace propcheck::core {
namespace {

void visitEquations(const std::vector<Equation>& equations, const VisitExpr& visit) {
  for (const Equation& equation : equations) {
    for (const Guard& guard : equation.guards) forEachExpr(guard.value, visit);
    forEachExpr(equation.body, visit);
  }
}

template <class Start>
std::vector<const Function*> reachedFrom(const Start& start) {
  std::vector<const Function*> found;
  std::set<const Function*> known;
  const VisitExpr note = [&](const Expr& expr) {
    if (expr.function != nullptr && known.insert(expr.function).second) found.push_back(expr.function);
  };
  forEachExpr(start, note);
  for (std::size_t done = 0; done < found.size();) forEachExpr(*found[done++], note);
  return found;
}

}  // namespace

std::vector<const Type*> typesWithin(const Type& type) {
  std::vector<const Type*> found{&type};
  std::set<const Type*> known{&type};
  const auto note = [&](const Type* part) {
    if (known.insert(part).second) found.push_back(part);
  };
  for (std::size_t done = 0; done < found.size();) {
    const Type& whole = *found[done++];
    if (whole.kind == Type::Kind::memory) std::ranges::for_each(whole.arguments, note);
    for (const Constructor& constructor : whole.constructors) std::ranges::for_each(constructor.fields, note);
  }
  return found;
}

bool holds(const Type& type, Type::Kind kind) {
  return std::ranges::count(typesWithin(type), kind, &Type::kind) > 0;
}

bool holdsDeclared(const Type& type) { return std::ranges::any_of(typesWithin(type), &Type::isDeclared); }

void forEachExpr(const Expr& expr, const VisitExpr& visit) {
  visit(expr);
  for (const Expr& argument : expr.arguments) forEachExpr(argument, visit);
  visitEquations(expr.equations, visit);
}

void forEachExpr(const Function& function, const VisitExpr& visit) {
  visitEquations(function.equations, visit);
}

std::vector<const Function*> functionsReached(const Expr& expr) { return reachedFrom(expr); }

std::vector<const Function*> functionsReached(const Function& function) { return reachedFrom(function); }

std::vector<Variable> variablesOf(const Pattern& pattern) {
  std::vector<Variable> found;
  if (pattern.binds) found.push_back(pattern.variable);
  for (const Pattern& field : pattern.fields) std::ranges::move(variablesOf(field), back_inserter(found));
  return found;
}

}  // namespace propcheck::core
