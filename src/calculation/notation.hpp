// The prover's terms as Haskell, in which a call stands where its result is used.
#pragma once

#include "src/prover/proof.hpp"

namespace propcheck::calculation {

using prover::Body, prover::Term;

struct Expression {
  /// Its own arguments are values. For a call, a fact is about just this term.
  Term term;
  std::vector<Expression> arguments{};
};

/// What stands for each of some variables.
using Expressions = std::map<Term, Expression>;

/// `otherwise` is for the variables that have no expression.
Expression expressionOf(Term term, const Expressions& variables,
                        const std::function<Expression(Term)>& otherwise);
Expression expressionOf(Term term, const Expressions& variables = {});
/// As the file would call it.
std::string nameOf(const prover::Function& function);

/// It gives each variable a name of its own, as they come.
class Notation {
 public:
  explicit Notation(const prover::Definitions& definitions);

  std::string operator()(const Expression& expression) { return at(0, expression); }
  /// That the call or the test has the value.
  std::string fact(const Expression& call, const Expression& value);
  /// As a statement that a file could have.
  std::string claim(const prover::Claim& claim);

 private:
  std::string at(int precedence, const Expression& expression);
  std::string applied(int precedence, const std::string& head, std::span<const Expression> arguments);
  std::string constructed(int precedence, const Expression& expression);
  std::string closure(int precedence, const prover::Function& function,
                      std::span<const Expression> arguments);
  const std::string& variable(Term term);

  const prover::Definitions& definitions_;
  std::map<Term, std::string> names_;
  std::set<std::string> taken_;
};

}  // namespace propcheck::calculation
