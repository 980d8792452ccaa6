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

/// By so many nodes the use of a variable may overspend. Later siblings make up for it.
constexpr Nodes slack = 3;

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
  /// The same where all types are known, with so many unread variables.
  float weight(const Rule& rule, Place place, std::size_t unread) const {
    if (wastesRoom(rule, place)) return lastResort;
    if (rule.takesApart) return weightOfExpression(rule, place) * buildingWeight_;
    // Only a call asks for a function, and so leads to a binder.
    return weightOfExpression(rule, place) * (rule.wraps ? 1.5F : 1) / reluctance(rule, unread);
  }
  /// Whether the term is so small that a variable has no later chance in it. Among statements it has many
  /// more, and operators would get none.
  bool isLastChance(Place place) const { return place.size <= (hasStatements_ ? 2 : 4); }
  /// The percentage of such terms that go out of their way for an unread variable.
  std::size_t urgencyAt(Place place) const {
    if (hasStatements_) return isLastChance(place) ? 85 : urgency / 3;
    return isLastChance(place) ? 97 : urgency;
  }
  /// How many of the `place.size` spare nodes each child gets: the `small` one few, and `twins` all alike.
  Shares shares(const Rule& rule, Place place, std::size_t small, bool twins);
  /// Whether the statement ends a block, in a program that likes to leave blocks by a jump. A machine then
  /// has to clean up their variables in another way.
  bool wantsJump(Place place) const {
    return endsInJumps_ && !place.isItem && place.depth > 0 && place.size <= grain;
  }
  /// An integer, a boolean or a text.
  Int value(const Rule& rule, std::size_t operand);
  /// The term itself, or with one literal or text drawn again, which a careless equality misses.
  Term copyOf(Term term);

  // Percentages.
  std::size_t repeats;    ///< Of subterms: those that copy an earlier one.
  std::size_t shadowing;  ///< Of `Bind`s: those that hide another, where they can.
  std::size_t urgency;    ///< Of large subterms: those that go out of their way for an unread variable.
  std::size_t focus;      ///< Of statements: those that are built around a variable.
  std::size_t variety;    ///< Of statements: those that are built around a rule.
  std::size_t enlarged;   ///< Of small blocks: those that take room from the end of the program.
  /// How much likelier a local variable is used within a function, which then captures it.
  float capturing;
  /// The size of an ordinary statement. Up to it, a term may be of any form.
  Nodes grain;

 private:
  enum class Split : std::uint8_t { uniform, even, toFirst, toLast, toAny, byConstructor, toScope };

  /// The weight of a rule that would waste the room.
  static constexpr float lastResort = 1e-9F;

  static bool wastesRoom(const Rule& rule, Place place) {
    constexpr Nodes leafSize = 2;
    return !rule.grows && place.size > std::max(leafSize, rule.cheapest);
  }
  float weightOfExpression(const Rule& rule, Place place) const {
    return favour(rule) * (place.size > grain && (rule.recurs || rule.passes) ? recursionWeight_ : 1);
  }
  /// How much less likely the rule is for binding yet another variable.
  float reluctance(const Rule& rule, std::size_t unread) const {
    return rule.binds && thrifty_ ? static_cast<float>(1 + (unread * unread)) : 1;
  }
  /// The same all through one program, and unrelated for different arguments.
  std::uint64_t constantFor(const Rule& rule, std::uint64_t matter) const;
  float weightOfStatement(const Rule& rule, Place place, std::size_t locals) const;
  Shares sharesInSequence(const Rule& rule, Nodes spare);
  std::size_t spine(const Rule& rule, std::size_t choices);
  Term changed(Term term);
  Int integer(const Operand& field);

  const Language& language_;
  bool hasStatements_;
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
