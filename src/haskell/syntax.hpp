// Expressions, equations and statements as the parser gives them. It has already turned `if`, `do`,
// comprehensions, sections, lists and tuples into the forms here.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "src/haskell/place.hpp"

namespace propcheck::haskell {

/// A variable or a constructor, on its arguments. `->`, `[]`, `()` and `(,)` are constructors too.
struct TypeSyntax {
  Place at;
  std::string name;
  std::vector<TypeSyntax> arguments{};
};

struct Signature {
  std::vector<TypeSyntax> context;
  TypeSyntax type;
};

/// These hold one another. Clang can give their members initial values only within one enclosing class.
struct SyntaxTree {
  struct Clause;
  struct Binding;

  /// Patterns are expressions too, since only what follows one tells them apart.
  struct Expr {
    enum class Kind : std::uint8_t {
      variable,     ///< name
      constructor,  ///< name
      integer,      ///< number
      character,    ///< number
      string,       ///< name, in UTF-8
      application,  ///< parts: the function, and then its arguments
      lambda,       ///< clauses
      match,        ///< parts: what is inspected; clauses. A `let` inspects nothing.
      annotated,    ///< parts[0] :: signature
      record,       ///< parts[0] {alias, ...}
      wildcard,
      alias,        ///< name @ parts[0], or in a record name = parts[0]
      irrefutable,  ///< ~parts[0]
    };

    /// The function of an application; anything else itself.
    const Expr& head() const { return kind == Kind::application ? parts[0] : *this; }
    std::span<const Expr> arguments() const {
      return kind == Kind::application ? std::span(parts).subspan(1) : std::span<const Expr>();
    }

    Kind kind = Kind::wildcard;
    Place at{};
    std::string name{};
    Int number = 0;
    std::vector<Expr> parts{};
    std::vector<Clause> clauses{};
    std::shared_ptr<const Signature> signature{};
  };

  /// `pattern <- value`, or a bare `value`, or `let bindings`.
  struct Qualifier {
    Place at;
    std::optional<Expr> pattern{};
    std::optional<Expr> value{};
    std::vector<Binding> bindings{};
  };

  struct Branch {
    std::vector<Qualifier> guards;
    Expr body;
  };

  /// An equation, or an alternative of a `case`.
  struct Clause {
    Place at;
    std::vector<Expr> patterns;
    std::vector<Branch> branches;
    std::vector<Binding> where{};
  };

  /// All that is said of one name; or, without a name, `pattern = ...`.
  struct Binding {
    std::size_t arity() const { return clauses.empty() ? 0 : clauses[0].patterns.size(); }

    Place at;
    std::string name{};
    std::optional<Expr> pattern{};
    std::vector<Clause> clauses{};
    std::shared_ptr<const Signature> signature{};
  };
};
using Expr = SyntaxTree::Expr;
using Qualifier = SyntaxTree::Qualifier;
using Branch = SyntaxTree::Branch;
using Clause = SyntaxTree::Clause;
using Binding = SyntaxTree::Binding;

enum class Relation : std::uint8_t { equal, above };

struct Premise {
  /// `left` is a Boolean; `left = right`; `right <- left`; or `left ⊑ right`.
  enum class Kind : std::uint8_t { test, equal, member, below };
  Kind kind;
  Expr left;
  Expr right{};
};

struct Statement {
  Place at;
  std::string name;
  /// On one line, without its name.
  std::string text;
  std::vector<Premise> premises{};
  Expr left{};
  Relation relation{};
  Expr right{};
};

}  // namespace propcheck::haskell
