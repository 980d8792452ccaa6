// Narrowing: evaluation on a case with holes, which fills them so that it can go on. Where it cannot, it
// takes back the latest choices and makes others. So premises hold, machines run and variables are bound,
// though nothing here knows what a machine or a variable is.
#pragma once

#include "generators/equations/holes.hpp"
#include "src/evaluator/interpreter.hpp"

namespace propcheck::equations {

class Narrowing final : public evaluator::Interpreter<Narrowing> {
 public:
  Narrowing(Holes& holes, Dice& dice, evaluator::Run start, std::size_t retries)
      : Interpreter(start), holes_(holes), dice_(dice), retries_(retries) {}

  /// Whether it could make the premise hold.
  bool meets(const core::Guard& premise, evaluator::Frame frame);
  /// Whether it could make the expression defined.
  bool defines(const core::Expr& expr, evaluator::Frame frame);

  /// Results that it takes only if a few other choices give them too, such as the Nothing of a type error.
  std::span<const core::Constructor* const> avoided;

 private:
  friend Interpreter;
  /// A choice must outlast all that follows from it, to be taken back if that fails.
  static constexpr bool hasTailCalls = false;

  Value reduce(const core::Expr& expr, evaluator::Frame frame);
  Value inspected(Value value) { return value.is(evaluator::heads::pending) ? holes_.chosen(value) : value; }
  void beforeMatch(const std::vector<core::Equation>& equations, const Value* arguments) {
    holes_.steer(equations, arguments);
  }
  void beforePrimitive(const core::Expr& expr, const Value* arguments);
  bool passes(const core::Guard& guard, evaluator::Frame frame);
  /// Runs `attempt` again while it gives false, has made a choice, and may.
  template <class Attempt>
  void retried(Attempt attempt);

  Holes& holes_;
  Dice& dice_;
  std::size_t retries_;
  const core::Expr* premise_ = nullptr;
};

}  // namespace propcheck::equations
