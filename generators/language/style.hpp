// What one random program is like. Each draws its own, since one blend for all would reach no extreme.
#pragma once

#include "generators/language/guide.hpp"
#include "generators/language/variables.hpp"
#include "generators/terms/literals.hpp"

namespace propcheck::language {

/// What is known of the place of a term, besides its goal. It is small enough to be passed in registers.
struct Place {
  /// The cost to aim at.
  Nodes size;
  /// How many brackets and blocks are open.
  std::uint32_t depth = 0;
  /// Whether it is an item of a sequence, which goes on after it.
  bool isItem = false;
};

/// The weight of what is mostly a waste, but must stay possible.
constexpr float seldom = 1.F / 16;

class Style {
 public:
  using Shares = std::array<std::uint32_t, Constructor::maxFields>;
  static constexpr std::size_t noChild = Constructor::maxFields;
  /// No term goes on growing within so many brackets. Compilers refuse 200 or 256.
  static constexpr std::size_t deepest = 100;

  Style(const Guide& guide, Dice& dice);

  /// How much this program favours the rule, wherever it stands.
  float favour(const Rule& rule) const { return favours_[language_.numberOf(*rule.constructor)]; }
  /// How likely the rule is here. It is never 0, so that any rule is a last resort.
  float weight(const Rule& rule, const Types& types, const Goal& goal, Place place,
               const Nearby& nearby) const;
  /// How many of the `place.size` spare nodes each child gets: the `small` one few, and `twins` all alike.
  Shares shares(const Rule& rule, Place place, std::size_t small, bool twins);
  /// Whether the statement ends a block, in a program that likes to leave blocks by a jump. A machine then
  /// has to clean up their variables in another way.
  bool wantsJump(Place place) const {
    return endsInJumps_ && !place.isItem && place.depth > 0 && place.size <= grain;
  }
  /// An integer, a boolean or a text.
  Int value(const Rule& rule, std::size_t operand);

  // Percentages.
  std::size_t repeats;  ///< Of subterms: those that copy an earlier one.
  std::size_t hiding;   ///< Of `Bind`s: those that hide another, where they can.
  std::size_t urgency;  ///< Of large subterms: those that go out of their way for an unread variable.
  std::size_t focus;    ///< Of statements: those that are built around a variable.
  std::size_t variety;  ///< Of statements: those that are built around a rule.
  std::size_t loans;    ///< Of small blocks: those that take room from the end of the program.
  /// How much likelier a local variable is used within a function, which then captures it.
  float capturing;
  /// The size of an ordinary statement. Up to it, a term may be of any form.
  Nodes grain;

 private:
  enum class Split : std::uint8_t { uniform, even, toFirst, toLast, toAny, byConstructor, toScope };

  /// The same all through one program, and unrelated for different arguments.
  std::uint64_t constantFor(const Rule& rule, std::uint64_t matter) const;
  float weightOfStatement(const Rule& rule, Place place, std::size_t locals) const;
  Shares sharesInSequence(const Rule& rule, Nodes spare);
  std::size_t spine(const Rule& rule, std::size_t choices);
  Int integer(const Operand& field);

  const Language& language_;
  Dice& dice_;
  std::uint64_t salt_;
  Split split_;
  Nodes spineSlack_;
  bool fewTexts_;
  bool endsInJumps_;
  /// Whether it holds back from binding more while some variables are unread, outside sequences.
  bool thrifty_;
  /// A type of this size is not built on any further. Each step costs time in proportion to its type.
  std::size_t largestType_;
  /// The percentage of statements that are larger than the grain.
  std::size_t compounds_;
  float recursionWeight_;
  float buildingWeight_;
  float inventingWeight_;
  detail::ArenaVector<float> favours_;
};

}  // namespace propcheck::language
