// What one random program is like. Each draws its own, since one blend for all would reach no extreme.
#pragma once

#include "generators/terms/literals.hpp"
#include "src/language/typing.hpp"

namespace propcheck::language {

class Style {
 public:
  Style(const Language& language, Dice& dice);

  /// How likely the rule is for a term of about `size` nodes, with so many `unused` variables in scope.
  /// It is never 0, so that any rule is a last resort.
  std::size_t weight(const Rule& rule, const Types& types, const Goal& goal, Nodes size,
                     std::size_t unused) const;
  /// How many of the spare nodes each child gets: none the `small` one, and `twins` all alike.
  std::array<Nodes, Constructor::maxFields> shares(const Rule& rule, Nodes spare,
                                                   std::optional<std::size_t> small, bool twins);
  /// An integer, a boolean or a text.
  Int value(const Rule& rule, std::size_t operand);

  /// Whether the rule has a child of unbounded size, other than that one.
  bool canGrow(const Rule& rule, std::optional<std::size_t> except) const;

  // Percentages.
  std::size_t repeats;  ///< Of subterms: those that copy an earlier one.
  std::size_t hiding;   ///< Of `Bind`s: those that hide another, where they can.
  std::size_t urgency;  ///< Of large subterms: those that go out of their way for an unused variable.
  /// Up to this size a term may be of any form. A larger one mostly has parts of its own sort.
  Nodes grain;

 private:
  enum class Split : std::uint8_t { uniform, even, toFirst, toLast, toAny, byConstructor, toScope };

  /// The same all through one program, and unrelated for different arguments.
  std::uint64_t habit(const Rule& rule, std::uint64_t matter) const;
  std::size_t diet(const Rule& rule) const;
  std::size_t spine(const Rule& rule, std::size_t choices);
  Int integer(const Operand& field);

  const Language& language_;
  Dice& dice_;
  std::uint64_t salt_;
  Split split_;
  Nodes spineSlack_;
  bool evenDiet_;
  bool fewTexts_;
  /// Whether it holds back from binding more while some variables are unused.
  bool thrifty_;
  /// A type of this size is not built on any further. Each step costs time in proportion to its type.
  std::size_t largestType_;
  std::size_t recursionWeight_;
  std::size_t variableWeight_;
  std::size_t binderWeight_;
  std::size_t buildingWeight_;
  std::size_t inventingWeight_;
};

}  // namespace propcheck::language
