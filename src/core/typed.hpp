// Equations with their names resolved and their types inferred, but still polymorphic and nested.
#pragma once

#include "src/core/declarations.hpp"

namespace propcheck::core {

struct Definition;

/// These hold one another. Clang can give their members initial values only within one enclosing class.
struct TypedTree {
  struct TypedClause;

  /// An expression or a pattern.
  struct Typed {
    enum class Kind : std::uint8_t {
      name,         ///< definition. A lambda is a definition that has no other use.
      constructor,  ///< constructor; in a pattern, with parts
      integer,      ///< number
      character,    ///< number
      string,       ///< text
      application,  ///< parts: the function, and then its arguments
      match,        ///< parts: what is inspected; clauses
      wildcard,
      alias,        ///< definition @ parts[0]
      irrefutable,  ///< ~parts[0]
    };

    Kind kind = Kind::wildcard;
    haskell::Place at{};
    Ty type = nullptr;
    const Definition* definition = nullptr;
    const DataConstructor* constructor = nullptr;
    Int number = 0;
    std::string text{};
    std::vector<Typed> parts{};
    std::vector<TypedClause> clauses{};
  };

  /// `pattern <- value`, unless it has bindings.
  struct TypedGuard {
    Typed pattern{};
    Typed value{};
    std::vector<const Definition*> bindings{};
    bool isMember = false;
  };

  struct TypedBranch {
    haskell::Place at;
    std::vector<TypedGuard> guards{};
    Typed body{};
  };

  struct TypedClause {
    std::vector<Typed> patterns{};
    std::vector<const Definition*> where{};
    std::vector<TypedBranch> branches{};
  };
};
using Typed = TypedTree::Typed;
using TypedGuard = TypedTree::TypedGuard;
using TypedBranch = TypedTree::TypedBranch;
using TypedClause = TypedTree::TypedClause;

/// The number of definitions around a name.
using Depth = std::uint32_t;

struct Definition {
  enum class Role : std::uint8_t {
    variable,  ///< Of a pattern or a statement.
    value,     ///< Local, and evaluated once: `pattern = clauses[0]`.
    function,  ///< Evaluated at each use, even if it takes no argument.
    builtin,   ///< A primitive or a method.
  };

  std::string name;
  haskell::Place at;
  Role role;
  Depth depth;
  bool isOfPrelude = false;
  /// The type of its equations, and the type that its uses instantiate. Only a signature makes them differ.
  Ty type = nullptr;
  Ty scheme = nullptr;
  std::vector<TypedClause> clauses{};
  Typed pattern{};
  /// For a variable in the pattern of a value.
  Definition* boundBy = nullptr;
  bool isUsed = false;
};

struct TypedStatement {
  const haskell::Statement* syntax;
  /// Those that no premise binds.
  std::vector<const Definition*> variables{};
  std::vector<TypedGuard> premises{};
  Typed left{};
  Typed right{};
  std::vector<std::string> warnings{};
};

/// The variables and the values of at most that depth which the expression uses, itself or through the local
/// functions that it names.
std::vector<const Definition*> freeIn(const Typed& expression, Depth depth);
std::vector<const Definition*> freeIn(const Definition& definition);

}  // namespace propcheck::core
