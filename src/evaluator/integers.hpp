// Arithmetic: Int wraps, and Integer does not.
#pragma once

#include "src/evaluator/value.hpp"

namespace propcheck::evaluator {

/// In words of 64 bits.
constexpr std::size_t largestInteger = 4'096;

/// One of the primitives from `add` to `mod`. Undefined for a division by zero, or one that overflows.
inline Value wrapping(core::Primitive operation, Int a, Int b) {
  using enum core::Primitive;
  if (operation == add) return numberValue(plus(a, b));
  if (operation == subtract) return numberValue(plus(a, times(-1, b)));
  if (operation == multiply) return numberValue(times(a, b));
  const bool wantsRest = operation == rem || operation == mod;
  if (b == 0) return {};
  if (b == -1 && wantsRest) return numberValue(0);
  if (b == -1 && a == std::numeric_limits<Int>::min()) return {};
  const bool roundsDown = (operation == div || operation == mod) && a % b != 0 && (a < 0) != (b < 0);
  return numberValue(wantsRest ? (a % b) + (roundsDown ? b : 0) : (a / b) - (roundsDown ? 1 : 0));
}

/// The same on Integers.
Value exact(core::Primitive operation, Value a, Value b);
std::size_t wordsOf(Value integer);
/// Negative, zero or positive.
int compareIntegers(Value a, Value b);
Int lowestBits(Value integer);
std::string decimal(Value integer);

}  // namespace propcheck::evaluator
