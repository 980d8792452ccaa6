#include "generators/expressions/loops.hpp"

namespace propcheck {
namespace {

using declared::Means;

/// put n (loop get (put (sum get step) leaf))
constexpr Nodes smallestCountingLoop = 9;

Grammar straightPart(const LaidOutPair& pair) {
  Grammar rest = pair.grammar;
  rest.define("Expr", {});
  for (const Constructor* constructor : pair.grammar.sort("Expr").constructors) {
    const declared::Type type = pair.typeOf(*constructor);
    if (type.means != Means::loop && isOnNumbers(type)) rest.add("Expr", {*constructor});
  }
  return rest;
}

}  // namespace

LoopGenerator::LoopGenerator(const LaidOutPair& pair)
    : literal_{pair.meaning(Means::literal)},
      sum_{pair.meaning(Means::sum)},
      get_{pair.meaning(Means::get)},
      put_{pair.meaning(Means::put)},
      loop_{pair.meaning(Means::loop)},
      straight_(straightPart(pair)) {}

bool LoopGenerator::suits(const LaidOutPair& pair) {
  return std::ranges::all_of(std::array{Means::literal, Means::sum, Means::get, Means::put, Means::loop},
                             [&](Means needed) { return pair.meaning(needed) != nullptr; });
}

Expr LoopGenerator::leaf(Dice& dice) const {
  return dice.random.percent(50) ? get_() : literal_(dice.literal());
}

/// An expression that does not touch the state, with value n.
Expr LoopGenerator::sumTo(Dice& dice, Int n, Nodes size) const {
  if (size < 3) return literal_(n);
  const Int part = dice.literal();
  const Expr left = sumTo(dice, part, 1 + dice.random.below(size - 2));
  return sum_(left, sumTo(dice, plus(n, times(part, -1)), size - 1 - left.nodes()));
}

Expr LoopGenerator::program(Dice& dice, Nodes size, std::size_t nesting) const {
  constexpr std::size_t deepestNesting = 3;
  Random& random = dice.random;
  const std::size_t choice = random.below(100);
  if (size < 3 || nesting == deepestNesting || (choice < 25 && size < 30)) {
    return Expr(straight_.draw(dice, straight_.syntax().id("Expr"), size));
  }
  if (choice < 60 && size >= smallestCountingLoop) return countingLoop(dice, size, nesting + 1);
  if (choice < 66 && size >= 7) {
    // Once round, unless the state is 0 already.
    const Expr body = put_(program(dice, size - 6, nesting), literal_(0));
    return loop_(get_(), put_(body, leaf(dice)));
  }
  if (choice < 70) return loop_(literal_(0), program(dice, size - 2, nesting));
  const Expr x = program(dice, 1 + random.below(size - 2), nesting);
  const Expr y = program(dice, size - 1 - x.nodes(), nesting);
  return random.percent(60) ? sum_(x, y) : put_(x, y);
}

// The one state is the counter. An inner program may overwrite it, because `sum get (put p step)`
// has read the counter before p runs.
Expr LoopGenerator::countingLoop(Dice& dice, Nodes size, std::size_t nesting) const {
  Random& random = dice.random;
  const Int step = random.percent(60) ? -1 : dice.literal();
  const auto rounds = static_cast<Int>(1 + random.below(nesting == 1 ? 6 : 3));
  Nodes spare = size - smallestCountingLoop;
  const Int limit = spare >= 2 && random.percent(50) ? dice.literal() : 0;
  if (limit != 0) spare -= 2;

  Expr change = sumTo(dice, step, 1 + random.below(std::min<Nodes>(spare, 6) + 1));
  spare -= change.nodes() - 1;
  if (spare >= 2) change = put_(program(dice, spare - 1, nesting), change);
  const Expr advance = sum_(get_(), change);
  const Expr test = limit != 0 ? sum_(get_(), literal_(times(limit, -1))) : get_();
  const Expr start = literal_(plus(limit, times(-rounds, step)));
  const Expr idle = leaf(dice);
  return put_(start,
              random.percent(25) ? loop_(put_(advance, test), idle) : loop_(test, put_(advance, idle)));
}

}  // namespace propcheck
