// Configurations that a machine could be in: live registers, real handler chains, frames to return to.
#pragma once

#include "generators/contexts/code.hpp"
#include "src/term/case.hpp"

namespace propcheck {

class ConfigurationGenerator {
 public:
  explicit ConfigurationGenerator(const Pair& pair);

  struct Options {
    /// As the statements about `compile` need.
    bool emptyMemory = false;
    /// The semantics' environment, if the machine's comes from it.
    Env e{};
    /// Of 100 registers, how many hold a handler.
    std::size_t handlers = 25;
  };

  /// Fills in a, h, e, q, s, l and m, as far as the machine has them, and says what they hold.
  Scene draw(Dice& dice, Case& in, const Options& options) const;

  /// An arbitrary value of a sort such as "Acc" or "Han".
  Term value(Dice& dice, std::string_view sort) const;
  const CodeGenerator& code() const { return code_; }

 private:
  class Draw;

  Shape shape_;
  CodeGenerator code_;
  TermGenerator terms_;
  /// The pair's forms of values; null where it has none.
  const Constructor* accumulatorNumber_;
  const Constructor* registerNumber_;
  const Constructor* savedHandler_;
  bool hasLabels_;
  std::vector<const Constructor*> otherValues_;
};

}  // namespace propcheck
