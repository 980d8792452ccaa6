#include "generators/language/style.hpp"

#include <bit>

namespace propcheck::language {
namespace {

/// The weight of a rule that a program mostly does without.
constexpr float leftOut = 1e-3F;

template <class T = std::size_t>
T oneOf(Random& random, std::initializer_list<std::type_identity_t<T>> choices) {
  return random.pick(std::span(choices));
}

/// Some of a rule's children, by their positions.
class Children {
 public:
  void add(std::size_t child) { positions_[count_++] = static_cast<std::uint8_t>(child); }
  std::span<const std::uint8_t> all() const { return std::span(positions_).first(count_); }

 private:
  std::array<std::uint8_t, Constructor::maxFields> positions_{};
  std::size_t count_ = 0;
};

float weightOfDeclaration(const Rule& rule, Place place, std::size_t locals) {
  constexpr Nodes roomForUses = 4;
  constexpr Nodes largeDefinition = 8;
  constexpr float ofVariable = 3;
  // Until a block has some variables, its statements have little to be about.
  constexpr std::array<float, 4> byLocals{8, 4, 2, 1};
  if (place.size < (2 * rule.cheapest) + roomForUses) return seldom;
  const float weight =
      byLocals.at(std::min(locals, byLocals.size() - 1)) * (place.depth == 0 && locals < 3 ? 2.F : 1.F);
  if (!rule.hasBlock) return weight * ofVariable;
  // Something as large as a class would take the room of many statements, and seldom be used in a small
  // block.
  return rule.cheapest > largeDefinition ? weight / static_cast<float>(2 + (place.depth * place.depth))
                                         : weight;
}

/// Hands out spare nodes for as long as they last.
struct Spare {
  void give(std::size_t child, Nodes nodes) {
    shares[child] += static_cast<std::uint32_t>(std::min(nodes, left));
    left -= std::min(nodes, left);
  }

