// Reads types, expressions, declarations and statements from tokens. Everything here throws Error.
#pragma once

#include "src/haskell/layout.hpp"
#include "src/haskell/module.hpp"
#include "src/haskell/syntax.hpp"

namespace propcheck::haskell {

using Fixities = std::function<Fixity(std::string_view name)>;

/// Counts one level of a recursive descent, so that no input overflows the stack.
class Nesting {
 public:
  Nesting(std::size_t& depth, const Layout& in) : depth_(++depth) {
    if (depth > 1'000) in.here().fail("nested deeper than the limit of 1,000");
  }
  Nesting(const Nesting&) = delete;
  Nesting& operator=(const Nesting&) = delete;
  ~Nesting() { --depth_; }

 private:
  std::size_t& depth_;
};

/// Without its module, as `insert` is of `Data.Map.insert`.
std::string_view unqualified(std::string_view name);
bool isVariableName(const Token& token);
bool isOperator(const Token& token);

/// A type with its context, if it has one.
Signature readSignature(Layout& in);

class Parser {
 public:
  Parser(Layout& in, Fixities fixities) : in_(in), fixities_(std::move(fixities)) {}

  /// One equation or one pattern binding; or, for a signature, a binding for each of its names.
  std::vector<Binding> declaration();
  /// Fills in the premises, the relation and the sides.
  void statement(Statement& out);

 private:
  struct Operator {
    Expr name;
    Fixity fixity;
  };

  Expr expression();
  /// Operands with the operators between them, as far as those bind more tightly than `before`.
  Expr operation(const Operator* before = nullptr);
  std::optional<Operator> operatorAhead() const;
  void skipOperator();
  Expr operand();
  Expr application();
  std::optional<Expr> atom();
  Expr withFields(Expr record);
  Expr parenthesised(Place at);
  Expr bracketed(Place at);
  Expr named(const Token& token) const;
  /// Runs `read` where `>=` is an operator again.
  template <class Read>
  auto enclosed(Read read);

  std::vector<Clause> alternatives();
  Clause rightSide(Place at, std::vector<Expr> patterns, std::string_view arrow);
  Qualifier qualifier();
  std::vector<Qualifier> qualifiers();
  std::vector<Binding> bindings();
  bool seesSignature() const;
  Premise premise();

  Layout& in_;
  Fixities fixities_;
  std::size_t depth_ = 0;
  /// Whether `>=` ends the expression, as on the left side of a statement.
  bool endsAtRelation_ = false;
};

/// Adds to a name's binding another signature or equation of it. `follows` says that the declaration before
/// was an equation of the same name.
void merge(Binding& binding, Binding more, bool follows);

}  // namespace propcheck::haskell
