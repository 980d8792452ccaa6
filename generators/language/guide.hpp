// What drawing needs to know of a language's rules as a whole. It is worked out once, and threads share it.
#pragma once

#include <atomic>

#include "src/language/typing.hpp"

namespace propcheck::language {

/// A rule and one of its fields: a child, or a `Var` or an `Index`.
struct Slot {
  const Rule* rule;
  std::size_t field;
};

class Guide {
 public:
  static constexpr std::size_t unreachable = 1'000;

  explicit Guide(const Language& described);

  /// The fields that take a variable.
  std::span<const Slot> references() const { return references_; }
  /// The fields that take a term of that sort, other than the rest of a sequence.
  std::span<const Slot> slotsFor(SortId sort) const { return slots_[static_cast<std::size_t>(sort)]; }
  /// How many levels below a term of sort `outer` the nearest of sort `inner` can be.
  std::size_t distance(SortId outer, SortId inner) const {
    return distances_[static_cast<std::size_t>(outer)][static_cast<std::size_t>(inner)];
  }
  /// How many rules this one stands for: several if it only leads to them, or to the main part of a program.
  float breadth(const Rule& rule) const { return breadths_[language.numberOf(*rule.constructor)]; }

  /// Whether any rule only passes to another sort.
  bool hasFreeNodes() const { return hasFreeNodes_; }
  bool hasStatements() const { return hasStatements_; }

  /// The nodes of a term, less those that only pass to another sort.
  Nodes costOf(Term term) const;
  /// The most brackets and blocks that are open at once in its text.
  std::size_t depthOf(Term term) const;
  /// The cost of a simple term for the child that uses no outer variable; 0 if none is known.
  Nodes closedCost(const Types& types, const Child& child, Row frame) const;

  const Language& language;

 private:
  void findDistances();
  float breadthOf(const Rule& rule) const;
  float rulesBehind(SortId sort) const;
  Nodes findClosedCost(const Types& types, const Child& child, Row frame) const;

  std::vector<Slot> references_;
  std::vector<std::vector<Slot>> slots_;
  std::vector<std::vector<std::size_t>> distances_;
  std::vector<float> breadths_;
  bool hasFreeNodes_ = false;
  bool hasStatements_ = false;
  /// A hash of a goal, with its closed cost in the lowest bits. That depends on nothing but the goal, so it
  /// does not matter which thread comes first.
  mutable std::array<std::atomic<std::uint64_t>, 4'096> closedCosts_{};
};

}  // namespace propcheck::language
