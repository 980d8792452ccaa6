// Arbitrary code that mostly runs to its end and reads live registers, by the effects that its pair declares.
#pragma once

#include "generators/contexts/abstract_state.hpp"
#include "generators/terms/generator.hpp"

namespace propcheck {

class CodeGenerator {
 public:
  explicit CodeGenerator(const LaidOutPair& pair);

  /// About `length` instructions. `reckless` code sometimes ignores the state.
  Code draw(Dice& dice, const AbstractState& state, Nodes length, bool reckless = false) const;

 private:
  class Draw;
  struct Instruction {
    const Constructor* op;
    declared::Effect effect;
  };

  TermGenerator parts_;
  std::vector<Instruction> continuing_;
  std::vector<Instruction> ending_;
  /// Those that code needs at certain points, if the machine has them.
  std::optional<Instruction> givesLiteral_;
  std::optional<Instruction> combinesTwo_;
  std::optional<Instruction> storesClosure_;
  std::optional<Instruction> removesHandler_;
  std::optional<Instruction> returns_;
  std::optional<Instruction> joins_;
};

}  // namespace propcheck
