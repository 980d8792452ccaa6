// The interpreter's primitives: arithmetic, comparison and the memory model. It is part of interpreter.hpp.
#pragma once

#include <set>

#include "src/evaluator/interpreter.hpp"

namespace propcheck::evaluator {

template <class Self>
Value Interpreter<Self>::primitive(const core::Expr& expr, Frame frame) {
  std::array<Value, 3> arguments;
  if (!evaluateArguments(expr, frame, arguments.data())) return {};
  self().beforePrimitive(expr, arguments.data());
  for (std::size_t i = 0; i < expr.arguments.size() && expr.primitive != core::Primitive::error; ++i) {
    const bool isStored = expr.primitive == core::Primitive::set && i == 1;
    if (!isStored) arguments[i] = self().inspected(arguments[i]);
    if (!arguments[i]) return {};
  }
  const Value result = computed(expr, arguments.data());
  if (result.is(heads::largeInteger)) {
    run.steps += wordsOf(result);
    if (wordsOf(result) > largestInteger) return fail({Undefined::Cause::integer, &expr, nullptr, frame});
  }
  if (hasFailed()) return {};
  if (!result) return fail({Undefined::Cause::primitive, &expr, inArena(arguments)->data(), frame});
  return Self::isLazy ? self().inspected(result) : result;
}

template <class Self>
Value Interpreter<Self>::computed(const core::Expr& expr, const Value* arguments) {
  using enum core::Primitive;
  const auto truth = [&](bool holds) { return constructed(expr.type->constructors[holds ? 1 : 0]); };
  const Value a = arguments[0];
  const Value b = arguments[1];
  switch (expr.primitive) {
    case equal: return truth(compare(a, b, core::Relation::equal) == 0);
    case less: return truth(compare(a, b, core::Relation::equal) < 0);
    case below: return truth(compare(b, a, core::Relation::above) == 0);
    case convert: return converted(a, *expr.type);
    case error: return {};
    case empty: return constructed(heads::noCell);
    case first: return numberValue(0);
    case next: return numberValue(plus(a.number, 1));
    case set: return withRegister(arguments[2], a.number, b, run.steps);
    case free: return withRegister(b, a.number, {}, run.steps);
    case get:
    case freeFrom: {
      Value memory = b;
      for (; memory.is(heads::cell) && registerOf(memory) < a.number; ++run.steps) memory = restOf(memory);
      if (expr.primitive == freeFrom) return truth(memory.is(heads::noCell));
      return memory.is(heads::cell) && registerOf(memory) == a.number ? heldIn(memory) : Value();
    }
    default:
      return expr.type->kind == core::Type::Kind::exactInteger ? exact(expr.primitive, a, b)
                                                               : wrapping(expr.primitive, a.number, b.number);
  }
}

template <class Self>
Value Interpreter<Self>::converted(Value value, const core::Type& to) {
  using enum core::Type::Kind;
  if (value.head->type != nullptr) value = numberValue(static_cast<Int>(value.head->position));
  if (to.kind == exactInteger) return value;
  if (to.kind != character && to.kind != data) return numberValue(lowestBits(value));
  const Int count = to.kind == character ? 0x110000 : std::ssize(to.constructors);
  if (!value.is(heads::number) || value.number < 0 || value.number >= count) return {};
  return to.kind == character ? value : constructed(to.constructors[static_cast<std::size_t>(value.number)]);
}

template <class Self>
int Interpreter<Self>::compare(Value a, Value b, core::Relation relation) {
  // Code shares its continuations, and would be of exponential size as a tree.
  constexpr std::size_t beforeRemembering = 500;
  std::set<std::pair<const Value*, const Value*>> compared;
  detail::ArenaVector<std::pair<Value, Value>> later;
  for (std::size_t visited = 0;; ++visited, ++run.steps) {
    a = self().inspected(a);
    b = a ? self().inspected(b) : a;
    if (!b) return 1;
    while (relation == core::Relation::above && a.is(heads::cell) &&
           (b.is(heads::noCell) || registerOf(a) < registerOf(b)))
      a = restOf(a);
    if (a.is(heads::number) && b.is(heads::number)) {
      if (a.number != b.number) return a.number < b.number ? -1 : 1;
    } else if (a.is(heads::largeInteger) || b.is(heads::largeInteger)) {
      if (const int order = compareIntegers(a, b); order != 0) return order;
    } else if (a.head != b.head) {
      return a.head->position < b.head->position ? -1 : 1;
    } else if (std::size_t count = fieldCount(a);
               count > 0 && (a.fields != b.fields || Self::isLazy) &&
               (visited < beforeRemembering || compared.emplace(a.fields, b.fields).second)) {
      if (later.empty()) later.reserve(8);
      for (; count > 0; --count) later.emplace_back(a.fields[count - 1], b.fields[count - 1]);
    }
    if (later.empty()) return 0;
    std::tie(a, b) = later.back();
    later.pop_back();
  }
}

}  // namespace propcheck::evaluator
