// The parts of a case that have not been chosen yet. A hole is filled when evaluation first looks at it, so
// that the choice can suit what is asked of it.
#pragma once

#include "generators/equations/shapes.hpp"

namespace propcheck::equations {

using evaluator::Value;

struct Hole : evaluator::Pending {
  FieldId field;
  Room room;

  const core::Type& type() const { return **field; }
};

class Holes {
 public:
  Holes(const Shapes& shapes, Dice& dice);

  static Value make(FieldId field, Room room);
  /// Null unless it is a hole that has not been filled.
  static Hole* open(Value value);
  /// The value; if it is an open hole, with a head chosen at random.
  Value chosen(Value value);

  /// A copy with holes for some of its leaves. It takes their room from `spare`.
  Value withLeavesOpen(Value value, FieldId field, Room& spare);

  /// Fills holes so that one of the equations matches, if they have a say in which does.
  void steer(const std::vector<core::Equation>& equations, const Value* arguments);
  /// Fills holes so that the pattern matches, as far as it can.
  void aim(const core::Pattern& pattern, Value value);
  /// Fills holes so that `a` is equal to `b`, or above it.
  void relate(Value a, Value b, const core::Type& type, core::Relation relation);
  void aimAtFreeFrom(Value reg, Value memory);
  void aimAtSetRegister(Value reg, Value memory);

  /// The holes that have been filled, in order.
  std::span<Hole* const> filled() const { return {filled_.data(), filled_.size()}; }
  /// Opens all but the first so many again.
  void undo(std::size_t kept);

  /// After a choice has failed, small numbers and leaves are the more likely to work.
  bool isRetrying = false;

 private:
  /// In percent.
  static constexpr std::size_t registerIsSet = 65;
  static constexpr Room roomInRegister = 4;
  static constexpr std::array<Int, 16> smallNumbers{0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 2, 2, 2, 3, 4};

  void fill(Hole& hole, Value value);
  void fill(Hole& hole, const core::Constructor& constructor);
  /// Random bits that are the same for a constructor throughout the case.
  std::uint64_t styleOf(const core::Constructor& constructor) const;
  Int operandFor(const Hole& hole);
  /// Adds to `memory` some of the registers below `end` that it lacks.
  Value withSomeRegisters(Value memory, const core::Type& type, Int end);
  double weightOf(const Hole& hole, const core::Constructor& constructor, bool isFirst) const;
  /// 0 if the pattern cannot match. It counts the holes that would have to be filled.
  double weightOf(const core::Pattern& pattern, Value value, std::size_t& holes) const;
  /// Keeps each candidate with its share of the weights so far.
  bool replaces(double weight, double& total);

  const Shapes& shapes_;
  Dice& dice_;
  /// Gives each constructor a weight of its own in this case; 0 weighs them alike.
  std::uint64_t salt_;
  bool isDeep_;
  detail::ArenaVector<Hole*> filled_;
};

}  // namespace propcheck::equations
