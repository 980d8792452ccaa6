// Configurations that a machine could be in: live registers, real handler chains, frames to return to.
#pragma once

#include "generators/contexts/code.hpp"
#include "src/term/case.hpp"

namespace propcheck {

class ConfigurationGenerator {
 public:
  explicit ConfigurationGenerator(std::shared_ptr<const LaidOutPair> pair);

  struct Options {
    /// As the statements about `compile` need.
    bool emptyMemory = false;
    /// The semantics' environment, if the machine's comes from it.
    Env e{};
    /// Of 100 registers, how many hold a handler.
    std::size_t handlers = 25;
  };

  /// Fills in each component, and says what they hold.
  AbstractState draw(Dice& dice, Case& in, const Options& options) const;

  /// An arbitrary value of a sort such as "Acc" or "Han".
  Term value(Dice& dice, std::string_view sort) const;
  const CodeGenerator& code() const { return code_; }

 private:
  class Draw;

  std::shared_ptr<const LaidOutPair> pair_;
  CodeGenerator code_;
  TermGenerator terms_;
  /// By component: the constructor of a sort that has just one, which is quick to draw; or null.
  std::vector<const Constructor*> soleForms_;
  /// Besides numbers and closures.
  std::vector<declared::Holding> kinds_;
  /// Whether "Val" has constructors of no declared kind.
  bool hasOtherValues_ = false;
};

}  // namespace propcheck
