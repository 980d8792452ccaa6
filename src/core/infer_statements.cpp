#include <utility>

#include "src/core/inference.hpp"
#include "src/haskell/sugar.hpp"

namespace propcheck::core {
namespace {

using haskell::Premise;

void addWords(const haskell::Expr& expression, std::set<std::string>& words) {
  if (expression.kind == haskell::Expr::Kind::variable) words.insert(expression.name);
  for (const haskell::Expr& part : expression.parts) addWords(part, words);
  for (const haskell::Clause& clause : expression.clauses) {
    for (const haskell::Branch& branch : clause.branches) addWords(branch.body, words);
  }
}

bool canBind(const Premise& premise) {
  return premise.kind == Premise::Kind::equal || premise.kind == Premise::Kind::member;
}

/// A premise that binds a variable comes before those that use it, so that the variable need not be guessed.
std::vector<const Premise*> bindersFirst(const std::vector<Premise>& premises) {
  std::vector<const Premise*> rest;
  rest.reserve(premises.size());
  for (const Premise& each : premises) rest.push_back(&each);
  const auto isReady = [&](const Premise* premise) {
    std::set<std::string> used;
    addWords(premise->left, used);
    if (!canBind(*premise)) addWords(premise->right, used);
    return std::ranges::none_of(rest, [&](const Premise* other) {
      return other != premise && canBind(*other) &&
             std::ranges::any_of(haskell::variablesOf(other->right), [&](const haskell::Expr* variable) {
               return used.contains(variable->name);
             });
    });
  };
  std::vector<const Premise*> ordered;
  while (!rest.empty()) {
    const auto ready = std::ranges::find_if(rest, isReady);
    ordered.push_back(ready == rest.end() ? rest.front() : *ready);
    std::erase(rest, ordered.back());
  }
  return ordered;
}

}  // namespace

TypedStatement Inference::statement(const haskell::Statement& syntax) {
  statement_ = {&syntax};
  quantified_ = {nullptr, &names_.file, 0, 1};
  unifier_.comparesAll = true;
  for (const Premise* each : bindersFirst(syntax.premises)) addPremise(*each);
  Ty type = fresh();
  statement_.left = check(syntax.left, type, quantified_);
  statement_.right = check(syntax.right, type, quantified_);
  unifier_.comparesAll = false;

  std::set<std::string> words;
  addWords(syntax.left, words);
  for (const std::string& word : words) {
    const bool looksLikeVariable = word.find_first_not_of("0123456789'", 1) == std::string::npos;
    const haskell::Binding* const own = looksLikeVariable ? names_.file.find(word) : nullptr;
    if (own != nullptr && !spineOf(global(names_.file, word)->type).is("->")) {
      statement_.warnings.push_back(
          fmt::format("{} is the constant of line {}, and no variable; give the variable another name", word,
                      own->at.line));
    }
  }
  return std::move(statement_);
}

Definition& Inference::quantify(const Syntax& name) {
  if (haskell::unqualified(name.name) != name.name || haskell::isOperator({Token::Kind::name, name.name}))
    Names::unknown("name", names_.lookup(name.name, names_.file), name.at, {});
  Definition& variable = define(name.name, name.at, Definition::Role::variable, quantified_);
  variable.type = variable.scheme = unifier_.variable(0);
  quantified_.names[name.name] = &variable;
  statement_.variables.push_back(&variable);
  return variable;
}

void Inference::addPremise(const Premise& premise) {
  const haskell::Place at = premise.left.at;
  TypedGuard guard{.isMember = premise.kind == Premise::Kind::member};
  Ty type = canBind(premise) ? fresh() : declarations_.standard("Bool");
  guard.value =
      check(premise.kind == Premise::Kind::below
                ? haskell::appliedTo(haskell::preludeFunction(at, "below'"), {premise.left, premise.right})
                : premise.left,
            guard.isMember ? declarations_.standard("[]", {type}) : type, quantified_);
  std::set<std::string> bound;
  std::vector<Syntax> equalities;
  guard.pattern = pattern(canBind(premise) ? asPattern(premise.right, bound, equalities)
                                           : haskell::preludeConstructor(at, "True"),
                          type, quantified_);
  statement_.premises.push_back(std::move(guard));
  for (const Syntax& each : equalities) addPremise({Premise::Kind::test, each});
}

/// A part that is known already, or is no pattern, becomes a variable that must equal it.
Inference::Syntax Inference::asPattern(const Syntax& syntax, std::set<std::string>& bound,
                                       std::vector<Syntax>& equalities) {
  using enum Syntax::Kind;
  if (syntax.kind == variable && find(syntax.name, quantified_) == nullptr &&
      bound.insert(syntax.name).second)
    return syntax;
  const bool isCall = syntax.kind == application && syntax.head().kind != constructor;
  if (syntax.kind == variable || isCall || syntax.kind == match || syntax.kind == lambda) {
    Syntax hidden = haskell::variableAt(syntax.at, fmt::format("<{}:{}>", syntax.at.line, syntax.at.column));
    equalities.push_back(haskell::appliedTo(haskell::preludeFunction(syntax.at, "=="), {hidden, syntax}));
    return hidden;
  }
  Syntax whole = syntax;
  for (Syntax& part : whole.parts) part = asPattern(part, bound, equalities);
  return whole;
}

}  // namespace propcheck::core
