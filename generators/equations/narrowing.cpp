#include "generators/equations/narrowing.hpp"

#include <utility>

namespace propcheck::equations {

template <class Attempt>
void Narrowing::retried(Attempt attempt) {
  constexpr std::size_t mostTries = 3;
  const std::size_t before = holes_.filled().size();
  for (std::size_t tries = 1; !attempt(); ++tries) {
    if (tries == mostTries || retries_ == 0 || holes_.filled().size() == before || run.undefined.isLimit())
      break;
    --retries_;
    holes_.undo(before);
    holes_.isRetrying = true;
    run.undefined = {};
  }
  holes_.isRetrying = false;
}

Value Narrowing::reduce(const core::Expr& expr, evaluator::Frame frame) {
  using enum core::Expr::Kind;
  if (expr.kind == number || expr.kind == construct || expr.kind == closure)
    return Interpreter::reduce(expr, frame);
  Value value;
  retried([&] {
    value = Interpreter::reduce(expr, frame);
    return value && std::ranges::count(avoided, value.head) == 0;
  });
  return value;
}

void Narrowing::beforePrimitive(const core::Expr& expr, const Value* arguments) {
  using enum core::Primitive;
  if (expr.primitive == get) holes_.aimAtSetRegister(arguments[0], arguments[1]);
  // A test that is no premise should come out both ways.
  constexpr std::size_t trueShare = 35;
  const bool isTest = expr.primitive == freeFrom || expr.primitive == below || expr.primitive == equal;
  if (!isTest || (&expr != premise_ && !dice_.random.percent(trueShare))) return;
  if (expr.primitive == freeFrom) return holes_.aimAtFreeFrom(arguments[0], arguments[1]);
  holes_.relate(arguments[1], arguments[0], *expr.arguments[0].type,
                expr.primitive == below ? core::Relation::above : core::Relation::equal);
}

bool Narrowing::passes(const core::Guard& guard, evaluator::Frame frame) {
  constexpr std::size_t matchingShare = 60;
  const Value value = evaluate(guard.value, frame);
  if (value && (guard.kind == core::Guard::Kind::binding || dice_.random.percent(matchingShare)))
    holes_.aim(guard.pattern, value);
  return value && takes(guard, value, frame);
}

bool Narrowing::meets(const core::Guard& premise, evaluator::Frame frame) {
  premise_ = &premise.value;
  bool holds = false;
  retried([&] {
    Value value = evaluate(premise.value, frame);
    if (value && premise.kind == core::Guard::Kind::member) {
      Value list = inspected(std::exchange(value, {}));
      for (std::size_t seen = 1; !list.head->fields.empty(); list = inspected(list.fields[1])) {
        if (dice_.random.below(seen++) == 0) value = list.fields[0];
      }
    }
    if (value) holes_.aim(premise.pattern, value);
    return holds = value && matches(premise.pattern, value, frame);
  });
  return holds;
}

bool Narrowing::defines(const core::Expr& expr, evaluator::Frame frame) {
  if (evaluate(expr, frame)) return true;
  run.undefined = {};
  return false;
}

}  // namespace propcheck::equations
