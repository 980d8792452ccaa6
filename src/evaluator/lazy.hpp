// Evaluation by need, as in Haskell. It tells a file that relies on laziness from one that is wrong.
#pragma once

#include "src/evaluator/interpreter.hpp"

namespace propcheck::evaluator {

class Lazy final : public Interpreter<Lazy> {
 public:
  explicit Lazy(Run start) : Interpreter(start) {}

 private:
  friend Interpreter;
  static constexpr bool isLazy = true;

  /// An expression; or, if `binding` is set, the variable at `slot` in its pattern, when that matches
  /// `whole`.
  struct Thunk : Pending {
    const core::Expr* expr;
    Frame frame;
    const core::Guard* binding = nullptr;
    Value whole{};
    core::Slot slot{};
  };

  Value inspected(Value value) {
    if (!value.is(heads::pending)) return value;
    auto& thunk = static_cast<Thunk&>(*value.pending);
    if (thunk.value) return thunk.value;
    if (thunk.binding == nullptr) return thunk.value = evaluate(*thunk.expr, thunk.frame);
    if (!takes(*thunk.binding, thunk.whole, thunk.frame)) return {};
    return thunk.value = inspected(thunk.frame[thunk.slot]);
  }

  static Value argument(const core::Expr& expr, Frame frame) {
    if (expr.kind == core::Expr::Kind::variable) return frame[expr.slot];
    if (expr.kind == core::Expr::Kind::number) return numberValue(expr.number);
    return pendingValue(inArena(Thunk{{}, &expr, frame}));
  }

  bool passes(const core::Guard& guard, Frame frame) {
    const Value whole = argument(guard.value, frame);
    if (guard.kind != core::Guard::Kind::binding || guard.pattern.kind == core::Pattern::Kind::any)
      return takes(guard, whole, frame);
    for (const core::Variable& each : core::variablesOf(guard.pattern))
      frame[each.slot] = pendingValue(inArena(Thunk{{}, nullptr, frame, &guard, whole, each.slot}));
    return true;
  }
};

}  // namespace propcheck::evaluator
