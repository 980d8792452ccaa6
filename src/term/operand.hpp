// The values that an operand's field allows, and their order.
#pragma once

#include <propcheck/term.hpp>
#include <utility>

namespace propcheck {

inline bool isInteger(const Field& field) { return field.kind == Field::Kind::integer; }
/// Whether it takes every Int, as the papers' literals do.
inline bool isPlainInteger(const Field& field) {
  return isInteger(field) && field.bits == 64 && field.isSigned;
}

/// `n` wrapped into an integer field's width. An unsigned one of 64 bits keeps its upper half as negatives.
inline Int fitted(const Field& field, Int n) {
  const unsigned unused = 64U - field.bits;
  const std::uint64_t high = static_cast<std::uint64_t>(n) << unused;
  return field.isSigned ? static_cast<Int>(high) >> unused : static_cast<Int>(high >> unused);
}
/// Whether the field has the number `n`.
inline bool hasNumber(const Field& field, Int n) {
  return fitted(field, n) == n && (field.isSigned || n >= 0);
}

inline bool haveSameValues(const Field& a, const Field& b) {
  return a.kind == b.kind && a.bits == b.bits && a.isSigned == b.isSigned &&
         std::ranges::equal(a.texts, b.texts);
}

/// Orders operands as 0, 1, -1, 2, -2, ...
inline std::pair<std::uint64_t, bool> magnitudeAndSign(const Field& field, Int n) {
  const auto bits = static_cast<std::uint64_t>(n);
  const bool negative = n < 0 && field.isSigned;
  return {negative ? 0 - bits : bits, negative};
}

}  // namespace propcheck
