// Programs whose loops go round several times and end. One drawn from the grammar alone mostly
// skips its body or never leaves it.
#pragma once

#include "generators/expressions/kinded.hpp"
#include "src/term/edit.hpp"

namespace propcheck {

class LoopGenerator {
 public:
  explicit LoopGenerator(const LaidOutPair& pair);
  static bool suits(const LaidOutPair& pair);

  Expr draw(Dice& dice, Nodes size) const { return program(dice, size, 0); }

 private:
  /// A constructor that the pair has declared to mean one thing.
  struct Word {
    template <class... Arguments>
    Expr operator()(Arguments... arguments) const {
      return Expr(construct(*constructor, arguments...));
    }
    const Constructor* constructor;
  };

  Expr leaf(Dice& dice) const;
  Expr sumTo(Dice& dice, Int n, Nodes size) const;
  Expr program(Dice& dice, Nodes size, std::size_t nesting) const;
  Expr countingLoop(Dice& dice, Nodes size, std::size_t nesting) const;

  Word literal_;
  Word sum_;
  Word get_;
  Word put_;
  Word loop_;
  TermGenerator straight_;  ///< Of expressions on numbers, without a loop.
};

}  // namespace propcheck
