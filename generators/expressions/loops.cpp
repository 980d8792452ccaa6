#include "generators/expressions/loops.hpp"

#include "src/pairs/further.hpp"

namespace propcheck {
namespace {

using arith::Add, arith::Val, loops::While, state::Get, state::Put;

/// Put (Val n) (While Get (Put (Add Get (Val step)) leaf))
constexpr Nodes smallestCountingLoop = 9;

Grammar withoutWhile(const Grammar& grammar) {
  Grammar rest = grammar;
  rest.define("Expr", {});
  for (const Constructor* constructor : grammar.sort("Expr").constructors) {
    if (constructor != &While) rest.add("Expr", {*constructor});
  }
  return rest;
}

Expr leaf(Dice& dice) { return dice.random.percent(50) ? Get() : Val(dice.literal()); }

/// An expression that does not touch the state, with value n.
Expr sumTo(Dice& dice, Int n, Nodes size) {
  if (size < 3) return Val(n);
  const Int part = dice.literal();
  const Expr left = sumTo(dice, part, 1 + dice.random.below(size - 2));
  return Add(left, sumTo(dice, plus(n, times(part, -1)), size - 1 - left.nodes()));
}

}  // namespace

LoopGenerator::LoopGenerator(const Grammar& grammar) : straight_(withoutWhile(grammar)) {}

bool LoopGenerator::suits(const Grammar& grammar) {
  return std::ranges::all_of(
      std::array<const Constructor*, 5>{&Val, &Add, &Get, &Put, &While},
      [&](const Constructor* needed) { return grammar.find("Expr", *needed) == needed; });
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
    const Expr body = Put(program(dice, size - 6, nesting), Val(0));
    return While(Get(), Put(body, leaf(dice)));
  }
  if (choice < 70) return While(Val(0), program(dice, size - 2, nesting));
  const Expr x = program(dice, 1 + random.below(size - 2), nesting);
  const Expr y = program(dice, size - 1 - x.nodes(), nesting);
  return random.percent(60) ? Add(x, y) : Put(x, y);
}

// The one state is the counter. An inner program may overwrite it, because `Add Get (Put p step)`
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
  if (spare >= 2) change = Put(program(dice, spare - 1, nesting), change);
  const Expr advance = Add(Get(), change);
  const Expr test = limit != 0 ? Add(Get(), Val(times(limit, -1))) : Get();
  const Expr start = Val(plus(limit, times(-rounds, step)));
  const Expr idle = leaf(dice);
  return Put(start, random.percent(25) ? While(Put(advance, test), idle) : While(test, Put(advance, idle)));
}

}  // namespace propcheck
