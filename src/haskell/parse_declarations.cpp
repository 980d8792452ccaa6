#include <utility>

#include "src/haskell/parser.hpp"
#include "src/haskell/sugar.hpp"

namespace propcheck::haskell {

void merge(Binding& binding, Binding more, bool follows) {
  if (more.signature && binding.signature) more.at.fail(more.name + " has two signatures");
  if (more.signature) binding.signature = more.signature;
  if (more.clauses.empty()) return;
  if (!binding.clauses.empty() && (!follows || binding.arity() + more.arity() == 0)) {
    more.at.fail(fmt::format(
        "{} is defined again; it has an equation on line {}, and its equations must stand together",
        more.name, binding.clauses.back().at.line));
  }
  if (!binding.clauses.empty() && binding.arity() != more.arity()) {
    more.at.fail(fmt::format("this equation of {} has {}, and the one before has {}", more.name,
                             counted(more.arity(), "argument"), binding.arity()));
  }
  binding.clauses.push_back(std::move(more.clauses[0]));
}

bool Parser::seesSignature() const {
  const bool isBracketed = in_.sees("(") && isOperator(in_.ahead(1)) && in_.ahead(2).is(")");
  const Token& after = in_.ahead(isBracketed ? 3 : 1);
  return (isBracketed || isVariableName(in_.peek())) && (after.is("::") || after.is(","));
}

std::vector<Binding> Parser::declaration() {
  const Place at = in_.here();
  if (in_.peek().text.starts_with("infix") && !isVariableName(in_.peek()))
    at.fail("a local fixity is not read");
  std::vector<Binding> all;
  if (seesSignature()) {
    for (bool more = true; more; more = in_.accept(",")) {
      const std::optional<Expr> name = atom();
      if (!name || name->kind != Expr::Kind::variable) in_.expected("a name");
      all.push_back({name->at, name->name});
    }
    in_.expect("::");
    const auto signature = std::make_shared<const Signature>(readSignature(in_));
    for (Binding& each : all) each.signature = signature;
    return all;
  }
  Expr left = operation();
  Binding& binding = all.emplace_back(Binding{at});
  std::vector<Expr> patterns;
  if (left.head().kind == Expr::Kind::variable) {
    binding.name = left.head().name;
    for (std::size_t i = 1; i < left.parts.size(); ++i) patterns.push_back(std::move(left.parts[i]));
  } else {
    binding.pattern = std::move(left);
  }
  binding.clauses.push_back(rightSide(at, std::move(patterns), "="));
  return all;
}

std::vector<Binding> Parser::bindings() {
  std::vector<Binding> all;
  std::string latest;
  in_.block([&] {
    for (Binding& each : declaration()) {
      // Its uses have been read, or will be, with the fixity of the outer name.
      if (const Fixity outer = fixities_(each.name);
          (outer.precedence != 9 || outer.side != Fixity::Side::left) && in_.hasInfix(each.name))
        each.at.fail("a local " + each.name + " hides an operator that has a fixity, which is not read");
      const bool follows = std::exchange(latest, each.clauses.empty() ? "" : each.name) == each.name;
      const auto known = std::ranges::find(all, each.name, &Binding::name);
      if (each.pattern || known == all.end()) {
        all.push_back(std::move(each));
      } else {
        merge(*known, std::move(each), follows);
      }
    }
  });
  return all;
}

Clause Parser::rightSide(Place at, std::vector<Expr> patterns, std::string_view arrow) {
  const Nesting nesting(depth_, in_);
  Clause clause{at, std::move(patterns), {}};
  for (bool more = true; more;) {
    std::vector<Qualifier> guards = in_.accept("|") ? qualifiers() : std::vector<Qualifier>();
    in_.expect(arrow);
    clause.branches.push_back({std::move(guards), expression()});
    more = !clause.branches.back().guards.empty() && in_.sees("|");
  }
  if (in_.accept("where")) clause.where = bindings();
  return clause;
}

std::vector<Clause> Parser::alternatives() {
  std::vector<Clause> all;
  in_.block([&] {
    const Place at = in_.here();
    all.push_back(rightSide(at, vectorOf(operation()), "->"));
  });
  if (all.empty()) in_.expected("an alternative");
  return all;
}

Qualifier Parser::qualifier() {
  Qualifier read{in_.here()};
  if (in_.accept("let")) {
    read.bindings = bindings();
    if (in_.accept("in")) read.value = letIn(read.at, std::exchange(read.bindings, {}), expression());
    return read;
  }
  read.value = expression();
  if (in_.accept("<-")) read.pattern = std::exchange(read.value, expression());
  return read;
}

Premise Parser::premise() {
  using enum Premise::Kind;
  Expr first = expression();
  if (in_.accept("=")) return {equal, std::move(first), expression()};
  if (in_.accept("⊑")) return {below, std::move(first), expression()};
  if (in_.accept("⊒")) return {below, expression(), std::move(first)};
  if (in_.accept("<-")) return {member, expression(), std::move(first)};
  return {test, std::move(first)};
}

void Parser::statement(Statement& out) {
  bool hasPremises = false;
  for (std::size_t i = 0; in_.ahead(i).kind != Token::Kind::end; ++i) hasPremises |= in_.ahead(i).is("=>");
  for (bool more = hasPremises; more; more = in_.accept(",")) out.premises.push_back(premise());
  if (hasPremises && !in_.accept("=>")) in_.expected("',' or '=>' after a premise");
  endsAtRelation_ = true;
  out.left = expression();
  endsAtRelation_ = false;
  out.relation = in_.sees("=") ? Relation::equal : Relation::above;
  if (!in_.accept("=") && !in_.accept(">=") && !in_.accept("⊒"))
    in_.expected("'=' or '>=' between the two sides of the statement");
  out.right = expression();
  if (!in_.atEnd()) in_.expected("the end of the statement");
}

}  // namespace propcheck::haskell
