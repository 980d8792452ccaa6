// The expressions of a pair, with the environments that they need.
#pragma once

#include <optional>

#include "generators/expressions/functions.hpp"
#include "generators/expressions/loops.hpp"

namespace propcheck {

struct Program {
  Expr x;
  Env e;
  /// Of its value, as far as that is known.
  KindName kind = Num;
};

/// Chooses among the grammar's own generator and those that add what a grammar cannot say.
class ExpressionGenerator {
 public:
  struct Options {
    bool open = false;
    /// The percentage of lambda terms or loops that come with no promise of a value.
    std::size_t wild = 10;
  };

  explicit ExpressionGenerator(const LaidOutPair& pair);

  /// Of up to `size` nodes, or else `given` with numbers for its variables.
  Program draw(Dice& dice, Nodes size, Term given, Options options) const;
  /// Null unless every expression must be well typed by it.
  std::shared_ptr<const KindedGenerator> kinded() const { return lambdas_ ? nullptr : kinded_; }

 private:
  Program drawLambda(const LambdaGenerator& lambdas, Dice& dice, Nodes size, Options options) const;

  TermGenerator terms_;
  SortId expr_;
  std::shared_ptr<const KindedGenerator> kinded_;
  const Constructor* abstraction_;
  std::optional<LambdaGenerator> lambdas_;
  std::optional<LoopGenerator> loops_;
};

}  // namespace propcheck
