// Which variable a program mentions next. A fault often needs a chain of them: a closure captures a variable,
// leaves its scope in another, and is called from there; so what was given a value is soon read, and from
// other blocks too.
#pragma once

#include "src/harness/random.hpp"
#include "src/language/typing.hpp"

namespace propcheck::language {

/// A point in the drawing of a program.
struct Moment {
  /// The cost of all that has been drawn.
  Nodes spent;
  /// How many brackets and blocks are open.
  std::size_t depth;
};

/// Of the nearest variables. Further ones have had their chances.
struct Nearby {
  /// Those that should still be read, the nearest first.
  std::array<Scope, 8> unread{};
  std::size_t unreadCount = 0;
  /// How many the innermost block has declared.
  std::size_t locals = 0;
};

class Variables {
 public:
  Variables(Typing& typing, Random& random) : typing_(typing), random_(random) {}

  /// Those of `inner` that `outer` lacks. The larger their `definition`, the more reads it deserves.
  void declare(Scope inner, Scope outer, Moment now, Nodes definition);
  Nearby nearby(Scope scope, std::size_t depth) const;
  /// One that the program is busy with, so that its uses meet; `emptyScope` if there is none.
  Scope subject(Scope scope, Moment now);
  /// Fills a `Var` or an `Index` with the variable `wanted`, or else with any but `other` that fits.
  bool refer(Use& use, std::size_t operand, Scope wanted, Scope other, Moment now);

  bool isLocal(Scope variable) const { return (*this)[variable].declaredAt > 0; }
  bool isUnread(Scope variable, std::size_t depth) const {
    return (*this)[variable].readsDue > 0 || depth < (*this)[variable].assignedAt;
  }

 private:
  /// It is not undone with the types.
  struct Usage {
    std::uint32_t mentioned;
    std::uint16_t declaredAt;
    /// The depth of its last assignment, unless it has since been read further out.
    std::uint16_t assignedAt;
    std::uint16_t readsDue;
    bool isJustAssigned;
  };

  Usage& operator[](Scope variable) { return usages_[static_cast<std::size_t>(variable)]; }
  const Usage& operator[](Scope variable) const { return usages_[static_cast<std::size_t>(variable)]; }
  template <class Suits>
  Scope referToAny(Use& use, std::size_t operand, std::size_t nearest, Suits suits);
  Scope choose(Use& use, std::size_t operand, Scope wanted, Scope other);

  Typing& typing_;
  Random& random_;
  /// By variable.
  Stack<Usage> usages_;
  /// It is kept only to spare allocations.
  detail::ArenaVector<Visible> candidates_;
};

}  // namespace propcheck::language
