// The values of the core. They live in the arena.
#pragma once

#include "src/core/core.hpp"

namespace propcheck::evaluator {

struct Value;

/// What stands in `head` for a value that no constructor makes. Only their addresses matter.
namespace heads {
/// An Int, a Char, a Reg, or an Integer that fits in 64 bits.
inline const core::Constructor number{"number"};
inline const core::Constructor largeInteger{"large integer"};
inline const core::Constructor closure{"closure"};
/// A memory is a list of cells in the order of their registers: the register, its value, and the rest.
inline const core::Constructor cell{"cell"};
inline const core::Constructor noCell{"no cell"};
inline const core::Constructor pending{"pending"};
}  // namespace heads

struct Closure {
  const core::Function* function;
  std::size_t given;
  Value* arguments;
};
struct LargeInteger;
struct Pending;

/// It is undefined if it has no head.
struct Value {
  explicit operator bool() const { return head != nullptr; }
  bool is(const core::Constructor& other) const { return head == &other; }

  const core::Constructor* head = nullptr;
  union {
    Int number = 0;
    Value* fields;
    const Closure* closure;
    const LargeInteger* large;
    Pending* pending;
  };
};

/// A value that is not known yet: lazy evaluation has put it off, or a generator has not chosen it.
struct Pending {
  Value value{};
};

/// Room for values that the caller must fill in.
[[gnu::always_inline, gnu::flatten]] inline Value* allocateValues(std::size_t count) {
  return static_cast<Value*>(detail::allocate(count * sizeof(Value)));
}

template <class T>
T* inArena(T object) {
  return new (detail::allocate(sizeof(T))) T(object);
}

inline Value numberValue(Int n) { return {&heads::number, {.number = n}}; }
inline Value constructed(const core::Constructor& head, Value* fields = nullptr) {
  return {&head, {.fields = fields}};
}
inline Value pendingValue(Pending* pending) { return {&heads::pending, {.pending = pending}}; }

inline Value cellValue(Int reg, Value held, Value rest) {
  Value* const fields = allocateValues(3);
  fields[0] = numberValue(reg);
  fields[1] = held;
  fields[2] = rest;
  return constructed(heads::cell, fields);
}
inline std::size_t fieldCount(Value value) { return value.is(heads::cell) ? 3 : value.head->fields.size(); }
inline Int registerOf(Value cell) { return cell.fields[0].number; }
inline Value heldIn(Value cell) { return cell.fields[1]; }
inline Value restOf(Value cell) { return cell.fields[2]; }

/// The memory with that register holding `held` or, if that is undefined, empty. It adds its work to `cells`.
inline Value withRegister(Value memory, Int reg, Value held, std::size_t& cells) {
  Value result;
  Value* end = &result;
  for (; memory.is(heads::cell) && registerOf(memory) < reg; memory = restOf(memory), ++cells) {
    *end = cellValue(registerOf(memory), heldIn(memory), {});
    end = end->fields + 2;
  }
  if (memory.is(heads::cell) && registerOf(memory) == reg) memory = restOf(memory);
  *end = held ? cellValue(reg, held, memory) : memory;
  return result;
}

/// What a pending value has become, if anything.
inline Value known(Value value) {
  while (value.is(heads::pending) && value.pending->value) value = value.pending->value;
  return value;
}

/// The variables of one equation.
struct Frame {
  Value& operator[](core::Slot slot) const { return values[static_cast<std::size_t>(slot)]; }

  Value* values = nullptr;
};

}  // namespace propcheck::evaluator
