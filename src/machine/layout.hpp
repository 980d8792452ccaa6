// A pair's declarations, checked and worked out for the statements and generators that loop over them.
#pragma once

#include <propcheck/pair.hpp>

#include "src/term/case.hpp"

namespace propcheck {

using declared::Control, declared::KindName;
using Role = declared::Component::Role;

/// One of the configurations s, s' and s'' that a statement may relate.
enum class Primes : std::uint8_t { none, one, two };

/// A component, with its variables in a case.
template <class C>
struct PartOf {
  const C& operator*() const { return *component; }
  const C* operator->() const { return component; }
  /// Those configurations differ only in the components that have an order.
  const Variable& in(Primes primes) const {
    return component->isOrdered() ? variables.at(static_cast<std::size_t>(primes)) : own();
  }
  const Variable& own() const { return variables[0]; }
  /// For another value, which an order that is equality must refuse.
  const Variable& other() const { return variables[1]; }

  const C* component;
  std::array<Variable, 3> variables;
};
using TermPart = PartOf<declared::Component>;
using MemoryPart = PartOf<declared::MemoryComponent>;

/// As in "Reg, Code".
std::string fieldsOf(const Constructor& constructor);

/// With 0 for each operand. A whole program starts from it.
Term simplestValue(const Grammar& grammar, const declared::Component& component);

/// Whatever the machine lacks is absent or null.
struct LaidOutPair : Pair {
  /// Throws Error if the declarations do not fit the grammar or each other.
  explicit LaidOutPair(Pair pair);

  /// The declared one, or else the default.
  declared::Effect effectOf(const Constructor& instruction) const;
  /// The constructor of "Expr" that is declared to mean that, or null.
  const Constructor* meaning(declared::Means means) const;
  /// The declared one, or else the default.
  declared::Type typeOf(const Constructor& expression) const;
  /// Whether ⊑ is more than equality.
  bool isOrdered() const { return isOrdered_; }
  bool hasExactRegisters() const { return registers && !(*registers)->isOrdered(); }

  /// In the order in which a configuration is written, with the frames between the two.
  std::vector<TermPart> terms;
  std::vector<MemoryPart> memories;

  std::optional<TermPart> accumulator;
  std::optional<TermPart> handler;
  std::optional<TermPart> environment;
  std::optional<TermPart> stack;
  std::optional<TermPart> frames;
  std::optional<MemoryPart> registers;

  /// For each component in `terms`, its simplest value.
  std::vector<Kept> simplest;
  declared::Holding number{Num, nullptr, nullptr};
  declared::Holding closure{Clo, nullptr, nullptr};
  const Constructor* outermostHandler = nullptr;
  const Constructor* installedHandler = nullptr;
  const Constructor* savedHandler = nullptr;
  const Constructor* consOfEnvironment = nullptr;
  const Constructor* consOfStack = nullptr;

 private:
  void placeComponents();
  void findConstructors();

  bool isOrdered_ = false;
};

}  // namespace propcheck
