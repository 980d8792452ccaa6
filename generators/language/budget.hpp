// How much of a program's size is used up.
#pragma once

#include <propcheck/term.hpp>

namespace propcheck::language {

struct Budget {
  /// What the rest of the program may cost.
  Nodes left() const { return size - std::min(size, spent); }
  /// What the terms so far have taken of their parents' room.
  Nodes charged() const { return spent - takenFromEnd; }
  /// Whether a block of that size could be had from the end of the program, and leave room for its uses.
  bool canSpare(Nodes block) const { return (3 * spent) + block < 2 * size; }

  Nodes size = 0;
  /// The cost of all that has been begun, and not taken back.
  Nodes spent = 0;
  /// How much of that small blocks have taken beyond their own room.
  Nodes takenFromEnd = 0;
};

}  // namespace propcheck::language
