// From inferred types to those of the core, which have no variables.
#pragma once

#include "src/core/core.hpp"
#include "src/core/declarations.hpp"

namespace propcheck::core {

/// What the variables of a polymorphic definition stand for in one of its uses.
using Substitution = std::map<Ty, Ty>;

/// Everything here throws Error at the place that it is given.
class Monotypes {
 public:
  Monotypes(Unifier& unifier, Declarations& declarations, Program& program)
      : unifier_(unifier), declarations_(declarations), program_(program) {}

  /// The type without variables; equal ones have one address. A variable that nothing decides is Integer if
  /// it must be a number, as in Haskell, and otherwise Int.
  Ty ground(Ty type, const Substitution& substitution, const Place& at);
  /// Adds what makes `general` into that ground type.
  static void match(Ty general, Ty ground, Substitution& substitution);
  const Type& of(Ty ground, const Place& at);
  /// Whether the file has its own instance of Eq or Ord for a type within it.
  bool hasOwnComparison(const Type& type) const;

 private:
  Unifier& unifier_;
  Declarations& declarations_;
  Program& program_;
  std::map<std::pair<Ty, Ty>, Ty> applications_;
  std::map<Ty, std::size_t> sizes_;
  std::map<Ty, const Type*> types_;
  std::set<const Type*> withOwnComparison_;
};

}  // namespace propcheck::core
