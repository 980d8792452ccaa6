// Lambda terms that compute. A term drawn from the grammar alone is mostly stuck or already a value,
// so these are built from simple types.
#pragma once

#include "generators/terms/literals.hpp"
#include "src/pairs/typed/language.hpp"

namespace propcheck {

/// A simple type over nat with at most that many arrows.
typed::Type drawType(Random& random, std::size_t arrows);
/// The size of the smallest closed term of a type.
Nodes smallestOfType(typed::Type type);

class LambdaGenerator {
 public:
  /// The grammar's "Expr" has Val, Var, App and one binder. Throw and Catch may have any type, and
  /// any other constructor is taken for an operation on numbers.
  explicit LambdaGenerator(const Grammar& grammar);
  static bool suits(const Grammar& grammar);

  /// A term of at most `size` nodes, if the type has one. `context` has the types of the free
  /// variables, Var 0 last. Of 100 nodes, `damage` are ill-typed, unbound or divergent.
  Expr draw(Dice& dice, typed::Type type, Nodes size, std::span<const typed::Type> context,
            std::size_t damage = 0) const;

 private:
  class Draw;
  const Constructor* binder_ = nullptr;
  std::vector<const Constructor*> operations_;
  bool exceptions_ = false;
};

}  // namespace propcheck
