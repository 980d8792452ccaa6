#include "src/core/inference.hpp"
#include "src/haskell/sugar.hpp"

namespace propcheck::core {

std::vector<Ty> Inference::parametersOf(Ty function, std::size_t count, const std::string& name,
                                        const haskell::Place& at) {
  std::vector<Ty> parts{function};
  while (parts.size() <= count) {
    const Spine last = spineOf(parts.back());
    if (last.front->kind != TypeTerm::Kind::variable && !last.is("->")) {
      std::vector<Ty> letters;
      at.fail(printable(fmt::format("type error: {} has {} here, but its type {} takes {}",
                                    name.empty() ? "this" : name, counted(count, "argument"),
                                    shownType(function, letters), parts.size() - 1)));
    }
    const std::vector<Ty> sides = last.is("->") ? last.arguments : std::vector{fresh(), fresh()};
    if (!last.is("->")) unifier_.unify(declarations_.arrow(sides[0], sides[1]), parts.back(), at);
    parts.back() = sides[0];
    parts.push_back(sides[1]);
  }
  return parts;
}

Typed Inference::check(const Syntax& syntax, Ty expected, const Scope& scope) {
  using enum Syntax::Kind;
  ++progress_;
  switch (syntax.kind) {
    case variable:
    case constructor:
    case application: return this->application(syntax, expected, scope);
    case integer:
    case character:
    case string: return literal(syntax, expected);
    case lambda: {
      Definition& definition = define("", syntax.at, Definition::Role::function, scope);
      definition.type = definition.scheme = expected;
      inferClauses(definition, syntax.clauses, scope);
      return {Typed::Kind::name, syntax.at, expected, &definition};
    }
    case match: {
      Typed whole{Typed::Kind::match, syntax.at, expected};
      std::vector<Ty> types;
      for (const Syntax& part : syntax.parts)
        whole.parts.push_back(check(part, types.emplace_back(fresh()), scope));
      for (const haskell::Clause& each : syntax.clauses)
        whole.clauses.push_back(clause(each, types, expected, scope));
      return whole;
    }
    case annotated: {
      const haskell::Binding named{
          syntax.at, "<annotated>", {}, {haskell::clauseOf({}, syntax.parts[0])}, syntax.signature};
      Ty scheme = declarations_.typeOf(*syntax.signature, *scope.source);
      Ty type = unifier_.instantiate(scheme, level_, syntax.at);
      unifier_.unify(type, expected, syntax.at);
      if (type == scheme) return check(syntax.parts[0], type, scope);
      return check(haskell::letIn(syntax.at, {named}, haskell::variableAt(syntax.at, named.name)), type,
                   scope);
    }
    case record:
      return check(syntax.parts[0].kind == constructor
                       ? byPosition(syntax, haskell::preludeFunction(syntax.at, "undefined"), scope)
                       : updated(syntax),
                   expected, scope);
    default: syntax.at.fail("syntax error: this is a pattern, where an expression is expected");
  }
}

Typed Inference::application(const Syntax& syntax, Ty expected, const Scope& scope) {
  const Syntax& head = syntax.head();
  const bool isNamed = head.kind == Syntax::Kind::variable || head.kind == Syntax::Kind::constructor;
  if (head.kind == Syntax::Kind::variable) {
    const Definition* const found = find(head.name, scope);
    if (found != nullptr && found->isOfPrelude && found->depth == 0) {
      if (const auto plain = haskell::writtenOut(found->name, syntax)) return check(*plain, expected, scope);
    }
    const Scope* outermost = &scope;
    while (outermost->outer != nullptr) outermost = outermost->outer;
    if (found == nullptr && outermost == &quantified_ && syntax.arguments().empty()) quantify(head);
  }
  Typed function = isNamed ? use(head, scope) : check(head, fresh(), scope);
  const std::vector<Ty> types = parametersOf(function.type, syntax.arguments().size(),
                                             std::string(haskell::unqualified(head.name)), syntax.at);
  Typed whole{Typed::Kind::application, syntax.at, expected};
  whole.parts.push_back(std::move(function));
  // The earlier a type is known, the nearer to its cause an error is found. But a function that lacks an
  // argument is best told by the arguments that it has.
  const bool isSaturated = !spineOf(types.back()).is("->");
  if (isSaturated) unifier_.unify(types.back(), expected, syntax.at);
  for (const Syntax& argument : syntax.arguments())
    whole.parts.push_back(check(argument, types[whole.parts.size() - 1], scope));
  if (!isSaturated) unifier_.unify(types.back(), expected, syntax.at);
  if (whole.parts.size() == 1) return std::move(whole.parts[0]);
  return whole;
}

Definition* Inference::find(const std::string& name, const Scope& scope) {
  for (const Scope* each = &scope; each != nullptr; each = each->outer) {
    if (const auto found = each->names.find(name); found != each->names.end()) return found->second;
  }
  const Names::Lookup lookup = names_.lookup(name, *scope.source);
  Definition* const own = lookup.inFile ? global(names_.file, lookup.name) : nullptr;
  return own == nullptr && lookup.inPrelude ? global(names_.prelude, lookup.name) : own;
}

Typed Inference::use(const Syntax& name, const Scope& scope) {
  if (name.kind == Syntax::Kind::constructor) {
    const DataConstructor& constructor = declarations_.constructor(name, *scope.source);
    return {Typed::Kind::constructor, name.at, unifier_.instantiate(constructor.scheme, level_, name.at),
            nullptr, &constructor};
  }
  Definition* const found = find(name.name, scope);
  if (found == nullptr) {
    std::vector<std::string> known = names_.file.names();
    for (const Scope* each = &scope; each != nullptr; each = each->outer) {
      for (const auto& entry : each->names) known.push_back(entry.first);
    }
    Names::unknown("name", names_.lookup(name.name, *scope.source), name.at, known);
  }
  Definition& whole = found->boundBy != nullptr ? *found->boundBy : *found;
  whole.isUsed = true;
  complete(whole);
  return {Typed::Kind::name, name.at, unifier_.instantiate(found->scheme, level_, name.at), found};
}

Typed Inference::literal(const Syntax& syntax, Ty expected) {
  const bool isInteger = syntax.kind == Syntax::Kind::integer;
  const bool isString = syntax.kind == Syntax::Kind::string;
  unifier_.unify(isInteger ? fresh(only(Class::num)) : declarations_.standard(isString ? "String" : "Char"),
                 expected, syntax.at);
  return {.kind = isInteger  ? Typed::Kind::integer
                  : isString ? Typed::Kind::string
                             : Typed::Kind::character,
          .at = syntax.at,
          .type = expected,
          .number = syntax.number,
          .text = syntax.name};
}

Typed Inference::pattern(const Syntax& syntax, Ty expected, Scope& scope) {
  using enum Syntax::Kind;
  Typed whole{Typed::Kind::wildcard, syntax.at, expected};
  switch (syntax.kind) {
    case wildcard: return whole;
    case integer:
    case character:
    case string: return literal(syntax, expected);
    case record: return pattern(byPosition(syntax, {wildcard, syntax.at}, scope), expected, scope);
    case variable:
    case alias: {
      Definition& bound = define(syntax.name, syntax.at, Definition::Role::variable, scope);
      bound.type = bound.scheme = expected;
      if (!scope.names.emplace(syntax.name, &bound).second)
        syntax.at.fail(printable(syntax.name) + " is bound twice");
      whole.definition = &bound;
      whole.kind = syntax.kind == alias ? Typed::Kind::alias : Typed::Kind::name;
      if (syntax.kind == alias) whole.parts.push_back(pattern(syntax.parts[0], expected, scope));
      return whole;
    }
    case irrefutable:
      whole.kind = Typed::Kind::irrefutable;
      whole.parts.push_back(pattern(syntax.parts[0], expected, scope));
      return whole;
    case annotated:
      unifier_.unify(
          unifier_.instantiate(declarations_.typeOf(*syntax.signature, *scope.source), level_, syntax.at),
          expected, syntax.at);
      return pattern(syntax.parts[0], expected, scope);
    default: break;
  }
  if (syntax.head().kind != constructor) syntax.at.fail("syntax error: this is no pattern");
  whole = use(syntax.head(), scope);
  const std::size_t arity = whole.constructor->arity;
  if (syntax.arguments().size() != arity) {
    syntax.at.fail(fmt::format("type error: the constructor {} has {}, but this pattern gives it {}",
                               printable(whole.constructor->name), counted(arity, "field"),
                               syntax.arguments().size()));
  }
  const std::vector<Ty> types = parametersOf(whole.type, arity, "", syntax.at);
  unifier_.unify(types.back(), expected, syntax.at);
  whole.type = expected;
  for (const Syntax& field : syntax.arguments())
    whole.parts.push_back(pattern(field, types[whole.parts.size()], scope));
  return whole;
}

/// `C {b = 1}` as `C omitted 1`.
Inference::Syntax Inference::byPosition(const Syntax& record, const Syntax& omitted, const Scope& scope) {
  if (record.parts[0].kind != Syntax::Kind::constructor) record.at.fail("syntax error: this is no pattern");
  const DataConstructor& constructor = declarations_.constructor(record.parts[0], *scope.source);
  std::vector<Syntax> fields(constructor.arity, omitted);
  std::set<std::string> given;
  for (const Syntax& field : std::span(record.parts).subspan(1)) {
    const auto label = std::ranges::find(constructor.labels, field.name);
    if (label == constructor.labels.end())
      field.at.fail(printable(fmt::format("type error: {} has no field {}", constructor.name, field.name)));
    if (!given.insert(field.name).second)
      field.at.fail("the field " + printable(field.name) + " is given twice");
    fields[static_cast<std::size_t>(label - constructor.labels.begin())] = field.parts[0];
  }
  return haskell::appliedTo(record.parts[0], std::move(fields));
}

/// `r {b = 1}` as `case r of C x _ -> C x 1`.
Inference::Syntax Inference::updated(const Syntax& record) {
  const auto fields = std::span(record.parts).subspan(1);
  if (fields.empty()) record.at.fail("syntax error: this update names no field");
  std::vector<haskell::Clause> alternatives;
  for (const DataConstructor* constructor : declarations_.withField(fields[0].name)) {
    std::vector<Syntax> before;
    std::vector<Syntax> after;
    std::size_t changed = 0;
    for (const std::string& label : constructor->labels) {
      const auto field = std::ranges::find(fields, label, &Syntax::name);
      before.push_back(haskell::variableAt(record.at, "<" + label + ">"));
      after.push_back(field == fields.end() ? before.back() : field->parts[0]);
      changed += field == fields.end() ? 0 : 1;
    }
    const Syntax name{Syntax::Kind::constructor, record.at, constructor->name};
    if (changed == fields.size())
      alternatives.push_back(
          haskell::clauseOf({haskell::appliedTo(name, before)}, haskell::appliedTo(name, after)));
  }
  if (alternatives.empty())
    fields[0].at.fail("type error: no constructor has the fields that are named here");
  return haskell::caseOf(record.at, record.parts[0], std::move(alternatives));
}

}  // namespace propcheck::core
