#include "src/core/typed.hpp"

namespace propcheck::core {
namespace {

struct FreeNames {
  void visit(const Typed& expression, Depth depth) {
    for (const Typed& part : expression.parts) visit(part, depth);
    visit(expression.clauses, depth);
    const Definition* const named = expression.definition;
    if (named == nullptr || named->depth == 0) return;
    if (named->role == Definition::Role::function) {
      // What is bound inside that function is not free in this one.
      const Depth outside = std::min(depth, named->depth);
      if (entered.emplace(named, outside).second) visit(named->clauses, outside);
    } else if (named->depth <= depth && std::ranges::count(found, named) == 0) {
      found.push_back(named);
    }
  }

  void visit(const std::vector<TypedClause>& clauses, Depth depth) {
    for (const TypedClause& clause : clauses) {
      visit(clause.where, depth);
      for (const TypedBranch& branch : clause.branches) {
        for (const TypedGuard& guard : branch.guards) {
          visit(guard.bindings, depth);
          visit(guard.value, depth);
        }
        visit(branch.body, depth);
      }
    }
  }

  void visit(const std::vector<const Definition*>& bindings, Depth depth) {
    for (const Definition* each : bindings) {
      if (each->role == Definition::Role::value) visit(each->clauses, depth);
    }
  }

  std::vector<const Definition*> found;
  std::set<std::pair<const Definition*, Depth>> entered;
};

}  // namespace

std::vector<const Definition*> freeIn(const Typed& expression, Depth depth) {
  FreeNames names;
  names.visit(expression, depth);
  return names.found;
}

std::vector<const Definition*> freeIn(const Definition& definition) {
  FreeNames names;
  if (definition.depth > 0) names.visit(definition.clauses, definition.depth);
  return names.found;
}

}  // namespace propcheck::core
