#include <utility>

#include "src/core/specialiser.hpp"

namespace propcheck::core {
namespace {

bool isOtherwise(const Typed& value) {
  return value.definition != nullptr && value.definition->isOfPrelude &&
         value.definition->name == "otherwise";
}

/// A string is a list of characters.
Pattern patternOf(const Expr& literal) {
  Pattern whole{literal.constructor != nullptr ? Pattern::Kind::constructor : Pattern::Kind::number, false,
                literal.constructor, literal.number};
  for (const Expr& part : literal.arguments) whole.fields.push_back(patternOf(part));
  return whole;
}

}  // namespace

Statement Specialiser::statement(const TypedStatement& typed) {
  const haskell::Statement& syntax = *typed.syntax;
  context_ = {.entry = syntax.at};
  Statement made{.at = syntax.at, .name = syntax.name, .text = syntax.text, .warnings = typed.warnings};
  for (const Definition* each : typed.variables) {
    const Type& type = types_.of(groundOf(each->type, each->at), each->at);
    if (type.kind == Type::Kind::function) {
      each->at.fail(
          printable(fmt::format("unknown name '{}': as a variable it would be a function, {}, and "
                                "functions are not generated",
                                each->name, type.name)));
    }
    made.variables.push_back(context_.variables[each] = binding(each->name, type).variable);
  }
  for (const TypedGuard& premise : typed.premises) {
    addGuard(premise.isMember ? Guard::Kind::member : Guard::Kind::test, premise.pattern,
             expression(premise.value), made.premises);
  }
  made.left = expression(typed.left);
  made.relation = syntax.relation;
  made.right = expression(typed.right);
  made.slots = context_.slots;
  if (holds(*made.left.type, Type::Kind::function)) {
    syntax.left.at.fail("the sides have type " + printable(made.left.type->name) +
                        ", which is or holds a function, and functions cannot be compared");
  }
  return made;
}

const Function& Specialiser::function(const Definition& definition, Ty ground, const Place& at) {
  const std::vector<const Definition*> captured = freeIn(definition);
  std::vector<const Type*> parameters;
  parameters.reserve(captured.size());
  for (const Definition* each : captured) parameters.push_back(context_.variables.at(each).type);
  const bool isLocal = definition.depth > 0;
  const Function*& known = instances_[{&definition, ground, parameters, isLocal ? context_.root : nullptr}];
  if (known != nullptr) return *known;
  if (instances_.size() > 20'000) placeOf(at).fail("this needs more than the limit of 20,000 functions");

  using enum Function::Origin;
  Function& made = program_.functions.emplace_back(Function{definition.name, definition.at,
                                                            definition.isOfPrelude ? prelude
                                                            : isLocal              ? local
                                                                                   : file,
                                                            captured.size(), parameters});
  known = &made;
  made.result = &types_.of(ground, placeOf(at));
  for (std::size_t i = 0; i < definition.clauses[0].patterns.size(); ++i) {
    made.parameters.push_back(made.result->arguments[0]);
    made.result = made.result->arguments[1];
  }
  Context start{isLocal ? context_.substitution : Substitution(), isLocal ? context_.root : &made,
                definition.isOfPrelude, placeOf(at)};
  Monotypes::match(definition.type, ground, start.substitution);
  start.slots = made.parameters.size();
  Context outer = std::exchange(context_, {});
  for (const TypedClause& clause : definition.clauses) {
    context_ = start;
    std::vector<Pattern> ofCaptures;
    for (std::size_t i = 0; i < captured.size(); ++i) {
      ofCaptures.push_back(binding(captured[i]->name, *parameters[i]));
      context_.variables[captured[i]] = ofCaptures.back().variable;
    }
    const std::size_t first = made.equations.size();
    addEquations(clause, made.equations);
    for (Equation& each : std::span(made.equations).subspan(first))
      each.patterns.insert(each.patterns.begin(), ofCaptures.begin(), ofCaptures.end());
    made.slots = std::max(made.slots, context_.slots);
  }
  context_ = std::move(outer);
  return made;
}

/// A value of the `where` is evaluated just before the first guard or the body that uses it.
void Specialiser::addEquations(const TypedClause& clause, std::vector<Equation>& equations) {
  const std::map<const Definition*, Variable> outside = context_.variables;
  for (const TypedBranch& branch : clause.branches) {
    Equation made = equationAt(branch.at);
    Unbound unbound;
    const auto valueOf = [&](const Typed& typed) {
      if (!unbound.empty()) bindUsed(freeIn(typed, unbound.begin()->first->depth), unbound, made.guards);
      return expression(typed);
    };
    for (const Typed& each : clause.patterns) made.patterns.push_back(pattern(each, made.guards));
    introduce(clause.where, unbound, made.guards);
    for (const TypedGuard& guard : branch.guards) {
      introduce(guard.bindings, unbound, made.guards);
      if (guard.bindings.empty() && !isOtherwise(guard.value))
        addGuard(Guard::Kind::test, guard.pattern, valueOf(guard.value), made.guards);
    }
    made.body = valueOf(branch.body);
    equations.push_back(std::move(made));
    context_.variables = outside;
  }
}

void Specialiser::introduce(const std::vector<const Definition*>& bindings, Unbound& unbound,
                            std::vector<Guard>& guards) {
  for (const Definition* each : bindings) {
    if (each->role == Definition::Role::value) unbound[each] = false;
  }
  for (const Definition* each : bindings) {
    if (unbound.contains(each) && !each->isUsed) bindValue(*each, unbound, guards);
  }
}

void Specialiser::bindUsed(const std::vector<const Definition*>& used, Unbound& unbound,
                           std::vector<Guard>& guards) {
  for (const Definition* name : used) {
    const Definition* const value = name->boundBy != nullptr ? name->boundBy : name;
    if (!unbound.contains(value)) continue;
    if (unbound[value]) {
      name->at.fail(printable(name->name) +
                    " is a value that refers to itself, which needs lazy evaluation and is not read");
    }
    bindValue(*value, unbound, guards);
  }
}

void Specialiser::bindValue(const Definition& value, Unbound& unbound, std::vector<Guard>& guards) {
  unbound[&value] = true;
  bindUsed(freeIn(value), unbound, guards);
  unbound.erase(&value);
  const TypedClause& clause = value.clauses[0];
  const bool isPlain = clause.where.empty() && clause.branches[0].guards.empty();
  addGuard(
      Guard::Kind::binding, value.pattern,
      isPlain
          ? expression(clause.branches[0].body)
          : expression({.kind = Typed::Kind::match, .at = value.at, .type = value.type, .clauses = {clause}}),
      guards);
}

void Specialiser::addGuard(Guard::Kind kind, const Typed& typed, Expr value, std::vector<Guard>& guards) {
  std::vector<Guard> later;
  guards.push_back({kind, pattern(typed, later), std::move(value)});
  std::ranges::move(later, std::back_inserter(guards));
}

Pattern Specialiser::binding(std::string name, const Type& type) {
  return {.binds = true, .variable = {std::move(name), &type, static_cast<Slot>(context_.slots++)}};
}

Pattern Specialiser::pattern(const Typed& typed, std::vector<Guard>& later) {
  using enum Typed::Kind;
  switch (typed.kind) {
    case wildcard: return {};
    case name:
    case alias: {
      Pattern whole = typed.kind == alias ? pattern(typed.parts[0], later) : Pattern();
      if (!whole.binds) whole.variable = binding(typed.definition->name, typeOf(typed)).variable;
      whole.binds = true;
      context_.variables[typed.definition] = whole.variable;
      return whole;
    }
    case irrefutable: {
      Pattern whole = binding("<lazy>", typeOf(typed));
      addGuard(Guard::Kind::binding, typed.parts[0], variableAt(whole.variable, typed.at), later);
      return whole;
    }
    case constructor: {
      Pattern whole{Pattern::Kind::constructor, false,
                    &typeOf(typed).constructors[typed.constructor->position]};
      for (const Typed& field : typed.parts) whole.fields.push_back(pattern(field, later));
      return whole;
    }
    default: return patternOf(literal(typed));
  }
}

}  // namespace propcheck::core
