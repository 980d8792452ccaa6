// The expressions of a pair, with the environments that they need.
#pragma once

#include <optional>

#include "generators/expressions/functions.hpp"
#include "generators/expressions/loops.hpp"

namespace propcheck {

struct Program {
  Expr x;
  Env e;
  bool givesClosure = false;
};

/// Chooses among the grammar's own generator and those that add what a grammar cannot say.
class ExpressionGenerator {
 public:
  struct Options {
    bool open = false;
    /// The percentage of lambda terms or loops that come with no promise of a value.
    std::size_t wild = 10;
  };

  explicit ExpressionGenerator(const Grammar& grammar);

  /// Of up to `size` nodes, or else `given` with numbers for its variables.
  Program draw(Dice& dice, Nodes size, Term given, Options options) const;
  bool hasVariables() const { return terms_.syntax().hasVariables(); }

 private:
  Program drawLambda(const LambdaGenerator& lambdas, Dice& dice, Nodes size, Options options) const;

  TermGenerator terms_;
  SortId expr_;
  std::optional<LambdaGenerator> lambdas_;
  std::optional<LoopGenerator> loops_;
};

}  // namespace propcheck