  Nodes left;
  Style::Shares shares{};
};

}  // namespace

Style::Style(const Guide& guide, Dice& dice)
    : repeats(oneOf(dice.random, {0, 0, 0, 0, 0, 0, 12, 35})),
      shadowing(oneOf(dice.random, {0, 20, 40, 70})),
      urgency(oneOf(dice.random, {15, 30, 60})),
      focus(oneOf(dice.random, {40, 70, 90})),
      variety(oneOf(dice.random, {0, 0, 10, 25})),
      enlarged(oneOf(dice.random, {30, 60, 90})),
      capturing(oneOf<float>(dice.random, {1, 16, 100})),
      grain(oneOf(dice.random, {3, 4, 4, 7, 7, 12, 12, 24})),
      language_(guide.language),
      hasStatements_(guide.hasStatements()),
      dice_(dice),
      salt_(dice.random.bits()),
      split_(dice.random.pick(std::array{Split::uniform, Split::uniform, Split::even, Split::toFirst,
                                         Split::toLast, Split::toAny, Split::byConstructor,
                                         Split::byConstructor, Split::toScope, Split::toScope})),
      spineSlack_(oneOf(dice.random, {0, 2, 4, 7})),
      fewTexts_(dice.random.percent(40)),
      endsInJumps_(dice.random.percent(40)),
      thrifty_(dice.random.percent(70)),
      largestType_(oneOf(dice.random, {5, 7, 7, 9, 9, 11, 15, 25})),
      compounds_(oneOf(dice.random, {10, 20, 35})),
      recursionWeight_(oneOf<float>(dice.random, {1, 2, 4, 8})),
      buildingWeight_(oneOf<float>(dice.random, {1, 2, 6, 20})),
      inventingWeight_(oneOf<float>(dice.random, {0.06F, 0.25F, 1, 2, guide.hasStatements() ? 4 : 0.25F})) {
  // Swarm testing: most programs leave some rules out, a few or most, and take the others in unequal shares.
  constexpr std::array<float, 4> shares{0.25F, 1, 1, 3};
  const std::size_t missing = oneOf(dice.random, {0, 0, 33, 33, 33, 33, 55, 55});
  const auto variables = oneOf<float>(dice.random, {1, 3, 8, 20});
  const auto binders = oneOf<float>(dice.random, {1, 1, 2, 4});
  const auto prints = oneOf<float>(dice.random, {2, 4, 8});
  favours_.reserve(language_.declarations().rules.size());
  for (const Rule& rule : language_.declarations().rules) {
    float favour = rule.weight * guide.breadth(rule);
    if (missing > 0 && !rule.prints && guide.breadth(rule) == 1)
      favour *= dice.random.percent(missing) ? leftOut : dice.random.pick(shares);
    if (rule.refers) favour *= rule.children.empty() ? variables : 2;
    if (rule.binds && !rule.rest) favour *= binders;
    if (rule.prints && language_[rule.sort].isStatement) favour *= prints;
    favours_.push_back(favour);
  }
}

std::uint64_t Style::constantFor(const Rule& rule, std::uint64_t matter) const {
  return Random::mix(salt_ + (static_cast<std::uint64_t>(rule.constructor->op) << 16U) + matter);
}

float Style::weight(const Rule& rule, const Types& types, const Goal& goal, Place place,
                    const Nearby& nearby) const {
  const bool isStatement = language_[goal.sort].isStatement;
  // What an item leaves of its room goes to the rest of its sequence.
  const bool wastesNothing =
      isStatement && (place.isItem || (rule.jumps && wantsJump(place))) && place.size <= grain;
  if (wastesRoom(rule, place) && !wastesNothing) return lastResort;
  if (rule.wraps && types.reaches(types.nth(goal.indices, *rule.wraps), largestType_)) return lastResort;
  if (isStatement) return favour(rule) * weightOfStatement(rule, place, nearby.locals);

  float weight = weightOfExpression(rule, place);
  // A block takes more than its share, so blocks within blocks would leave room for nothing else.
  if (rule.hasBlock) weight /= 1 + (static_cast<float>(place.depth) / 4);
  for (std::size_t i = 0; i < rule.result.arguments.size(); ++i) {
    if (rule.result.arguments[i].arguments.empty()) continue;
    // It makes a compound type, such as a function's: one that is wanted, or else one of its own choosing.
    if (!types.isOpen(types.nth(goal.indices, i))) return weight * buildingWeight_;
    weight *= inventingWeight_;
  }
  return weight / reluctance(rule, nearby.unreadCount);
}

// A program gets long by its sequences. An item that is large is a block, and seldom a large expression.
float Style::weightOfStatement(const Rule& rule, Place place, std::size_t locals) const {
  constexpr Nodes smallestBlock = 6;
  constexpr float ofLastPrint = 8;
  constexpr float ofWantedJump = 30;
  if (rule.passes) return 1;
  if (rule.rest && (place.isItem || place.size < smallestBlock)) return seldom;
  if (rule.rest) return rule.binds ? weightOfDeclaration(rule, place, locals) : 1;
  const bool mustGoOn = !place.isItem && language_[rule.sort].isSequence && place.size > smallestBlock;
  if (rule.hasBlock) return mustGoOn && rule.recurs ? 2 * seldom : 1;
  if (mustGoOn) return seldom * seldom;
  if (rule.jumps && wantsJump(place)) return ofWantedJump;
  if (rule.prints && !place.isItem && place.depth == 0) return ofLastPrint;
  // What follows a jump never runs.
  return (place.size > grain + smallestBlock ? seldom : 1) * (rule.jumps && place.isItem ? seldom : 1);
}

std::size_t Style::spine(const Rule& rule, std::size_t choices) {
  switch (split_) {
    case Split::toFirst: return 0;
    case Split::toLast: return choices - 1;
    case Split::toAny: return dice_.random.below(choices);
    default: return constantFor(rule, 1) % choices;
  }
}

Style::Shares Style::sharesInSequence(const Rule& rule, Nodes spare) {
  constexpr Nodes largestBlock = 64;
  Random& random = dice_.random;
  Spare room{spare};
  for (std::size_t i = 0; i < rule.children.size(); ++i) {
    const Language::Sort& sort = language_[rule.children[i].sort];
    if (i == rule.rest) continue;
    const bool isBlock = !rule.onlyJoins && sort.isBlock();
    if (sort.isAnnotation) {
      room.give(i, sort.grows && random.percent(40) ? random.below(std::min<Nodes>(6, spare / 3)) : 0);
    } else if (sort.grows && (isBlock || random.percent(compounds_))) {
      const Nodes most = random.percent(10) ? spare * 2 / 3 : std::min(spare / 2, largestBlock);
      room.give(i, std::min<Nodes>(spare / 2, 4) + random.below(1 + random.below(most + 1)));
    } else {
      room.give(i, random.below(1 + std::min(grain - 1, spare / 2)));
    }
  }
  room.give(rule.rest.value_or(0), spare);
  return room.shares;
}

Style::Shares Style::shares(const Rule& rule, Place place, std::size_t small, bool twins) {
  if (rule.rest) return sharesInSequence(rule, place.size);
  Random& random = dice_.random;
  Spare room{place.size};
  Children terms;
  Children annotations;
  for (std::size_t i = 0; i < rule.children.size(); ++i) {
    const Language::Sort& sort = language_[rule.children[i].sort];
    if (!sort.grows) room.give(i, sort.isAnnotation ? 0 : random.below(4));
    // A block takes the room, and leaves a condition or a result the size of a statement.
    const bool staysSmall = i == small || (rule.hasBlock && !sort.isBlock());
    if (sort.grows && sort.isAnnotation) annotations.add(i);
    if (sort.grows && !sort.isAnnotation && !staysSmall) terms.add(i);
    if (sort.grows && !sort.isAnnotation && staysSmall && rule.hasBlock)
      room.give(i, random.below(1 + std::min(grain, place.size / 2)));
    // A scope needs room for a use of its variable.
    if (rule.children[i].isScope() && rule.children.size() > 1) room.give(i, 2);
  }
  if (terms.all().empty() && small != noChild) terms.add(small);
  // A large type would use up the room for its terms.
  if (terms.all().empty()) std::swap(terms, annotations);
  const std::span growing = terms.all();
  for (const std::size_t i : annotations.all())
    room.give(i, random.percent(60) ? 0 : random.below(std::min<Nodes>(6, room.left / 3)));
  if (growing.empty()) return room.shares;

  // Only a bushy term is large and not deep.
  const bool isDeep = place.depth + (4 * static_cast<std::size_t>(std::bit_width(place.size))) > deepest;
  const Split split = twins || isDeep ? Split::even : rule.hasBlock ? Split::uniform : split_;
  if (split == Split::toScope) {
    const auto scope =
        std::ranges::find_if(growing, [&](std::size_t i) { return rule.children[i].isScope(); });
    if (scope != growing.end()) room.give(*scope, room.left * 2 / 3);
  }
  if (split == Split::uniform || split == Split::even || split == Split::toScope) {
    for (std::size_t others = growing.size(); others > 1; --others)
      room.give(growing[growing.size() - others],
                split == Split::even ? room.left / others : random.below((2 * room.left / others) + 1));
    room.give(growing.back(), room.left);
  } else {
    const std::size_t main = growing[spine(rule, growing.size())];
    for (const std::size_t i : growing) room.give(i, random.below(spineSlack_ + 1));
    room.give(main, room.left);
  }
  return room.shares;
}

Int Style::value(const Rule& rule, std::size_t operand) {
  constexpr std::size_t simplestValues = 12;
  Random& random = dice_.random;
  const Operand& field = rule.operands[operand];
  if (field.role == Operand::Role::integer) return integer(field);
  if (field.role == Operand::Role::boolean) return static_cast<Int>(random.below(2));
  std::size_t count = field.offered.size();
  if (field.isSampled && random.percent(50)) count = std::min(count, simplestValues);
  if (!fewTexts_ || random.percent(10)) return field.offered[random.below(count)];
  return field.offered[constantFor(rule, 2 + (2 * operand) + random.below(2)) % count];
}

Term Style::copyOf(Term term) {
  constexpr std::size_t unchanged = 60;
  return dice_.random.percent(unchanged) ? term : changed(term);
}

Term Style::changed(Term term) {
  constexpr std::size_t aboveLeaves = 30;
  const Rule& rule = language_.ruleOf(term);
  const std::size_t i = dice_.random.below(term.operands());
  const bool isValue = term.operands() > 0 && !rule.operands[i].binds() && !rule.operands[i].refers();
  if (isValue && (term.children() == 0 || dice_.random.percent(aboveLeaves)))
    return withOperand(term, i, value(rule, i));
  if (term.children() == 0) return term;
  const std::size_t child = dice_.random.below(term.children());
  return withChild(term, child, changed(term[child]));
}

/// Any value of a narrow range; or one of the case's own literals, or its negation. If the range has
/// neither: an end, or a value as far from the lower end as that literal is from 0.
Int Style::integer(const Operand& field) {
  Random& random = dice_.random;
  const auto span = static_cast<std::uint64_t>(field.most) - static_cast<std::uint64_t>(field.least);
  const auto above = [&](std::uint64_t distance) {
    return plus(field.least, static_cast<Int>(distance % (span + 1)));
  };
  if (span < (std::uint64_t{1} << 32U) && random.percent(span < 1024 ? 35 : 20)) return above(random.bits());
  const Int literal = dice_.literal();
  for (const Int n : {literal, times(literal, -1)}) {
    if (n >= field.least && n <= field.most) return n;
  }
  if (random.percent(30)) return random.percent(50) ? field.least : field.most;
  return above(static_cast<std::uint64_t>(literal < 0 ? ~literal : literal));
}

}  // namespace propcheck::language
