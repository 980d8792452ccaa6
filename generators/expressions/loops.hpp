// Programs whose loops go round several times and end. One drawn from the grammar alone mostly
// skips its body or never leaves it.
#pragma once

#include "generators/terms/generator.hpp"

namespace propcheck {

class LoopGenerator {
 public:
  explicit LoopGenerator(const Grammar& grammar);
  static bool suits(const Grammar& grammar);

  Expr draw(Dice& dice, Nodes size) const { return program(dice, size, 0); }

 private:
  Expr program(Dice& dice, Nodes size, std::size_t nesting) const;
  Expr countingLoop(Dice& dice, Nodes size, std::size_t nesting) const;

  TermGenerator straight_;  ///< Of expressions without While.
};

}  // namespace propcheck
