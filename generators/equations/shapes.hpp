// The sizes of the types of a statement, and the numbers that suit it.
#pragma once

#include <unordered_map>
#include <unordered_set>

#include "generators/terms/literals.hpp"
#include "src/evaluator/sorts.hpp"
#include "src/term/syntax.hpp"

namespace propcheck::equations {

/// A field of a constructor, or a variable, by the address of its type.
using FieldId = const core::Type* const*;
/// In nodes. It is negative if a pattern has asked for more than there was room for.
using Room = std::int64_t;

/// What all the cases of a statement have in common.
struct Shapes {
  struct Shape {
    Room smallest = 0;
    bool grows = false;
    bool holdsMemory = false;
  };

  Shapes(const core::Program& program, const evaluator::Sorts& ofVariables, const Syntax& syntax);
  const Shape& of(const core::Type& type) const { return types_.at(&type); }
  /// Null if it cannot be drawn.
  const Shape* of(const core::Constructor& constructor) const;
  /// A literal; at times one that the file has, or its neighbour.
  Int literal(Dice& dice) const;

  const evaluator::Sorts& sorts;
  /// The file's literals, but for those that are drawn often anyway.
  std::vector<Int> numbers;
  /// The integer fields that have to be small for a case to count, as indices and addresses do.
  std::unordered_set<FieldId> small;

 private:
  std::unordered_map<const core::Type*, Shape> types_;
  std::unordered_map<const core::Constructor*, Shape> constructors_;
};

}  // namespace propcheck::equations
