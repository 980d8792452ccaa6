#include <utility>

#include "src/core/inference.hpp"
#include "src/haskell/sugar.hpp"

namespace propcheck::core {
namespace {

using Role = Definition::Role;

/// Whether evaluating it does no work, so that it may be evaluated again at each use and at several types.
bool isImmediate(const haskell::Binding& binding) {
  const haskell::Clause& first = binding.clauses[0];
  const haskell::Expr::Kind kind = first.branches[0].body.kind;
  return binding.arity() > 0 ||
         (first.branches[0].guards.empty() && kind == haskell::Expr::Kind::constructor);
}

bool hasGeneric(Ty type) {
  const Spine spine = spineOf(type);
  return spine.front->level == generic || std::ranges::any_of(spine.arguments, hasGeneric);
}

}  // namespace

Definition& Inference::define(std::string name, const haskell::Place& at, Role role, const Scope& scope) {
  return definitions_.emplace_back(
      Definition{std::move(name), at, role, scope.depth, scope.source == &names_.prelude});
}

Definition* Inference::global(const haskell::Equations& source, const std::string& name) {
  if (const auto known = globals_.find({&source, name}); known != globals_.end()) return known->second;
  const haskell::Binding field = &source == &names_.file ? selector(name) : haskell::Binding();
  const haskell::Binding* const written = source.find(name);
  if (written == nullptr && field.clauses.empty()) return nullptr;
  if (written != nullptr && !field.clauses.empty())
    written->at.fail(printable(name) + " is the name of a field too");
  const haskell::Binding& binding = written != nullptr ? *written : field;
  const Scope top{nullptr, &source, 0, 0};
  Definition& definition = define(name, binding.at, Role::function, top);
  globals_[{&source, name}] = &definition;
  const bool outer = std::exchange(unifier_.comparesAll, false);
  inferBinding(definition, binding, top);
  unifier_.comparesAll = outer;
  return &definition;
}

/// `label (C {label = x}) = x`, for each constructor with that field.
haskell::Binding Inference::selector(const std::string& label) {
  haskell::Binding binding{.at = {}, .name = label};
  for (const DataConstructor* constructor : declarations_.withField(label)) {
    const Token& name = constructor->head->declaration->name;
    binding.at = {names_.file.module().file(), name.line, name.column};
    std::vector<Syntax> fields;
    fields.reserve(constructor->arity);
    for (const std::string& each : constructor->labels)
      fields.push_back({each == label ? Syntax::Kind::variable : Syntax::Kind::wildcard, binding.at, "x"});
    const Syntax whole =
        haskell::appliedTo({Syntax::Kind::constructor, binding.at, constructor->name}, fields);
    binding.clauses.push_back(haskell::clauseOf({whole}, haskell::variableAt(binding.at, "x")));
  }
  return binding;
}

/// The definitions of a `let` or a `where`. Each is inferred when it is first used, which orders them.
std::vector<const Definition*> Inference::declare(const std::vector<haskell::Binding>& bindings,
                                                  Scope& scope) {
  std::vector<Definition*> all;
  for (const haskell::Binding& binding : bindings) {
    if (binding.clauses.empty()) continue;
    Definition& definition = define(binding.name, binding.at, Role::value, scope);
    all.push_back(&definition);
    waiting_[&definition] = {&binding, &scope};
    if (binding.pattern) {
      definition.type = fresh();
      definition.pattern = pattern(*binding.pattern, definition.type, scope);
      for (const Syntax* variable : haskell::variablesOf(*binding.pattern))
        scope.names[variable->name]->boundBy = &definition;
    } else if (!scope.names.emplace(binding.name, &definition).second) {
      binding.at.fail(printable(binding.name) + " is bound twice");
    }
  }
  for (const haskell::Binding& binding : bindings) {
    if (!binding.clauses.empty()) continue;
    if (!scope.names.contains(binding.name))
      binding.at.fail(printable(binding.name) + " has a signature, but no equation");
    unifier_.unify(scope.names[binding.name]->type,
                   declarations_.typeOf(*binding.signature, *scope.source, level_), binding.at);
  }
  for (Definition* each : all) complete(*each);
  return {all.begin(), all.end()};
}

void Inference::complete(Definition& definition) {
  const auto entry = waiting_.extract(&definition);
  if (entry.empty()) return;
  const auto [binding, scope] = entry.mapped();
  if (binding->pattern) return inferClauses(definition, binding->clauses, *scope);
  inferBinding(definition, *binding, *scope);
  if (isImmediate(*binding) || hasGeneric(definition.scheme) || spineOf(definition.type).is("->"))
    definition.role = Role::function;
  definition.pattern = {Typed::Kind::name, definition.at, definition.type, &definition};
}

void Inference::inferBinding(Definition& definition, const haskell::Binding& binding, const Scope& scope) {
  if (binding.signature) definition.scheme = declarations_.typeOf(*binding.signature, *scope.source);
  if (binding.clauses.empty()) {
    if (!definition.isOfPrelude)
      binding.at.fail(printable(binding.name) + " has a signature, but no equation");
    definition.role = Role::builtin;
    definition.type = definition.scheme;
    return;
  }
  ++level_;
  definition.type =
      binding.signature ? declarations_.typeOf(*binding.signature, *scope.source, level_) : fresh();
  if (!binding.signature) definition.scheme = definition.type;
  inferClauses(definition, binding.clauses, scope);
  --level_;
  if (binding.signature) return;
  const bool mayVary = scope.depth == 0 || isImmediate(binding) || spineOf(definition.type).is("->");
  // Haskell's monomorphism restriction.
  unifier_.generalise(definition.type, level_, scope.level, [&](const TypeTerm& variable) {
    return mayVary && (binding.arity() > 0 || variable.classes.none());
  });
}

void Inference::inferClauses(Definition& definition, const std::vector<haskell::Clause>& clauses,
                             const Scope& scope) {
  std::vector<Ty> parameters =
      parametersOf(definition.type, clauses[0].patterns.size(), definition.name, clauses[0].at);
  Ty result = parameters.back();
  parameters.pop_back();
  const Scope inside{&scope, scope.source, level_, scope.depth + 1};
  std::vector<TypedClause> typed;
  typed.reserve(clauses.size());
  for (const haskell::Clause& each : clauses) typed.push_back(clause(each, parameters, result, inside));
  definition.clauses = std::move(typed);
}

TypedClause Inference::clause(const haskell::Clause& syntax, const std::vector<Ty>& parameters, Ty result,
                              const Scope& outer) {
  TypedClause typed;
  Scope ofPatterns = outer.inner();
  for (std::size_t i = 0; i < parameters.size(); ++i)
    typed.patterns.push_back(pattern(syntax.patterns[i], parameters[i], ofPatterns));
  Scope ofWhere = ofPatterns.inner();
  typed.where = declare(syntax.where, ofWhere);
  for (const haskell::Branch& branch : syntax.branches) {
    TypedBranch made{branch.guards.empty() ? syntax.at : branch.guards[0].at};
    std::deque<Scope> scopes{ofWhere.inner()};
    for (const haskell::Qualifier& guard : branch.guards) {
      Scope& scope = scopes.emplace_back(scopes.back().inner());
      TypedGuard next{.bindings = declare(guard.bindings, scope)};
      if (guard.value) {
        Ty type = guard.pattern ? fresh() : declarations_.standard("Bool");
        next.value = check(*guard.value, type, scope);
        next.pattern =
            pattern(guard.pattern.value_or(haskell::preludeConstructor(guard.at, "True")), type, scope);
      }
      if (guard.value || !next.bindings.empty()) made.guards.push_back(std::move(next));
    }
    made.body = check(branch.body, result, scopes.back());
    typed.branches.push_back(std::move(made));
  }
  return typed;
}

}  // namespace propcheck::core
