#include "src/haskell/sugar.hpp"

namespace propcheck::haskell {
namespace {

/// No program can spell this name, so it hides none.
Expr unspellable(Place at, std::string_view name) { return variableAt(at, fmt::format("<{}>", name)); }

Clause alternative(Expr pattern, Expr body) {
  return clauseOf(vectorOf(std::move(pattern)), std::move(body));
}

/// `\pattern -> body`, which gives `failure` where the pattern does not match.
Expr matching(Expr pattern, Expr body, Expr failure) {
  const Place at = pattern.at;
  const bool canFail = pattern.kind != Expr::Kind::variable && pattern.kind != Expr::Kind::wildcard;
  std::vector<Clause> clauses = vectorOf(alternative(std::move(pattern), std::move(body)));
  if (canFail) clauses.push_back(alternative({Expr::Kind::wildcard, at}, std::move(failure)));
  return lambdaOf(at, std::move(clauses));
}

void addVariables(const Expr& pattern, std::vector<const Expr*>& found) {
  if (pattern.kind == Expr::Kind::variable || pattern.kind == Expr::Kind::alias) found.push_back(&pattern);
  for (const Expr& part : pattern.parts) {
    const bool isField = pattern.kind == Expr::Kind::record && &part != pattern.parts.data();
    addVariables(isField ? part.parts[0] : part, found);
  }
}

}  // namespace

Expr variableAt(Place at, std::string name) { return {Expr::Kind::variable, at, std::move(name)}; }

Expr preludeFunction(Place at, std::string_view name) {
  return variableAt(at, fmt::format("{}{}", ofPrelude, name));
}

Expr preludeConstructor(Place at, std::string_view name) {
  return {Expr::Kind::constructor, at, fmt::format("{}{}", ofPrelude, name)};
}

Expr appliedTo(Expr function, std::vector<Expr> arguments) {
  if (arguments.empty()) return function;
  if (function.kind != Expr::Kind::application) {
    const Place at = function.at;
    function = {.kind = Expr::Kind::application, .at = at, .parts = vectorOf(std::move(function))};
  }
  std::ranges::move(arguments, std::back_inserter(function.parts));
  return function;
}

Clause clauseOf(std::vector<Expr> patterns, Expr body) {
  const Place at = patterns.empty() ? body.at : patterns[0].at;
  return {at, std::move(patterns), vectorOf(Branch{{}, std::move(body)})};
}

Expr lambdaOf(Place at, std::vector<Clause> clauses) {
  return {.kind = Expr::Kind::lambda, .at = at, .clauses = std::move(clauses)};
}

Expr caseOf(Place at, Expr inspected, std::vector<Clause> clauses) {
  return {.kind = Expr::Kind::match,
          .at = at,
          .parts = vectorOf(std::move(inspected)),
          .clauses = std::move(clauses)};
}

Expr letIn(Place at, std::vector<Binding> bindings, Expr body) {
  Clause clause = clauseOf({}, std::move(body));
  clause.where = std::move(bindings);
  return {.kind = Expr::Kind::match, .at = at, .clauses = vectorOf(std::move(clause))};
}

Expr conditional(Place at, Expr condition, Expr yes, Expr no) {
  const Place tested = condition.at;
  return caseOf(at, std::move(condition),
                vectorOf(alternative(preludeConstructor(tested, "True"), std::move(yes)),
                         alternative(preludeConstructor(tested, "False"), std::move(no))));
}

Expr listOf(Place at, std::vector<Expr> items) {
  Expr list{Expr::Kind::constructor, at, "[]"};
  for (; !items.empty(); items.pop_back())
    list = appliedTo({Expr::Kind::constructor, at, ":"}, vectorOf(std::move(items.back()), std::move(list)));
  return list;
}

std::string tupleName(std::size_t width) { return "(" + std::string(width == 0 ? 0 : width - 1, ',') + ")"; }

Expr tupleOf(Place at, std::vector<Expr> items) {
  if (items.size() == 1) return std::move(items[0]);
  Expr constructor{Expr::Kind::constructor, at, tupleName(items.size())};
  return appliedTo(std::move(constructor), std::move(items));
}

Expr doBlock(Place at, std::vector<Qualifier> statements) {
  if (statements.empty()) at.fail("syntax error: this do has no statement");
  Qualifier& last = statements.back();
  if (last.pattern || !last.value)
    last.at.fail("syntax error: the last statement of a do must be an expression");
  Expr rest = std::move(*last.value);
  for (auto each = statements.rbegin() + 1; each != statements.rend(); ++each) {
    if (std::optional<Expr>& value = each->value) {
      Expr pattern = std::move(each->pattern).value_or(Expr{Expr::Kind::wildcard, each->at});
      Expr next = matching(std::move(pattern), std::move(rest), preludeFunction(each->at, "mismatch'"));
      rest = appliedTo(preludeFunction(each->at, "bind'"), vectorOf(std::move(*value), std::move(next)));
    } else {
      rest = letIn(each->at, std::move(each->bindings), std::move(rest));
    }
  }
  return rest;
}

Expr comprehension(Expr item, std::vector<Qualifier> qualifiers) {
  const Place start = item.at;
  Expr rest = listOf(start, vectorOf(std::move(item)));
  for (; !qualifiers.empty(); qualifiers.pop_back()) {
    auto& [at, pattern, value, bindings] = qualifiers.back();
    if (!value) {
      rest = letIn(at, std::move(bindings), std::move(rest));
    } else if (!pattern) {
      rest = conditional(at, std::move(*value), std::move(rest), listOf(at, {}));
    } else {
      Expr next = matching(std::move(*pattern), std::move(rest), preludeFunction(at, "mismatch'"));
      rest = appliedTo(preludeFunction(at, "bind'List"), vectorOf(std::move(*value), std::move(next)));
    }
  }
  return rest;
}

std::optional<Expr> writtenOut(std::string_view function, const Expr& application) {
  const std::size_t arity = function == "maybe" ? 3 : 2;
  const bool isLazy = function == "&&" || function == "||" || function == "maybe" || function == "fromMaybe";
  if (!isLazy && (function != "$" || application.arguments().size() < arity)) return {};

  const Place at = application.at;
  std::vector<Expr> given(application.arguments().begin(), application.arguments().end());
  std::vector<Expr> missing;
  while (given.size() < arity)
    given.push_back(missing.emplace_back(unspellable(at, std::to_string(given.size()))));
  Expr whole;
  if (function == "$") {
    whole = appliedTo(std::move(given[0]), vectorOf(std::move(given[1])));
  } else if (function == "&&") {
    whole = conditional(at, std::move(given[0]), std::move(given[1]), preludeConstructor(at, "False"));
  } else if (function == "||") {
    whole = conditional(at, std::move(given[0]), preludeConstructor(at, "True"), std::move(given[1]));
  } else {
    const Expr value = unspellable(at, "value");
    whole = caseOf(at, std::move(given[arity - 1]),
                   vectorOf(alternative(preludeConstructor(at, "Nothing"), std::move(given[0])),
                            alternative(appliedTo(preludeConstructor(at, "Just"), {value}),
                                        arity == 3 ? appliedTo(std::move(given[1]), {value}) : value)));
  }
  if (!missing.empty()) return lambdaOf(at, vectorOf(clauseOf(std::move(missing), std::move(whole))));
  given.erase(given.begin(), given.begin() + static_cast<std::ptrdiff_t>(arity));
  return appliedTo(std::move(whole), std::move(given));
}

std::vector<const Expr*> variablesOf(const Expr& pattern) {
  std::vector<const Expr*> found;
  addVariables(pattern, found);
  return found;
}

}  // namespace propcheck::haskell
